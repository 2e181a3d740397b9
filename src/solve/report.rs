//! The result of solving a built-in problem.

use crate::engine::{Outcome, Problem, Statistics, Status, Stop, relative_gap};
use crate::{Error, Result};

/// The check from the input and the search's own sum may differ by this, relatively, from rounding.
const AGREEMENT: f64 = 1e-9;

/// What a run has found and proven.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report<S> {
    /// What was proven.
    pub status: Status,
    /// Why there is no proof, if there is none.
    pub stopped_by: Option<Stop>,
    /// The value of the solution.
    pub objective: Option<f64>,
    /// No solution is worth less. It equals the objective if that is optimal.
    pub bound: Option<f64>,
    /// The best solution that was found.
    pub solution: Option<S>,
    /// Why there is no solution, if that is proven.
    pub infeasibility: Option<Infeasibility>,
    /// The name of the method that ran.
    pub method: &'static str,
    /// What the caller should know of how it ran, such as a model that did not fit in memory.
    pub notes: Vec<String>,
    /// What the run cost.
    pub statistics: Statistics,
}

/// Why a problem has no solution.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Infeasibility {
    /// The network has no spanning tree.
    #[non_exhaustive]
    Disconnected {
        /// The vertices of each component, the largest component first.
        components: Vec<Vec<usize>>,
    },
    /// Every spanning tree has a longer path than is allowed.
    #[non_exhaustive]
    TooFewEdges {
        /// The least limit on the diameter, or on the hops, that some spanning tree meets.
        least_limit: usize,
    },
    /// More components need a facility than there are facilities to place.
    #[non_exhaustive]
    TooFewFacilities {
        /// The vertices of each component that has demand and no fixed facility.
        components: Vec<Vec<usize>>,
        /// The number of facilities that are not fixed.
        available: usize,
    },
    /// Some demand can reach no site.
    #[non_exhaustive]
    NoSite {
        /// The vertices of each component that has demand, and no site or fixed facility.
        components: Vec<Vec<usize>>,
    },
}

impl<S> Report<S> {
    /// The distance from bound to objective, relative to the larger of them in size.
    pub fn gap(&self) -> Option<f64> {
        relative_gap(self.objective, self.bound)
    }

    /// A run that was stopped before it had anything to show.
    pub(crate) fn stopped(reason: Stop, method: &'static str, seconds: f64) -> Self {
        Self { status: Status::Unknown, stopped_by: Some(reason), ..Self::empty(method, seconds) }
    }

    /// A solution that an earlier run has proven to be optimal.
    pub(crate) fn proven(solution: S, value: f64, method: &'static str) -> Self {
        let (objective, bound, solution) = (Some(value), Some(value), Some(solution));
        Self { status: Status::Optimal, objective, bound, solution, ..Self::empty(method, 0.0) }
    }

    /// A solution of a run that goes on.
    pub(crate) fn interim(solution: S, value: f64, method: &'static str, seconds: f64) -> Self {
        let (objective, solution) = (Some(value), Some(solution));
        Self { status: Status::Feasible, objective, solution, ..Self::empty(method, seconds) }
    }

    pub(crate) fn infeasible(cause: Infeasibility, method: &'static str, seconds: f64) -> Self {
        Self {
            status: Status::Infeasible,
            infeasibility: Some(cause),
            ..Self::empty(method, seconds)
        }
    }

    /// Joins a search's outcome with its solution in the input's terms, whose `value` has been
    /// computed from the input. If the two disagree, a reduction is at fault and nothing is claimed.
    pub(crate) fn checked<P: Problem>(
        outcome: Outcome<P>,
        solution: S,
        value: f64,
        method: &'static str,
    ) -> Result<Self> {
        let Outcome { status, stopped_by, objective, bound, statistics, .. } = outcome;
        if !objective
            .is_some_and(|own| (own - value).abs() <= AGREEMENT * own.abs().max(value.abs()))
        {
            return Err(Error::Internal(format!(
                "the search valued its solution at {objective:?}, and the check at {value}"
            )));
        }
        let bound = if status == Status::Optimal {
            Some(value)
        } else {
            bound.map(|bound| bound.min(value))
        };
        let (objective, solution) = (Some(value), Some(solution));
        Ok(Self {
            status,
            stopped_by,
            objective,
            bound,
            solution,
            infeasibility: None,
            method,
            notes: Vec::new(),
            statistics,
        })
    }

    fn empty(method: &'static str, seconds: f64) -> Self {
        Self {
            status: Status::Unknown,
            stopped_by: None,
            objective: None,
            bound: None,
            solution: None,
            infeasibility: None,
            method,
            notes: Vec::new(),
            statistics: Statistics { seconds, ..Statistics::default() },
        }
    }
}
