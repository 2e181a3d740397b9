//! Rows between Python and the solver.

use pyo3::prelude::*;
use spanwright::plugins::{Cut, Row};

use crate::buffers::{copied, indices};

/// Buffers of the variables and of their coefficients, the two sides, whether it is local, and
/// whether it is written in the LP's columns.
#[derive(FromPyObject)]
pub(super) struct Packed<'py>(Bound<'py, PyAny>, Bound<'py, PyAny>, f64, f64, bool, bool);

/// The variables, their coefficients and the two sides.
pub(super) type Listed = (Vec<usize>, Vec<f64>, f64, f64);

impl Packed<'_> {
    fn row(&self) -> PyResult<Row> {
        let Self(variables, coefficients, lower, upper, ..) = self;
        let terms = indices(variables)?.into_iter().zip(copied(coefficients)?);
        Ok(Row::between(terms, *lower, *upper))
    }

    fn cut(&self) -> PyResult<Cut> {
        let Self(.., is_local, is_in_columns) = *self;
        let cut = if is_local { Cut::local(self.row()?) } else { Cut::global(self.row()?) };
        Ok(if is_in_columns { cut.in_columns() } else { cut })
    }
}

pub(super) fn rows(list: &Bound<'_, PyAny>) -> PyResult<Vec<Row>> {
    list.extract::<Vec<Packed>>()?.iter().map(Packed::row).collect()
}

pub(super) fn cuts(list: &Bound<'_, PyAny>) -> PyResult<Vec<Cut>> {
    list.extract::<Vec<Packed>>()?.iter().map(Packed::cut).collect()
}

pub(super) fn listed(row: &Row) -> Listed {
    let (variables, coefficients) = row.terms().iter().copied().unzip();
    (variables, coefficients, row.lower(), row.upper())
}
