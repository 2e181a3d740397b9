//! When the first-order method stops: as soon as its error is small beside the node's gap.

use super::pdhg::Pdhg;
use super::presolved::PresolvedLp;
use super::scaling::TYPICAL_COST;
use crate::engine::{Context, Problem};

/// The most iterations in one solve. A round of cuts is then worth more than further ones.
const ITERATIONS: u32 = 600;
const PROBE_ITERATIONS: u32 = 120;
/// The primal weight that the last solve has found is kept within these.
const MIN_PRIMAL_WEIGHT: f64 = 0.2;
const MAX_PRIMAL_WEIGHT: f64 = 3.0;
/// Single precision and a few hundred iterations tell no closer costs apart than this.
const RESOLUTION: f64 = 0.003 * TYPICAL_COST;
/// A solve has converged when its error is this fraction of the gap and of a typical cost,
const CONVERGED_ERROR: f64 = 0.05;
/// ... and no row is violated by more than this.
const CONVERGED_VIOLATION: f64 = 0.01;
const ROUGH_ERROR: f64 = 0.2 * TYPICAL_COST;

/// How a first-order solve stands, and what the next starts from beside the point and the duals.
#[derive(Clone, Copy)]
pub(super) struct Approximation {
    /// The method's primal weight, relative to the typical cost.
    primal_weight: f64,
    /// Whether more iterations would change little.
    pub(super) has_converged: bool,
    /// Whether the error is still a good part of a typical cost.
    pub(super) is_rough: bool,
    /// Whether the bound is so near the cutoff that only an exact solve can tell them apart.
    pub(super) is_too_close: bool,
}

impl Default for Approximation {
    fn default() -> Self {
        Self { primal_weight: 0.3, has_converged: false, is_rough: true, is_too_close: false }
    }
}

impl Approximation {
    /// The method at a point and its duals, with the primal weight of the last solve.
    pub(super) fn start(&self, lp: PresolvedLp, values: &[f64], duals: &[f64]) -> Pdhg {
        let weight = TYPICAL_COST * self.primal_weight.clamp(MIN_PRIMAL_WEIGHT, MAX_PRIMAL_WEIGHT);
        Pdhg::new(lp, values, duals, weight)
    }

    /// Goes on from `values` and `duals`, and leaves the last point and the best duals there.
    /// The costs of `lp` are the model's times `scale`, without its `constant`.
    /// `is_probe` asks for the few iterations of strong branching. Returns the method as it has ended.
    pub(super) fn solve<P: Problem>(
        &mut self,
        lp: PresolvedLp,
        [values, duals]: [&mut [f64]; 2],
        (scale, constant): (f64, f64),
        is_probe: bool,
        context: &mut Context<'_, P>,
    ) -> Pdhg {
        let mut method = self.start(lp, values, duals);
        let limit = if is_probe { PROBE_ITERATIONS } else { ITERATIONS };
        let (gap, error, has_converged) = loop {
            let estimate = method.advance();
            let gap = scale * (context.cutoff() - constant) - estimate.bound;
            let tolerance = CONVERGED_ERROR * gap.min(TYPICAL_COST);
            let has_converged = estimate.error <= tolerance.max(RESOLUTION)
                && estimate.violation <= CONVERGED_VIOLATION;
            let is_cut_off = gap < -0.1 * RESOLUTION;
            if is_cut_off || has_converged || method.iterations >= limit || context.should_stop() {
                break (gap, estimate.error, has_converged);
            }
        };
        method.write(values, duals);
        let step = context.problem().granularity().map_or(0.0, |step| scale * step);
        *self = Self {
            primal_weight: method.primal_weight / TYPICAL_COST,
            has_converged,
            is_rough: error.is_nan() || error > ROUGH_ERROR,
            is_too_close: gap < RESOLUTION && step < 10.0 * RESOLUTION,
        };
        context.spend(method.work());
        method
    }
}
