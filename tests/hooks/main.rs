//! Starting solutions, incumbent callbacks, checkpoints and units of work, for every problem.

mod checks;
mod covering;
mod embedding;
mod location;
mod methods;
mod observers;
mod refusals;
mod samples;
#[expect(dead_code, reason = "the other test programs use the rest")]
#[path = "../support/mod.rs"]
mod support;
mod trees;
