//! The objectives, and the coefficients that each stands for.

use std::fmt;
use std::str::FromStr;

use crate::choice::hint;
use crate::{Error, Result};

const NAMES: [&str; 7] = [
    "sum",
    "max",
    "centrum:K",
    "range",
    "interquartile-range",
    "median-deviation",
    "absolute-deviation",
];

/// What is minimised, as a function of the tree's `k` weights in rising order.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Objective {
    /// The total weight.
    Sum,
    /// The heaviest weight.
    Max,
    /// The sum of these many of the heaviest weights.
    Centrum(usize),
    /// The heaviest weight less the lightest.
    Range,
    /// The range that is left when `(k - 1) / 4` weights, rounded down, are skipped at each end.
    InterquartileRange,
    /// The sum of the weights' distances from their median.
    MedianDeviation,
    /// The sum of the differences between all pairs of weights.
    AbsoluteDeviation,
    /// The sum of the weights times these `k` numbers, the first of which is for the lightest.
    Coefficients(Vec<f64>),
}

impl Objective {
    /// The coefficients for a tree of `k` edges, or an error if the objective does not fit one.
    pub(crate) fn coefficients(&self, k: usize) -> Result<Vec<f64>> {
        let last = |count: usize| (0..k).map(|i| f64::from(i + count >= k)).collect();
        let range = |skipped: usize| {
            (0..k).map(|i| f64::from(i + skipped + 1 == k) - f64::from(i == skipped)).collect()
        };
        let from_middle = (0..k).map(|i| (2 * i + 1) as f64 - k as f64);
        Ok(match self {
            Self::Sum => last(k),
            Self::Max => last(1),
            &Self::Centrum(count) if (1..=k).contains(&count) => last(count),
            Self::Centrum(count) => {
                return Err(Error::Invalid(format!(
                    "centrum:{count} does not fit: K must be at least 1 and at most {k}, the \
                     number of edges in a spanning tree"
                )));
            }
            Self::Range => range(0),
            Self::InterquartileRange => range(k.saturating_sub(1) / 4),
            Self::MedianDeviation => from_middle.map(|offset| offset.clamp(-1.0, 1.0)).collect(),
            Self::AbsoluteDeviation => from_middle.collect(),
            Self::Coefficients(list) if list.len() == k => list.clone(),
            Self::Coefficients(list) => {
                return Err(Error::Invalid(format!(
                    "the list of coefficients has length {}, but this network needs {k}: one for \
                     each edge of a spanning tree",
                    list.len()
                )));
            }
        })
    }
}

impl fmt::Display for Objective {
    /// The name that it has on the command line and in results.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Sum => "sum",
            Self::Max => "max",
            Self::Centrum(count) => return formatter.pad(&format!("centrum:{count}")),
            Self::Range => "range",
            Self::InterquartileRange => "interquartile-range",
            Self::MedianDeviation => "median-deviation",
            Self::AbsoluteDeviation => "absolute-deviation",
            Self::Coefficients(_) => "coefficients",
        })
    }
}

impl FromStr for Objective {
    type Err = Error;

    /// A named objective. `median` and `center` are the location field's names for `sum` and `max`.
    fn from_str(name: &str) -> Result<Self> {
        if let Some(count) = name.strip_prefix("centrum:") {
            return count.parse().map(Self::Centrum).map_err(|_| {
                Error::Invalid(format!("the K of centrum:K is a number of edges, not {count:?}"))
            });
        }
        match name {
            "sum" | "median" => Ok(Self::Sum),
            "max" | "center" => Ok(Self::Max),
            "range" => Ok(Self::Range),
            "interquartile-range" => Ok(Self::InterquartileRange),
            "median-deviation" => Ok(Self::MedianDeviation),
            "absolute-deviation" => Ok(Self::AbsoluteDeviation),
            _ => {
                let (hint, names) = (hint(name, &NAMES), NAMES.join(", "));
                Err(Error::Invalid(format!(
                    "unknown objective {name:?}; choose from {names}{hint}"
                )))
            }
        }
    }
}
