//! The choice of an algorithm, from the method that was asked for and the coefficients' signs.

use super::{Method, slide, window};
use crate::{Error, Result};

/// The way in which an instance is solved.
#[derive(Clone, Copy)]
pub(super) enum Plan {
    Lightest,
    Heaviest,
    Slide([usize; 2]),
    Window(usize),
    MinCut,
    Compact(Method),
}

impl Plan {
    pub(super) fn new(method: Method, coefficients: &[f64]) -> Result<Self> {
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
