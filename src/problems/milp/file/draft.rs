//! What the readers of both formats collect, and the defaults that the formats share.

use std::collections::HashMap;

use super::super::model::{Milp, Sense};
use crate::lp::{Column, Row};

/// Files write an infinite bound or side as a number of at least this size.
const INFINITE: f64 = 1e20;

/// Why a file cannot be read.
pub(super) struct Fault {
    pub(super) line: Option<usize>,
    pub(super) cause: String,
}

impl Fault {
    pub(super) fn at(line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), cause: cause.into() }
    }
}

/// The cause for a part of the format that is beyond a mixed-integer linear program.
pub(super) fn unsupported(what: &str) -> String {
    format!("{what} are not supported: only linear rows, and integer or continuous columns")
}

#[derive(Default)]
pub(super) struct DraftColumn<'t> {
    pub(super) name: &'t str,
    pub(super) cost: f64,
    pub(super) lower: Option<f64>,
    pub(super) upper: Option<f64>,
    pub(super) is_integer: bool,
    pub(super) is_binary: bool,
}

#[derive(Default)]
pub(super) struct Draft<'t> {
    pub(super) sense: Sense,
    pub(super) constant: f64,
    pub(super) columns: Vec<DraftColumn<'t>>,
    pub(super) rows: Vec<Row>,
    pub(super) notes: Vec<String>,
    numbers: HashMap<&'t str, usize>,
}

impl<'t> Draft<'t> {
    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.numbers.get(name).copied()
    }

    /// The number of the column with this name, which is added if it is new.
    pub(super) fn column(&mut self, name: &'t str) -> usize {
        *self.numbers.entry(name).or_insert_with(|| {
            self.columns.push(DraftColumn { name, ..DraftColumn::default() });
            self.columns.len() - 1
        })
    }

    pub(super) fn add_row(&mut self, terms: Vec<(usize, f64)>, lower: f64, upper: f64) {
        self.rows.push(Row::between(terms, widened(lower), widened(upper)));
    }

    pub(super) fn finish(self) -> Result<Milp, Fault> {
        let mut milp = Milp::new(self.sense);
        for column in &self.columns {
            let mut lower = widened(column.lower.unwrap_or(0.0));
            let mut upper = widened(column.upper.unwrap_or(f64::INFINITY));
            if column.lower.is_none() && upper < 0.0 {
                let cause = format!(
                    "{} has a negative upper bound and no lower bound, which some solvers take \
                     as 0 and others as minus infinity; state its lower bound",
                    column.name
                );
                return Err(Fault { line: None, cause });
            }
            if column.is_binary {
                (lower, upper) = (lower.max(0.0), upper.min(1.0));
            }
            let is_integer = column.is_integer || column.is_binary;
            let kind = if is_integer { Column::integer } else { Column::continuous };
            milp.add_named_column(column.name, kind(column.cost, lower, upper));
        }
        milp.add_constant(self.constant);
        self.rows.into_iter().for_each(|row| milp.add_row(row));
        milp.notes = self.notes;
        Ok(milp)
    }
}

fn widened(bound: f64) -> f64 {
    if bound.abs() >= INFINITE { bound * f64::INFINITY } else { bound }
}
