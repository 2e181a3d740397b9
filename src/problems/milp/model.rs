//! A mixed-integer program, as its user states it.

use std::sync::Arc;

use crate::choice::choice;
use crate::lp::{Branching, Column, Row};

/// No cost or coefficient may be larger, or their products would overflow.
const LARGEST_NUMBER: f64 = 1e100;

/// Whether the objective is to be small or large.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sense {
    /// The least value is sought.
    #[default]
    #[doc(alias = "Minimize")]
    Minimise,
    /// The greatest value is sought.
    #[doc(alias = "Maximize")]
    Maximise,
}

impl Sense {
    /// What turns a value of the objective into one that is minimised, and back.
    pub(super) fn sign(self) -> f64 {
        if self == Self::Maximise { -1.0 } else { 1.0 }
    }
}

choice! {
    /// The families of cuts that suit any program.
    pub enum Cut: "cut" {
        /// {0, 1/2}-cuts, from rows that have whole coefficients and integer columns.
        ZeroHalf = "zero-half",
        /// Lifted cover cuts, from rows that have binary columns.
        Cover = "cover",
        /// Gomory mixed-integer cuts, in a few rounds at the root.
        Gomory = "gomory",
    }
}

/// A mixed-integer linear program. Columns are numbered from 0, in the order in which they are
/// added, and their bounds may be infinite. It is checked when it is solved.
#[derive(Clone, Debug, Default)]
#[doc(alias("MIP", "integer program"))]
pub struct Milp {
    pub(super) sense: Sense,
    pub(super) constant: f64,
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Arc<Row>>,
    /// As far as the last column that has a name.
    names: Vec<Option<String>>,
    pub(super) notes: Vec<String>,
    /// None for the default.
    cuts: Option<Vec<Cut>>,
    pub(super) branching: Branching,
}

impl Milp {
    /// A program with no column and no row.
    pub fn new(sense: Sense) -> Self {
        Self { sense, ..Self::default() }
    }

    /// Adds a column, and returns its number.
    pub fn add_column(&mut self, column: Column) -> usize {
        self.columns.push(column);
        self.columns.len() - 1
    }

    /// Like [`add_column`](Self::add_column), with a name by which messages call it.
    pub fn add_named_column(&mut self, name: impl Into<String>, column: Column) -> usize {
        self.names.resize(self.columns.len(), None);
        self.names.push(Some(name.into()));
        self.add_column(column)
    }

    /// Adds a row.
    pub fn add_row(&mut self, row: Row) {
        self.rows.push(Arc::new(row));
    }

    /// Adds to the objective's constant.
    pub fn add_constant(&mut self, constant: f64) {
        self.constant += constant;
    }

    /// Uses these families of cuts, and no others. The default is all of them, but without
    /// Gomory's where every column is integer and every coefficient 1 or -1.
    #[must_use]
    pub fn cuts(self, cuts: impl IntoIterator<Item = Cut>) -> Self {
        Self { cuts: Some(cuts.into_iter().collect()), ..self }
    }

    /// Uses this rule wherever no plug-in branches.
    #[must_use]
    pub fn branching(self, branching: Branching) -> Self {
        Self { branching, ..self }
    }

    pub(super) fn uses(&self, cut: Cut) -> bool {
        match &self.cuts {
            Some(cuts) => cuts.contains(&cut),
            None => cut != Cut::Gomory || !self.is_combinatorial(),
        }
    }

    /// There, Gomory's dense cuts slow the LP by more than they add to the {0, 1/2}-cuts.
    fn is_combinatorial(&self) -> bool {
        let mut terms = self.rows.iter().flat_map(|row| row.terms());
        self.columns.iter().all(Column::is_integer) && terms.all(|term| term.1.abs() == 1.0)
    }

    pub(super) fn is_continuous(&self, column: usize) -> bool {
        !self.columns[column].is_integer
    }

    /// Whether it minimises or maximises.
    pub fn sense(&self) -> Sense {
        self.sense
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.columns.len()
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.rows.len()
    }

    /// A column's name, if it has one.
    pub fn name(&self, column: usize) -> Option<&str> {
        self.names.get(column)?.as_deref()
    }

    /// What was assumed of the file that it was read from. Its reports repeat these.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// A column as a message calls it.
    pub(super) fn label(&self, column: usize) -> String {
        self.name(column).map_or_else(|| format!("column {column}"), str::to_owned)
    }

    /// Refuses what is no number. Bounds or sides that cross are no fault: they are infeasible.
    pub(super) fn validate(&self) -> Result<(), String> {
        if !is_usable(self.constant) {
            return Err(format!("the objective's constant is {:?}", self.constant));
        }
        for (index, column) in self.columns.iter().enumerate() {
            if !is_usable(column.cost) {
                return Err(format!("the cost of {} is {:?}", self.label(index), column.cost));
            }
            check_range(column.lower, column.upper)
                .map_err(|cause| format!("{} has {cause}", self.label(index)))?;
        }
        self.rows.iter().enumerate().try_for_each(|(index, row)| {
            self.check_row(row).map_err(|cause| format!("row {index} has {cause}"))
        })
    }

    fn check_row(&self, row: &Row) -> Result<(), String> {
        for &(column, value) in row.terms() {
            if column >= self.columns.len() {
                let count = self.columns.len();
                return Err(format!("a term in column {column}, but there are only {count}"));
            }
            if !is_usable(value) {
                return Err(format!("the coefficient {value:?} for {}", self.label(column)));
            }
        }
        check_range(row.lower(), row.upper())
    }
}

fn is_usable(number: f64) -> bool {
    number.abs() <= LARGEST_NUMBER
}

fn check_range(lower: f64, upper: f64) -> Result<(), String> {
    if lower <= LARGEST_NUMBER && upper >= -LARGEST_NUMBER {
        return Ok(());
    }
    Err(format!("the lower bound {lower:?} and the upper bound {upper:?}"))
}
