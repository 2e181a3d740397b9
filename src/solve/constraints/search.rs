//! The solve of a tree problem, which may take several runs.

use super::spec::Constraints;
use crate::solve::{Hooks, Solvable, solve};
use crate::{Report, Result, Settings};

/// A problem whose solutions are spanning trees, and whose model holds side constraints.
pub(crate) trait TreeProblem: Solvable<Solution: TreeSolution> + Sized {
    fn constraints(&self) -> &Constraints;

    /// The same problem and options under other constraints.
    fn under(&self, constraints: Constraints) -> Self;
}

pub(crate) trait TreeSolution: Clone {
    /// The index of each of its edges in the network.
    fn edge_indices(&self) -> &[usize];
}

pub(crate) fn solve_tree<Q: TreeProblem>(
    problem: &Q,
    settings: &Settings,
    hooks: Hooks<'_, Q::Solution>,
) -> Result<Report<Q::Solution>> {
    solve(problem, settings, hooks)
}
