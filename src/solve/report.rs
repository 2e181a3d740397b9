//! The result of solving a built-in problem.

use crate::engine::{Statistics, Status, Stop, relative_gap};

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
    /// The next best trees in order, where several were asked for.
    pub alternatives: Vec<Alternative<S>>,
    /// Why there is no solution, if that is proven.
    pub infeasibility: Option<Infeasibility>,
    /// The name of the method that ran.
    pub method: &'static str,
    /// What the caller should know of how it ran, such as a model that did not fit in memory.
    pub notes: Vec<String>,
    /// What the run cost.
    pub statistics: Statistics,
}

/// One of the best trees after the first.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Alternative<S> {
    /// The tree.
    pub solution: S,
    /// Its value.
    pub objective: f64,
    /// Whether no tree is better but those before it. Only a stopped run has others.
    pub is_proven: bool,
}

/// One side constraint on a tree.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Constraint {
    /// An edge joins these two vertices.
    Require(usize, usize),
    /// No edge joins these two vertices.
    Forbid(usize, usize),
    /// A vertex has at most `limit` edges.
    #[non_exhaustive]
    DegreeLimit {
        /// The vertex.
        vertex: usize,
        /// Its own limit, or the common one.
        limit: usize,
    },
    /// The total of some values of the edges is bounded.
    #[non_exhaustive]
    Budget {
        /// The values' name.
        name: String,
        /// The greatest total.
        most: f64,
    },
    /// At most this many vertices have a degree above 2.
    MaxBranchVertices(usize),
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
    /// No tree of the problem meets the side constraints.
    #[non_exhaustive]
    Constraints {
        /// Some of them that already leave no tree.
        conflict: Vec<Constraint>,
        /// Whether it is proven that without any one of these, the rest leave a tree.
        is_minimal: bool,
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
    /// No site or fixed facility is within the radius of some clients.
    #[non_exhaustive]
    Uncovered {
        /// Those clients, in rising order.
        clients: Vec<usize>,
    },
    /// In a table of costs or a directed network, some clients can be served from no site.
    #[non_exhaustive]
    Unreachable {
        /// Those clients, as far as they have demand.
        clients: Vec<usize>,
    },
    /// In a table of costs or a directed network, every client has a site, but no choice of the
    /// facilities serves all of them.
    #[non_exhaustive]
    NoCover {
        /// Clients that no fixed facility serves, and that alone need more than are available.
        clients: Vec<usize>,
        /// The number of facilities that are not fixed.
        available: usize,
    },
    /// No solution meets the caller's [lazy rows](crate::plugins::Plugins::lazy).
    LazyRows,
    /// The search of a model of the caller's own has ended with no solution.
    NoPoint,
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

    /// A solution of a run that goes on.
    pub(crate) fn interim(solution: S, value: f64, method: &'static str, seconds: f64) -> Self {
        let (objective, solution) = (Some(value), Some(solution));
        Self { status: Status::Feasible, objective, solution, ..Self::empty(method, seconds) }
    }

    /// The same report, with its solution in another form.
    pub(crate) fn map<T>(self, convert: impl Fn(S, f64) -> T) -> Report<T> {
        let Self { status, stopped_by, objective, bound, infeasibility, method, .. } = self;
        Report {
            status,
            stopped_by,
            objective,
            bound,
            solution: self.solution.map(|own| convert(own, objective.unwrap_or_default())),
            alternatives: Vec::from_iter(self.alternatives.into_iter().map(|own| Alternative {
                solution: convert(own.solution, own.objective),
                objective: own.objective,
                is_proven: own.is_proven,
            })),
            infeasibility,
            method,
            notes: self.notes,
            statistics: self.statistics,
        }
    }

    fn empty(method: &'static str, seconds: f64) -> Self {
        Self {
            status: Status::Unknown,
            stopped_by: None,
            objective: None,
            bound: None,
            solution: None,
            alternatives: Vec::new(),
            infeasibility: None,
            method,
            notes: Vec::new(),
            statistics: Statistics { seconds, ..Statistics::default() },
        }
    }
}
