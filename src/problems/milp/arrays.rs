//! A program from arrays, as SciPy and most solvers' C interfaces hold it.

use super::model::{Milp, Sense};
use crate::lp::{Column, Row};
use crate::{Error, Result};

/// The program `row_lower ≤ A x ≤ row_upper`, `lower ≤ x ≤ upper`, with the objective `costs · x`.
/// The matrix `A` is in compressed sparse rows.
#[derive(Clone, Copy, Debug, Default)]
#[doc(alias = "CSR")]
pub struct Arrays<'a> {
    /// For each column, its coefficient in the objective.
    pub costs: &'a [f64],
    /// For each column, whether it takes only whole values.
    pub is_integer: &'a [bool],
    /// For each column, its lower bound.
    pub lower: &'a [f64],
    /// For each column, its upper bound.
    pub upper: &'a [f64],
    /// Row `i` has the entries from `row_starts[i]` up to `row_starts[i + 1]`.
    pub row_starts: &'a [usize],
    /// For each entry, its column. Entries of a row in the same column are added up.
    pub entry_columns: &'a [usize],
    /// For each entry, its coefficient.
    pub entry_values: &'a [f64],
    /// For each row, the least that it may sum to.
    pub row_lower: &'a [f64],
    /// For each row, the most that it may sum to.
    pub row_upper: &'a [f64],
}

impl Milp {
    /// The program that these arrays state.
    pub fn from_arrays(sense: Sense, arrays: Arrays<'_>) -> Result<Self> {
        arrays.check_lengths().map_err(Error::Invalid)?;
        let mut milp = Self::new(sense);
        for (index, &cost) in arrays.costs.iter().enumerate() {
            let kind = if arrays.is_integer[index] { Column::integer } else { Column::continuous };
            milp.add_column(kind(cost, arrays.lower[index], arrays.upper[index]));
        }
        for (index, ends) in arrays.row_starts.windows(2).enumerate() {
            let terms =
                (ends[0]..ends[1]).map(|k| (arrays.entry_columns[k], arrays.entry_values[k]));
            milp.add_row(Row::between(terms, arrays.row_lower[index], arrays.row_upper[index]));
        }
        milp.validate().map_err(Error::Invalid)?;
        Ok(milp)
    }
}

impl Arrays<'_> {
    fn check_lengths(&self) -> Result<(), String> {
        let (columns, entries) = (self.costs.len(), self.entry_columns.len());
        let rows = self.row_starts.len().saturating_sub(1);
        for (name, length, wanted, things) in [
            ("is_integer", self.is_integer.len(), columns, "costs"),
            ("lower", self.lower.len(), columns, "costs"),
            ("upper", self.upper.len(), columns, "costs"),
            ("entry_values", self.entry_values.len(), entries, "entries"),
            ("row_lower", self.row_lower.len(), rows, "rows"),
            ("row_upper", self.row_upper.len(), rows, "rows"),
        ] {
            if length != wanted {
                return Err(format!("{name} has {length} values for {wanted} {things}"));
            }
        }
        let ends = [self.row_starts.first(), self.row_starts.last()].map(|end| *end.unwrap_or(&0));
        if ends == [0, entries] && self.row_starts.is_sorted() {
            return Ok(());
        }
        Err(format!("row_starts must rise from 0 to the number of entries, {entries}"))
    }
}
