//! The p-median problem and, with opening costs, uncapacitated facility location.
//!
//! Each client has a list of its nearest sites, which grows only as far as the bound needs.
//! Relaxing the rule that it is served once gives a Lagrangian bound, which rules out most sites
//! and most of each list. What is left is searched with that bound, or with an LP.

mod augmented;
mod benders;
mod branching;
mod check;
mod columns;
mod crossover;
mod cutting;
mod dual;
mod family;
mod groups;
mod kernel;
mod lagrangian;
mod nearest;
mod payments;
mod plan;
mod plugged;
mod primal;
mod problem;
mod relaxed;
mod resume;
mod root;
mod seeding;
mod solve;
pub(crate) mod spec;
mod split;
mod swaps;
mod table;
#[cfg(test)]
mod tests;

pub(super) use check::MedianCandidate;
pub(super) use groups::WholeLists;
pub(super) use nearest::capacity;
pub(super) use plan::Plan;
pub(super) use plugged::optimise_plugged;
pub use problem::Median;
pub(super) use solve::optimise;
pub use spec::MedianMethod;
