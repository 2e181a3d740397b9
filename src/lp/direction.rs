//! Whether an LP is unbounded, by an LP of its own.
//!
//! An LP that has a point is unbounded exactly if some direction `d` lowers the objective and
//! leaves no finite side or bound. The best such `d` with `-1 ≤ d ≤ 1` is sought.

use spanwright_cuts::Row;

use super::highs::{Highs, SimplexStatus};
use super::model::Model;
use super::scaling::{CostScale, needs_scaling};
use crate::Result;
use crate::tolerance::RAY_TOLERANCE;

impl Model {
    /// A direction in which the objective falls for ever, if one is found and confirmed.
    pub(crate) fn falling_direction(&self, stop: &dyn Fn() -> bool) -> Result<Option<Vec<f64>>> {
        let open = |bound: f64| if bound.is_finite() { 0.0 } else { bound.signum() };
        let ranges: Vec<_> = self.columns.iter().map(|c| (open(c.lower), open(c.upper))).collect();
        let mut costs: Vec<f64> = self.columns.iter().map(|column| column.cost).collect();
        let can_fall =
            |(cost, range): (&f64, &(f64, f64))| cost * range.0 < 0.0 || cost * range.1 < 0.0;
        if !costs.iter().zip(&ranges).any(can_fall) {
            return Ok(None);
        }
        let recede = |side: f64| if side.is_finite() { 0.0 } else { side };
        let recession = |row: &Row| {
            let terms = row.terms().iter().copied().filter(|term| ranges[term.0] != (0.0, 0.0));
            Row::between(terms, recede(row.lower()), recede(row.upper()))
        };
        let rows: Vec<Row> = self.rows.iter().map(|row| recession(row)).collect();
        let scale = CostScale::new(self, f64::INFINITY);
        costs.iter_mut().for_each(|cost| *cost = scale.apply(*cost));
        let Some(mut direction) = optimum(&costs, &ranges, &rows, stop)? else { return Ok(None) };
        for (step, &(lower, upper)) in direction.iter_mut().zip(&ranges) {
            *step = if step.abs() < 1e-14 { 0.0 } else { step.clamp(lower, upper) };
        }
        let objective = Row::at_least(costs.into_iter().enumerate(), 0.0);
        let is_kept = rows.iter().all(|row| !row_stops(row, &direction));
        Ok((is_kept && row_stops(&objective, &direction)).then_some(direction))
    }

    /// A point of the LP, if one is found.
    pub(crate) fn lp_point(&self, stop: &dyn Fn() -> bool) -> Result<Option<Vec<f64>>> {
        let ranges: Vec<_> = self.columns.iter().map(|column| column.range()).collect();
        let rows: Vec<Row> = self.rows.iter().map(|row| Row::clone(row)).collect();
        optimum(&vec![0.0; ranges.len()], &ranges, &rows, stop)
    }
}

/// Whether a point that moves in this direction must come to violate the row.
pub(crate) fn row_stops(row: &Row, direction: &[f64]) -> bool {
    let size: f64 = row.terms().iter().map(|&(c, value)| (value * direction[c]).abs()).sum();
    let (rate, noise) = (row.activity(direction), RAY_TOLERANCE * size);
    rate > noise && row.upper().is_finite() || rate < -noise && row.lower().is_finite()
}

fn optimum(
    costs: &[f64],
    ranges: &[(f64, f64)],
    rows: &[Row],
    should_stop: &dyn Fn() -> bool,
) -> Result<Option<Vec<f64>>> {
    let (lower, upper): (Vec<f64>, Vec<f64>) = ranges.iter().copied().unzip();
    let mut highs = Highs::new(costs, &lower, &upper)?;
    if needs_scaling(rows.iter()) {
        highs.scale_matrix()?;
    }
    highs.add_rows(rows.iter())?;
    let (status, _) = highs.run(f64::INFINITY, u32::MAX, should_stop)?;
    let (mut values, mut duals) = (Vec::new(), Vec::new());
    highs.solution(&mut values, &mut duals);
    Ok((status == SimplexStatus::Optimal).then_some(values))
}
