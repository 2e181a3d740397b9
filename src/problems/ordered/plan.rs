//! The choice of an algorithm, from the method that was asked for, the coefficients' signs, the side
//! constraints and the plug-ins.
//!
//! Each of the first algorithms rests on something that the model has, and is left out of one that
//! lacks it:
//!
//! | Algorithm | Assumes |
//! |---|---|
//! | Lightest, heaviest | that the coefficients have one sign, and every spanning tree is allowed |
//! | Slide, window | that no positive coefficient comes before a negative one, and the same |
//! | Min-cut | that any tree with the right counts will do, as it does if every one is allowed |
//! | Lagrangian | that the constraints are known before the search, and so no lazy row |
//! | Compact | nothing |
//!
//! Required and forbidden edges turn nothing off: the trees that meet them are all the spanning
//! trees of [another graph](super::minor). Under any other constraint the first algorithms solve a
//! relaxation, whose optimum is a bound, and is the answer if it meets the constraints.

use super::{Method, OrderedSpanningTree, slide, window};
use crate::engine::Limits;
use crate::lp::Plugins;
use crate::message::{option, option_as};
use crate::solve::{Interrupt, Rules};
use crate::{Error, Result, Stop};

/// Each worker has a model of its own, and one larger than this would not be solved in any case.
const MAX_BYTES: u64 = 1_000_000_000;
const BYTES_PER_WINDOW: u64 = 32;
const BYTES_PER_LEVEL: u64 = 300;
const BYTES_PER_VARIABLE: u64 = 3000;

pub(crate) struct Plan {
    pub(super) rules: Rules,
    pub(super) algorithm: Algorithm,
    pub(super) course: Course,
}

/// The way in which an instance is solved.
#[derive(Clone, Copy)]
pub(super) enum Algorithm {
    Lightest,
    Heaviest,
    Slide([usize; 2]),
    Window(usize),
    MinCut,
    Lagrangian,
    Compact(Method),
}

/// What the algorithm is run on.
#[derive(Clone, Copy)]
pub(super) enum Course {
    /// Every spanning tree of the minor is allowed.
    Plain,
    /// Every one but the excluded tree is, so the algorithm runs without each of its edges in turn.
    SecondBest,
    /// The algorithm holds the constraints itself. This other one solves the relaxation first.
    Restricted(Option<Algorithm>),
}

impl Plan {
    pub(super) fn new(problem: &OrderedSpanningTree<'_>, plugins: &Plugins) -> Result<Self> {
        let (options, coefficients) = (&problem.options, &problem.checked_coefficients()?);
        let rules = problem.rules()?;
        let has_degree_rules =
            !rules.degree_limits.is_empty() || rules.max_branch_vertices.is_some();
        let is_restricted =
            has_degree_rules || rules.rows.len() > usize::from(rules.excluded.is_some());
        let fastest = Algorithm::fastest(coefficients);
        let algorithm = match options.method {
            Method::Flow | Method::Mtz | Method::Subtour => Algorithm::Compact(options.method),
            Method::Auto if plugins.needs_lp() => Algorithm::Compact(Method::Subtour),
            method if plugins.needs_lp() => {
                return Err(refusal(method, "has no LP for plug-ins to work on"));
            }
            method if options.branching.is_some() || options.cuts.is_some() => {
                return Err(Error::Invalid(format!(
                    "branching rules and cuts are for the methods subtour, flow and mtz, not for \
                     {method}"
                )));
            }
            Method::Auto if is_restricted => Algorithm::Lagrangian,
            Method::Auto => fastest,
            Method::Lagrangian => Algorithm::Lagrangian,
            method if is_restricted => {
                let [require, forbid, best] = ["require", "forbid", "best"].map(option);
                let limit = format!(
                    "takes no side constraint but {forbid}, {best}, and {require} on edges that \
                     have no parallel one"
                );
                return Err(refusal(method, &limit));
            }
            Method::Window => Algorithm::Window(window::split(coefficients).ok_or_else(|| {
                let cause = "the window method cannot take a positive coefficient before a \
                             negative one; min-cut can";
                Error::Invalid(cause.into())
            })?),
            Method::MinCut => Algorithm::MinCut,
        };
        let course = match algorithm {
            // A caller who has put code of their own into the search gets that search alone.
            _ if plugins.needs_lp() => Course::Restricted(None),
            _ if is_restricted => Course::Restricted(Some(fastest)),
            Algorithm::Lagrangian => Course::Restricted(None),
            _ if rules.excluded.is_none() => Course::Plain,
            Algorithm::Compact(_) => Course::Restricted(None),
            _ => Course::SecondBest,
        };
        Ok(Self { rules, algorithm, course })
    }
}

fn refusal(method: Method, cause: &str) -> Error {
    Error::option(format!("the method {method} {cause}; use {}", option_as("method", Method::Auto)))
}

impl Algorithm {
    /// The fastest for these coefficients where every spanning tree is allowed.
    fn fastest(coefficients: &[f64]) -> Self {
        if coefficients.iter().all(|&value| value >= 0.0) {
            return Self::Lightest;
        }
        if coefficients.iter().all(|&value| value <= 0.0) {
            return Self::Heaviest;
        }
        let window = || window::split(coefficients).map(Self::Window);
        slide::positions(coefficients).map(Self::Slide).or_else(window).unwrap_or(Self::MinCut)
    }

    /// Refuses a model of these many windows, levels or variables if it is too large for any run,
    /// and stops if it is too large for this run.
    pub(super) fn check_size(self, count: usize, limits: &Limits) -> Result<(), Interrupt> {
        let (things, bytes_each) = match self {
            Self::Lightest | Self::Heaviest | Self::Slide(_) => return Ok(()),
            Self::Window(_) => ("windows", BYTES_PER_WINDOW),
            Self::MinCut => ("levels", BYTES_PER_LEVEL),
            Self::Lagrangian => ("edges and levels", BYTES_PER_LEVEL),
            Self::Compact(_) => ("variables", BYTES_PER_VARIABLE),
        };
        let bytes = (count as u64).saturating_mul(bytes_each);
        if bytes > MAX_BYTES {
            return Err(Interrupt::Failed(Error::Invalid(format!(
                "the network is too large for the method {}, which would need {count} {things} \
                 and about {:.1} GB for each thread; the limit is {} GB",
                self.name(),
                bytes as f64 / 1e9,
                MAX_BYTES as f64 / 1e9
            ))));
        }
        if limits.has_room_for(bytes) { Ok(()) } else { Err(Stop::Memory.into()) }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Lightest => "minimum-tree",
            Self::Heaviest => "maximum-tree",
            Self::Slide(_) => "sliding-window",
            Self::Window(_) => Method::Window.name(),
            Self::MinCut => Method::MinCut.name(),
            Self::Lagrangian => Method::Lagrangian.name(),
            Self::Compact(method) => method.name(),
        }
    }
}
