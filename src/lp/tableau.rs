//! The basis of an optimal vertex, and the rows of its simplex tableau.

use super::relaxation::Relaxation;
use super::simplex::Simplex;

/// A member of the basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basic {
    /// This column.
    Column(usize),
    /// The activity of the row at this place of [`Point::all_rows`](super::Point::all_rows).
    Row(usize),
}

/// The optimal basis of an LP. All that is not in it lies at a bound or a side.
pub struct Basis<'a> {
    relaxation: &'a Relaxation<'a>,
    highs: &'a Simplex,
    members: Vec<Basic>,
}

/// An equation `Σ_j columns[j] x_j + Σ_i rows[i] r_i = 0` that holds for every `x`, where `r_i` is
/// the activity of row `i`. One member of the basis has the coefficient 1 in it, and the others
/// have 0, all up to rounding.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TableauRow {
    /// The coefficient of each column.
    pub columns: Vec<f64>,
    /// The coefficient of each row's activity.
    pub rows: Vec<f64>,
}

impl<'a> Basis<'a> {
    pub(super) fn of(relaxation: &'a Relaxation<'a>) -> Option<Self> {
        let highs = relaxation.highs.as_ref()?;
        let member = |code: i64| match usize::try_from(code) {
            Ok(column) => Basic::Column(column),
            Err(_) => Basic::Row((-1 - code) as usize),
        };
        let members = highs.basic_variables()?.into_iter().map(member).collect();
        Some(Self { relaxation, highs, members })
    }

    /// The members, as many as the LP has rows.
    pub fn members(&self) -> &[Basic] {
        &self.members
    }

    /// The tableau row of the member at this place. None if there is no such member, or if the
    /// basis is too ill-conditioned to give one.
    pub fn tableau_row(&self, place: usize) -> Option<TableauRow> {
        let member = *self.members.get(place)?;
        let multipliers = self.highs.basis_inverse_row(place)?;
        let mut columns = vec![0.0; self.relaxation.values.len()];
        for (row, &multiplier) in self.relaxation.rows().zip(&multipliers) {
            if multiplier != 0.0 {
                row.terms().iter().for_each(|&(c, value)| columns[c] += multiplier * value);
            }
        }
        let mut rows: Vec<f64> = multipliers.iter().map(|multiplier| -multiplier).collect();
        let pivot = match member {
            Basic::Column(column) => columns[column],
            Basic::Row(row) => rows[row],
        };
        columns.iter_mut().chain(&mut rows).for_each(|value| *value /= pivot);
        pivot.is_normal().then_some(TableauRow { columns, rows })
    }
}
