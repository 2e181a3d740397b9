//! The separators of the `spanwright-cuts` crate, as plug-ins.

use spanwright_cuts::{DegreeSubsets, DirectedCuts, Row, Subtours, zero_half_cuts};

use super::separator::{Point, Purpose, Separator};
use crate::{Error, Result};

/// More {0, 1/2}-cuts in one round slow the LP by more than they raise the bound.
const ZERO_HALF_PER_ROUND: usize = 50;

impl From<spanwright_cuts::Error> for Error {
    fn from(error: spanwright_cuts::Error) -> Self {
        Self::Plugin(error.to_string())
    }
}

macro_rules! separator {
    ($type:ty, $name:literal, $purpose:expr) => {
        impl Separator for $type {
            fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
                Ok(<$type>::separate(self, point.values())?)
            }

            fn purpose(&self) -> Purpose {
                $purpose
            }

            fn name(&self) -> &'static str {
                $name
            }
        }
    };
}

impl Separator for DirectedCuts {
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        Ok(self.separate_beyond(point.values(), point.tolerance())?)
    }

    fn purpose(&self) -> Purpose {
        Purpose::Needed
    }

    fn name(&self) -> &'static str {
        "directed-cut"
    }
}

separator!(Subtours, "subtour", Purpose::Needed);
separator!(DegreeSubsets, "degree-subset", Purpose::Tightening);

/// {0, 1/2}-cuts from the rows of the current LP. They suit any model with rows of integers,
/// and are sought at the root alone: below it they cost more than they save.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
#[doc(alias = "Chvátal-Gomory")]
pub struct ZeroHalf;

impl Separator for ZeroHalf {
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        if !point.is_cold {
            return Ok(Vec::new());
        }
        let columns = point.relaxation.model.columns.iter();
        let ranges: Vec<_> = columns.map(|c| c.is_integer.then_some((c.lower, c.upper))).collect();
        let tight = point.tolerance() / 10.0;
        Ok(zero_half_cuts(point.rows(), &ranges, point.values(), tight, ZERO_HALF_PER_ROUND)?)
    }

    fn purpose(&self) -> Purpose {
        Purpose::LastResort
    }

    fn name(&self) -> &'static str {
        "zero-half"
    }
}
