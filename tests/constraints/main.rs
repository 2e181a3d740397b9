//! What all tree problems have in common under side constraints: the next best trees, conflicts,
//! and checkpoints of both.

mod conflicts;
mod families;
#[path = "../support/mixes.rs"]
mod mixes;
mod ranking;
mod statements;
#[expect(dead_code, reason = "the other test programs use the rest")]
#[path = "../support/mod.rs"]
mod support;
