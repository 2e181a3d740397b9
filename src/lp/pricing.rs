//! Pricing and column removal: which columns enter the [working set](super::working_set), and
//! which leave it.
//!
//! The safe bound runs over all columns, so it is true whichever of them the solver holds. It is
//! the LP's optimum once no missing column has a negative reduced cost.

use super::safe_bound::SafeBound;
use super::simplex::Simplex;
use super::working_set::FEW_COLUMNS;
use crate::Result;

/// A round of pricing brings in the best columns, this many at most.
const ENTERING_COLUMNS: usize = 200;
/// For each column with a value, this many of the cheapest idle ones stay.
const IDLE_COLUMNS_KEPT: f64 = 1.5;
/// Columns leave only when this part of the held ones can, as each change costs a factorisation.
const LEAST_REMOVAL: f64 = 0.25;

impl Simplex {
    /// Brings in the missing columns of least `score`, where it gives one. Returns their number.
    pub(super) fn price(&mut self, score: impl Fn(usize) -> Option<f64>) -> Result<usize> {
        let Some(set) = &mut self.working_set else { return Ok(0) };
        let mut scored: Vec<_> = set.missing().filter_map(|c| Some((score(c)?, c))).collect();
        if scored.len() > ENTERING_COLUMNS {
            scored.select_nth_unstable_by(ENTERING_COLUMNS, |a, b| a.0.total_cmp(&b.0));
            scored.truncate(ENTERING_COLUMNS);
        }
        set.add_columns(scored.into_iter().map(|(_, column)| column).collect(), &mut self.highs)
    }

    /// Farkas pricing: brings in columns that break a proof that the held ones have no point. By
    /// the ratio test, the best are those whose reduced cost the `ray` takes to 0 soonest.
    pub(super) fn price_by_ray(&mut self, ray: &SafeBound, duals: &SafeBound) -> Result<usize> {
        self.price(|column| {
            let rate = ray.negative_part(column)?;
            Some(duals.reduced_cost(column).max(0.0) / rate)
        })
    }

    /// Takes out columns that rest at 0 outside the basis: the fixed ones, and those of the
    /// largest reduced costs. Returns their number.
    pub(super) fn remove_idle_columns(
        &mut self,
        values: &[f64],
        duals: &SafeBound,
    ) -> Result<usize> {
        let Some(set) = self.working_set.as_mut().filter(|set| set.held.len() > FEW_COLUMNS) else {
            return Ok(0);
        };
        let basis = self.highs.basis();
        let held = set.held.iter().map(|&column| column as usize).enumerate();
        let is_idle = |&(place, column): &(usize, usize)| {
            !basis.is_column_basic(place)
                && values[column] == 0.0
                && set.domain.lower[column] == 0.0
        };
        let mut idle: Vec<usize> = held.filter(is_idle).map(|(_, column)| column).collect();
        let is_fixed = |column: usize| set.domain.upper[column] == 0.0;
        let rank = |c: usize| if is_fixed(c) { f64::INFINITY } else { duals.reduced_cost(c) };
        idle.sort_unstable_by(|&a, &b| rank(a).total_cmp(&rank(b)));
        let busy = set.held.len() - idle.len();
        let open = idle.partition_point(|&column| !is_fixed(column));
        let kept = open.min((IDLE_COLUMNS_KEPT * busy as f64) as usize);
        let leaving = &idle[kept.max(FEW_COLUMNS.saturating_sub(busy))..];
        if (leaving.len() as f64) < LEAST_REMOVAL * set.held.len() as f64 {
            return Ok(0);
        }
        set.remove_columns(leaving, &mut self.highs)?;
        Ok(leaving.len())
    }
}
