//! Ordered spanning trees: every method against brute force and against the others, the limits, and
//! the command line.

mod agreement;
mod brute_force;
mod cancellation;
mod cases;
#[cfg(feature = "cli")]
mod command;
mod constrained;
mod limits;
#[allow(dead_code, reason = "each test binary uses a part of it")]
#[path = "../support/mixes.rs"]
mod mixes;
#[path = "../support/outcomes.rs"]
mod outcomes;
mod statement;
#[allow(dead_code, reason = "each test binary uses a part of it")]
#[path = "../support/mod.rs"]
mod support;
