//! Whether a given number of columns can cover all rows.

mod decision;
mod dominance;
mod instance;
mod pricing;
mod proof;
mod resume;
mod search;
mod sets;
mod swaps;
#[cfg(test)]
mod tests;

pub(super) use decision::{Decision, Verdict};
pub(super) use proof::Subproblem;
pub(super) use sets::Sets;

/// Asked between the steps of a long computation.
type ShouldStop<'a> = &'a mut dyn FnMut() -> bool;
