//! The choice of an algorithm, from the method that was asked for and the coefficients' signs.
//!
//! Each plan but the compact models rests on something that the model has, and must be left out of
//! one that lacks it:
//!
//! | Plan | Assumes |
//! |---|---|
//! | Lightest, heaviest | that the coefficients have one sign, and every spanning tree is allowed |
//! | Slide, window | that no positive coefficient comes before a negative one, and the same |
//! | Min-cut | that any tree with the right counts will do, as it does if every one is allowed |

use super::{Method, OrderedSpanningTree, slide, window};
use crate::engine::Limits;
use crate::solve::Interrupt;
use crate::{Error, Result, Stop};

/// Each worker has a model of its own, and one larger than this would not be solved in any case.
const MAX_BYTES: u64 = 1_000_000_000;
const BYTES_PER_WINDOW: u64 = 32;
const BYTES_PER_LEVEL: u64 = 300;
const BYTES_PER_VARIABLE: u64 = 3000;

/// The way in which an instance is solved.
#[derive(Clone, Copy)]
pub(crate) enum Plan {
    Lightest,
    Heaviest,
    Slide([usize; 2]),
    Window(usize),
    MinCut,
    Compact(Method),
}

impl Plan {
    pub(super) fn new(problem: &OrderedSpanningTree<'_>) -> Result<Self> {
        let (method, coefficients) = (problem.options.method, &problem.checked_coefficients()?);
        let window = window::split(coefficients).map(Self::Window);
        Ok(match method {
            Method::Auto if coefficients.iter().all(|&value| value >= 0.0) => Self::Lightest,
            Method::Auto if coefficients.iter().all(|&value| value <= 0.0) => Self::Heaviest,
            Method::Auto => {
                slide::positions(coefficients).map(Self::Slide).or(window).unwrap_or(Self::MinCut)
            }
            Method::Window => window.ok_or_else(|| {
                let cause = "the window method cannot take a positive coefficient before a \
                             negative one; min-cut can";
                Error::Invalid(cause.into())
            })?,
            Method::MinCut => Self::MinCut,
            Method::Flow | Method::Mtz => Self::Compact(method),
        })
    }

    /// Refuses a model of these many windows, levels or variables if it is too large for any run,
    /// and stops if it is too large for this run.
    pub(super) fn check_size(self, count: usize, limits: &Limits) -> Result<(), Interrupt> {
        let (things, bytes_each) = match self {
            Self::Lightest | Self::Heaviest | Self::Slide(_) => return Ok(()),
            Self::Window(_) => ("windows", BYTES_PER_WINDOW),
            Self::MinCut => ("levels", BYTES_PER_LEVEL),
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
            Self::Compact(method) => method.name(),
        }
    }
}
