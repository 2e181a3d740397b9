//! Whether a given number of columns can cover all rows.

mod dominance;
mod dual;
mod feasibility;
mod instance;
mod proof;
mod resume;
mod search;
mod sets;
mod solver;
mod swaps;
#[cfg(test)]
mod tests;

pub(super) use dominance::dominated_columns;
pub(super) use feasibility::Feasibility;
pub(super) use instance::Cover as SetCover;
pub(super) use proof::Subproblem;
pub(super) use sets::Sets;
pub(super) use solver::{CoverSolver, Relaxation};
