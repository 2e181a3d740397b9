//! A debug solution: a known optimal point that is followed through the search, so that the first
//! row, fixing or bound to remove it can be named.

use spanwright_cuts::Row;

use super::model::Model;
use super::relaxation::Relaxation;
use super::scope::Scope;
use crate::{Error, Result};

/// Beyond this, a row or a bound is held to have removed the point.
const TOLERANCE: f64 = 1e-7;

/// The known point, if one was given.
#[derive(Default)]
pub(super) struct DebugSolution(pub(super) Option<Vec<f64>>);

impl DebugSolution {
    pub(super) fn check_model(&self, model: &Model) -> Result<()> {
        if self.0.as_ref().is_some_and(|point| point.len() != model.column_count()) {
            return Err(Error::Invalid("the known optimum must have one value a column".into()));
        }
        model
            .rows
            .iter()
            .chain(&model.initial_cuts)
            .try_for_each(|row| self.check_row(row, "the model"))
    }

    pub(super) fn check_row(&self, row: &Row, source: &str) -> Result<()> {
        match &self.0 {
            Some(point) if row.violation(point) > TOLERANCE => {
                Err(Error::OptimumRemoved(format!("a row from {source}: {row:?}")))
            }
            _ => Ok(()),
        }
    }

    /// The point's cost, if it lies in the relaxation's node and is still to be found.
    pub(super) fn cost_within(&self, relaxation: &Relaxation<'_>, cutoff: f64) -> Option<f64> {
        let (point, domain) = (self.0.as_ref()?, &relaxation.domain);
        let is_within =
            |(c, value): (usize, &f64)| (domain.lower[c]..=domain.upper[c]).contains(value);
        let is_inside = point.iter().enumerate().all(is_within)
            && relaxation.added_rows(Scope::Branching).all(|row| row.violation(point) <= TOLERANCE);
        Some(relaxation.model.cost_of(point)).filter(|&cost| cost < cutoff && is_inside)
    }

    /// `cost` is from [`cost_within`](Self::cost_within).
    pub(super) fn check_bound(cost: Option<f64>, bound: f64) -> Result<()> {
        match cost {
            Some(cost) if bound > cost + TOLERANCE * cost.abs() => Err(Error::OptimumRemoved(
                format!("an LP bound of {bound}, above its value {cost}"),
            )),
            _ => Ok(()),
        }
    }
}
