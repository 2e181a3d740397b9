//! What a search returns.

use super::{OpenNode, Problem, Statistics, Stop};
use crate::choice::choice;

choice! {
    /// What is known of a problem after a run.
    pub enum Status: "status" {
        /// The solution is proven to be the best.
        Optimal = "optimal",
        /// There is a solution, but no proof.
        Feasible = "feasible",
        /// It is proven that there is no solution.
        Infeasible = "infeasible",
        /// No solution was found, and there may be one.
        Unknown = "unknown",
        /// There are ever better solutions. Only a [`Milp`](crate::milp::Milp) can be so.
        Unbounded = "unbounded",
    }
}

/// The end of a search, whether it finished or was stopped.
#[non_exhaustive]
pub struct Outcome<P: Problem> {
    /// What was proven.
    pub status: Status,
    /// Why there is no proof, if there is none.
    pub stopped_by: Option<Stop>,
    /// The value of the best solution.
    pub objective: Option<f64>,
    /// No solution is worth less. It equals the objective if that is optimal.
    pub bound: Option<f64>,
    /// The best solution of each part.
    pub solutions: Vec<Option<P::Solution>>,
    /// All that is left to search. With `solutions`, it lets a later search
    /// [resume](super::Search::resume).
    pub open_nodes: Vec<OpenNode<P::Node>>,
    /// What the search cost.
    pub statistics: Statistics,
}

impl<P: Problem> Outcome<P> {
    /// The best solution of a problem that has one part.
    pub fn solution(&self) -> Option<&P::Solution> {
        self.solutions.first()?.as_ref()
    }
}
