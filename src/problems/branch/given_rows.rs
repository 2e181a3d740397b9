//! The rows that an extension's separators have given, against which the final tree is held.

use std::collections::HashSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

use spanwright_cuts::MIN_VIOLATION;

use crate::Result;
use crate::lp::{Point, Purpose, Row, Separator};

/// Each row with the name of its separator.
#[derive(Default)]
pub(super) struct GivenRows(Mutex<HashSet<(&'static str, Row)>>);

impl GivenRows {
    /// The separator, with its violated rows recorded here.
    pub(super) fn record<S: Separator>(&self, separator: S) -> Recorded<'_, S> {
        Recorded { separator, rows: self }
    }

    /// The separator whose row a point violates most, and that row, in words.
    pub(super) fn objection(&self, point: impl FnOnce() -> Vec<f64>) -> Option<String> {
        let rows = Some(self.lock()).filter(|rows| !rows.is_empty())?;
        let point = point();
        let violation = |(_, row): &&(&str, Row)| row.violation(&point);
        let worst = rows.iter().max_by(|a, b| violation(a).total_cmp(&violation(b)));
        let (name, row) = worst.filter(|worst| violation(worst) > MIN_VIOLATION)?;
        Some(format!("a row from {name}: {row:?}"))
    }

    fn lock(&self) -> MutexGuard<'_, HashSet<(&'static str, Row)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

pub(super) struct Recorded<'a, S> {
    separator: S,
    rows: &'a GivenRows,
}

impl<S: Separator> Separator for Recorded<'_, S> {
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        let (rows, values) = (self.separator.separate(point)?, point.values());
        // The cut loop refuses a row with an unknown column, and ignores one that is not violated.
        let is_used = |row: &&Row| {
            row.terms().iter().all(|term| term.0 < values.len()) && row.violation(values) > 0.0
        };
        self.rows.lock().extend(rows.iter().filter(is_used).map(|row| (self.name(), row.clone())));
        Ok(rows)
    }

    fn purpose(&self) -> Purpose {
        self.separator.purpose()
    }

    fn name(&self) -> &'static str {
        self.separator.name()
    }
}
