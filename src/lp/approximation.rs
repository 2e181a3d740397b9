//! Solving a worker's LP by the first-order method, and no further than the search needs.

use super::compact::Compact;
use super::first_order::FirstOrder;
use super::relaxation::{Relaxation, Verdict};
use super::scaling::TYPICAL_COST;
use crate::engine::{Context, Problem};

/// The most iterations in one solve. A round of cuts is then worth more than further ones.
const ITERATIONS: u32 = 600;
const PROBE_ITERATIONS: u32 = 120;
/// The balance that the last solve has found is kept within these.
const LEAST_BALANCE: f64 = 0.2;
const MOST_BALANCE: f64 = 3.0;
/// Single precision and a few hundred iterations tell no closer costs apart than this.
const RESOLUTION: f64 = 0.003 * TYPICAL_COST;
/// A solve is settled when its error is this share of the gap, or of a typical cost if that is less,
const SETTLED_ERROR: f64 = 0.05;
/// ... and no row is broken by more than this.
const SETTLED_VIOLATION: f64 = 0.01;
const ROUGH_ERROR: f64 = 0.2 * TYPICAL_COST;

/// How a first-order solve stands, and what the next starts from beside the point and the duals.
#[derive(Clone, Copy)]
pub(super) struct Approximation {
    /// The method's balance, relative to the typical cost.
    balance: f64,
    /// Whether more iterations would change little.
    pub(super) is_settled: bool,
    /// Whether the error is still a good part of a typical cost.
    pub(super) is_rough: bool,
    /// Whether the bound is so near the cutoff that only an exact solve can tell them apart.
    pub(super) is_too_close: bool,
}

impl Default for Approximation {
    fn default() -> Self {
        Self { balance: 0.3, is_settled: false, is_rough: true, is_too_close: false }
    }
}

impl Relaxation<'_> {
    /// `is_probe` asks for a short look.
    pub(super) fn approximate<P: Problem>(
        &mut self,
        is_probe: bool,
        context: &mut Context<'_, P>,
    ) -> Verdict {
        let (model, scale) = (self.model, self.scale.factor);
        // Tie-breaks would slow the method, and its point does not wander without them.
        let costs: Vec<f64> =
            model.columns.iter().map(|column| self.scale.apply(column.cost)).collect();
        for (column, value) in self.values.iter_mut().enumerate() {
            *value = value.max(self.domain.lower[column]).min(self.domain.upper[column]);
        }
        let lp = Compact::new(&costs, &self.domain, self.rows());
        let balance = TYPICAL_COST * self.approximation.balance.clamp(LEAST_BALANCE, MOST_BALANCE);
        let mut method = FirstOrder::new(lp, &self.values, &self.duals, balance);
        let limit = if is_probe { PROBE_ITERATIONS } else { ITERATIONS };
        let (gap, error, is_settled) = loop {
            let estimate = method.advance();
            let gap = scale * (context.cutoff() - model.constant) - estimate.bound;
            let tolerance = SETTLED_ERROR * gap.min(TYPICAL_COST);
            let is_settled = estimate.error <= tolerance.max(RESOLUTION)
                && estimate.violation <= SETTLED_VIOLATION;
            let is_cut_off = gap < -0.1 * RESOLUTION;
            if is_cut_off || is_settled || method.iterations >= limit || context.should_stop() {
                break (gap, estimate.error, is_settled);
            }
        };
        method.write(&mut self.values, &mut self.duals);
        let step = context.problem().granularity().map_or(0.0, |step| scale * step);
        self.approximation = Approximation {
            balance: method.balance / TYPICAL_COST,
            is_settled,
            is_rough: error.is_nan() || error > ROUGH_ERROR,
            is_too_close: gap < RESOLUTION && step < 10.0 * RESOLUTION,
        };
        context.spend(method.work());
        self.certify();
        if self.certificate.bound >= context.cutoff() {
            Verdict::CutOff
        } else if context.should_stop() {
            Verdict::Unfinished
        } else {
            Verdict::Solved
        }
    }
}
