//! The check of a solution against the caller's rows.

use std::time::Instant;

use spanwright_cuts::Row;

use super::point::Point;
use super::proposal::{adopt, check_row};
use super::set::Plugins;
use crate::engine::{Problem, Role, Screen, Statistics};
use crate::{Error, Result};

impl Plugins {
    /// Whether a solution has anything to be held against.
    pub(crate) fn has_rows(&self) -> bool {
        self.has_lazy() || !self.cuts.is_empty()
    }

    /// Why the solution with these variables is none, if it violates a lazy row.
    pub(crate) fn objection(
        &self,
        values: Vec<f64>,
        is_continuous: &dyn Fn(usize) -> bool,
        statistics: &mut Statistics,
    ) -> Result<Option<String>> {
        let point = Point::new(values, is_continuous, None);
        let is_broken = |row: &Row| point.breaks(point.values(), row);
        let describe = |name, row: &Row| format!("a lazy row from {name}: {}", self.spell(row));
        if let Some((name, row)) = self.ledger.lazy.find(is_broken) {
            return Ok(Some(describe(name, &row)));
        }
        for (name, find) in &self.lazy {
            let start = Instant::now();
            let rows = adopt(name, find(&point))?;
            rows.iter().try_for_each(|row| check_row(row, point.values().len(), name))?;
            let broken = rows.into_iter().find(is_broken);
            let seconds = start.elapsed().as_secs_f64();
            statistics.record(Role::Separator, name, seconds, broken.is_some().into());
            if let Some(row) = broken {
                let objection = describe(name, &row);
                self.ledger.lazy.add(name, row);
                return Ok(Some(objection));
            }
        }
        Ok(None)
    }

    /// Fails if a solution violates one of the global cuts that the run has been given.
    pub(crate) fn check_cuts(
        &self,
        solution: Vec<f64>,
        is_continuous: &dyn Fn(usize) -> bool,
    ) -> Result<()> {
        let point = Point::new(solution, is_continuous, None);
        let broken = self.ledger.cuts.find(|row| point.cuts_off(point.values(), row));
        broken.map_or(Ok(()), |(name, row)| Err(self.invalid_cut(name, &row)))
    }

    pub(super) fn invalid_cut(&self, name: &str, row: &Row) -> Error {
        Error::Plugin(format!(
            "{name} gave the cut {}, which a solution violates; a row that is meant to exclude \
        solutions must be given as lazy, and one that holds only at its node as local",
            self.spell(row)
        ))
    }
}

impl Plugins {
    /// All that the lazy functions give at a point that is of no LP.
    pub(crate) fn lazy_rows_at(
        &self,
        values: Vec<f64>,
        is_continuous: &dyn Fn(usize) -> bool,
    ) -> Result<Vec<Row>> {
        let (point, mut found) = (Point::new(values, is_continuous, None), Vec::new());
        for (name, find) in &self.lazy {
            let rows = adopt(name, find(&point))?;
            rows.iter().try_for_each(|row| check_row(row, point.values().len(), name))?;
            found.extend(rows);
        }
        Ok(found)
    }
}

impl<P: Problem> Screen<P> for Plugins {
    fn admits(
        &self,
        problem: &P,
        solution: &P::Solution,
        statistics: &mut Statistics,
    ) -> Result<bool> {
        let values = problem.variables(solution).ok_or_else(|| {
            Error::Plugin("lazy rows need a problem that implements `Problem::variables`".into())
        })?;
        let is_continuous = |variable| problem.is_continuous(variable);
        Ok(self.objection(values, &is_continuous, statistics)?.is_none())
    }
}
