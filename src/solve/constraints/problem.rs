//! What the search for the next best trees and for a conflict needs of a tree problem.

use super::spec::Constraints;
use crate::solve::Solvable;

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
