//! What a problem gives to be solved by branch-and-cut.

use super::model::Model;
use super::node::LpNode;
use crate::engine::Problem;

/// A problem that is searched through an integer program.
pub trait LpProblem: Problem<Node = LpNode> {
    /// The program. An optimal solution has a point in it whose cost is that solution's value.
    fn model(&self) -> &Model;

    /// The best solution among the points with these values in the integer columns, which are
    /// integral. None if there is none. It must not depend on the other columns.
    fn decode(&self, values: &[f64]) -> Option<Self::Solution>;
}
