//! An integer program, as a problem describes it.

use std::sync::Arc;

use spanwright_cuts::Row;

use crate::tolerance::{WIDE_BOUND, rounding_error};
use crate::{Error, Result};

/// A variable. In a [`Model`] its bounds are finite, since the safe bound is computed from them.
/// In a [`Milp`](crate::milp::Milp) they need not be.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias = "variable")]
pub struct Column {
    pub(crate) cost: f64,
    pub(crate) lower: f64,
    pub(crate) upper: f64,
    pub(crate) is_integer: bool,
    pub(super) priority: i32,
    pub(super) tie_break: f64,
}

impl Column {
    /// A variable that is 0 or 1.
    pub fn binary(cost: f64) -> Self {
        Self::integer(cost, 0.0, 1.0)
    }

    /// A variable that takes the integer values from `lower` to `upper`. A bound that misses an
    /// integer by a rounding error, as `0.3 / 0.1` does, counts as that integer.
    pub fn integer(cost: f64, lower: f64, upper: f64) -> Self {
        let [lower, upper] = [lower, upper].map(|bound| {
            let error = rounding_error(4) * bound.abs().min(WIDE_BOUND);
            if (bound - bound.round()).abs() <= error { bound.round() } else { bound }
        });
        Self { is_integer: true, ..Self::continuous(cost, lower.ceil(), upper.floor()) }
    }

    /// A variable that takes any value from `lower` to `upper`.
    pub fn continuous(cost: f64, lower: f64, upper: f64) -> Self {
        Self { cost, lower, upper, is_integer: false, priority: 0, tie_break: 0.0 }
    }

    /// Its coefficient in the objective.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// Its lower and upper bound.
    pub fn range(&self) -> (f64, f64) {
        (self.lower, self.upper)
    }

    /// Whether it takes whole values only.
    pub fn is_integer(&self) -> bool {
        self.is_integer
    }

    /// The built-in rules branch on a fractional column of the highest priority. The default is 0.
    #[must_use]
    pub fn priority(self, priority: i32) -> Self {
        Self { priority, ..self }
    }

    /// A weight from 0 to 1, by which the LP leans away from this column among equally cheap
    /// points. In a degenerate LP that keeps the point from wandering between cut rounds. It has
    /// no part in any bound.
    #[must_use]
    #[doc(alias = "perturbation")]
    pub fn tie_break(self, tie_break: f64) -> Self {
        Self { tie_break, ..self }
    }
}

/// What a column is called: a symbol, and up to three numbers from 1. A 0 is no number.
#[derive(Clone, Copy, Debug)]
pub(super) struct Label {
    pub(super) column: usize,
    pub(super) symbol: &'static str,
    pub(super) numbers: [u32; 3],
}

/// Minimise a constant plus the columns' costs, subject to rows.
#[derive(Clone, Debug, Default)]
pub struct Model {
    pub(crate) constant: f64,
    pub(crate) columns: Vec<Column>,
    pub(crate) rows: Vec<Arc<Row>>,
    pub(crate) initial_cuts: Vec<Arc<Row>>,
    /// The columns that have a name of their own in a file.
    pub(super) labels: Vec<Label>,
    pub(super) may_be_approximated: bool,
    pub(super) may_be_priced: bool,
    /// Whether it is a user's own, of which nothing is known. Its bounds may be infinite, its rows
    /// may need scaling, and only the LP can set its continuous columns.
    pub(crate) is_general: bool,
}

impl Model {
    /// Adds to the objective's constant.
    pub fn add_constant(&mut self, constant: f64) {
        self.constant += constant;
    }

    /// Adds a column, and returns its index.
    pub fn add_column(&mut self, column: Column) -> usize {
        self.columns.push(column);
        self.columns.len() - 1
    }

    /// Adds a row that stays in the LP.
    pub fn add_row(&mut self, row: Row) {
        self.rows.push(Arc::new(row));
    }

    /// Adds a row that the first LP starts with, and that ages like a cut. If it is needed for
    /// feasibility, a separator must be able to find it again.
    #[doc(alias = "initial cut")]
    pub fn add_seed(&mut self, row: Row) {
        self.initial_cuts.push(Arc::new(row));
    }

    /// Lets a first-order method stand in for the simplex method where it can. That is
    /// much faster on a degenerate LP whose rows have small coefficients. Bounds stay proven, but
    /// separators and heuristics then see points that are only nearly feasible and are no vertices.
    #[doc(alias("PDHG", "first-order LP"))]
    pub fn allow_approximation(&mut self) {
        self.may_be_approximated = true;
    }

    /// Lets the LP solver hold only the columns that matter, and price the others in as they are
    /// needed. That is much faster where most columns stay at 0. Bounds are of the whole model.
    #[doc(alias("sifting", "column generation"))]
    pub fn allow_pricing(&mut self) {
        self.may_be_priced = true;
    }

    pub(crate) fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.columns.len()
    }

    /// Numbers that fix what the columns mean: their costs and bounds, and the rows that stay.
    pub(crate) fn numbers(&self) -> impl Iterator<Item = f64> {
        let columns =
            self.columns.iter().flat_map(|column| [column.cost, column.lower, column.upper]);
        let rows = self.rows.iter().flat_map(|row| {
            let terms = row.terms().iter().flat_map(|&(column, value)| [column as f64, value]);
            terms.chain([row.lower(), row.upper()])
        });
        columns.chain(rows)
    }

    pub(super) fn cost_of(&self, point: &[f64]) -> f64 {
        let costs = self.columns.iter().zip(point).map(|(column, value)| column.cost * value);
        self.constant + costs.sum::<f64>()
    }

    /// A generous guess at the memory that the LP solver will take.
    pub(super) fn solver_bytes(&self) -> u64 {
        let rows = || self.rows.iter().chain(&self.initial_cuts);
        let terms: usize = rows().map(|row| row.terms().len()).sum();
        (400 * self.columns.len() + 800 * rows().count() + 100 * terms) as u64
    }

    pub(super) fn validate(&self) -> Result<()> {
        for (index, column) in self.columns.iter().enumerate() {
            let is_bounded = column.lower.is_finite() && column.upper.is_finite();
            let is_finite = column.cost.is_finite() && (is_bounded || self.is_general);
            if !is_finite || column.lower > column.upper || !(0.0..=1.0).contains(&column.tie_break)
            {
                return Err(Error::Plugin(format!("column {index} is out of range: {column:?}")));
            }
        }
        if !self.constant.is_finite() {
            return Err(Error::Plugin(format!("the model's constant is {}", self.constant)));
        }
        self.rows
            .iter()
            .chain(&self.initial_cuts)
            .try_for_each(|row| self.check_row(row, "the model"))
    }

    pub(super) fn check_row(&self, row: &Row, source: &str) -> Result<()> {
        let is_sound =
            |&(column, value): &(usize, f64)| column < self.columns.len() && value.is_finite();
        let has_sides =
            row.lower() <= row.upper() && row.lower() < f64::MAX && row.upper() > f64::MIN;
        if has_sides && row.terms().iter().all(is_sound) {
            return Ok(());
        }
        Err(Error::Plugin(format!(
            "{source} has a row with an unknown column or a bad number: {row:?}"
        )))
    }
}
