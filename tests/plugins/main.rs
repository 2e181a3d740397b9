//! Plug-ins against brute force, on integer programs and on every built-in problem.

mod built_in;
mod checkpoints;
mod faults;
mod kit;
mod location;
#[expect(dead_code, unused_imports, unused_macros, reason = "only the trees are listed here")]
#[path = "../support/mixes.rs"]
mod mixes;
mod program;
mod programs;
#[expect(dead_code, reason = "not every helper is needed here")]
#[path = "../support/mod.rs"]
mod support;
mod view;
