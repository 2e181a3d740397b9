//! Whether a given number of columns can cover all rows.

mod augmented;
mod blocks;
mod branching;
mod cut;
mod dominance;
mod dual;
mod feasibility;
mod instance;
mod ordering;
mod overlaps;
mod proof;
mod resume;
mod search;
mod separation;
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
