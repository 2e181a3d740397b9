//! Subgradient ascent with a variable target.
//!
//! Each step is Polyak's, `(target - L) / |d|²` along a direction `d` that sums the recent
//! subgradients. The target lies some way above the best bound. That *reach* grows while the bound
//! keeps up with it, so that the bound of an infeasible problem soon passes every tree's weight,
//! and it shrinks when the bound stalls.

use super::super::host::Host;
use super::relaxation::Relaxation;

/// The part of the last direction that the next one keeps.
const MOMENTUM: f64 = 0.75;
/// The reach grows by this factor once the bound has come half way.
const GROWTH: f64 = 1.5;
/// The reach is at most the gap, and this part of the gap at the start. A target that closed in on
/// the cutoff or the ceiling would let the bound come ever nearer without passing it.
const OVERSHOOT: f64 = 0.25;
/// A step is a success if it gains this part of the reach.
const LEAST_PROGRESS: f64 = 0.01;
/// A poor incumbent must not end the ascent early, so the gap counts as at most these many units.
const MAX_GAP_UNITS: f64 = 10.0;

#[derive(Clone, Copy)]
pub(in super::super) struct Effort {
    pub(in super::super) iterations: usize,
    /// The reach is halved after these many iterations without a better bound.
    pub(in super::super) patience: usize,
    /// The ascent has converged when the reach is below this part of the gap.
    pub(in super::super) precision: f64,
}

pub(in super::super) struct Ascent {
    pub(in super::super) reach: f64,
    /// A typical difference of weights.
    unit: f64,
    pub(in super::super) has_converged: bool,
    /// How much of the recent trees had each link, and each star as a branch vertex. These averages
    /// come near a solution of the LP.
    pub(super) link_shares: Vec<f64>,
    pub(super) star_shares: Vec<f64>,
}

impl Ascent {
    pub(in super::super) fn new(reach: f64, unit: f64) -> Self {
        Self { reach, unit, has_converged: false, link_shares: Vec::new(), star_shares: Vec::new() }
    }

    /// Leaves the relaxation at its best multipliers. It ends early at the host's cutoff or at the
    /// `ceiling`.
    pub(in super::super) fn run(
        &mut self,
        relaxation: &mut Relaxation<'_>,
        effort: Effort,
        ceiling: f64,
        host: &mut dyn Host,
    ) {
        let (mut best, mut best_values) = (relaxation.bound, relaxation.values.clone());
        let (mut direction, mut reference) = (vec![0.0; best_values.len()], best);
        let (first, mut stalled, mut total) = (best, 0, 0.0);
        self.link_shares = vec![0.0; relaxation.links.len()];
        self.star_shares = vec![0.0; relaxation.stars.all.len()];
        self.has_converged = false;
        if !(self.reach > 0.0 && self.reach.is_finite()) {
            self.reach = self.unit;
        }
        for iteration in 1.. {
            relaxation.offer(host);
            total += iteration as f64;
            self.count(relaxation, iteration as f64);
            let gap = host.incumbent_value().min(ceiling) - best;
            self.reach = self.reach.min(gap + OVERSHOOT * (gap + best - first));
            self.has_converged = self.reach < effort.precision * gap.min(MAX_GAP_UNITS * self.unit);
            let is_done = self.has_converged || best >= host.cutoff().min(ceiling);
            if is_done || iteration > effort.iterations || !host.spend(relaxation.work()) {
                break;
            }
            if !step(relaxation, &mut direction, best + self.reach) {
                self.has_converged = true;
                break;
            }
            relaxation.evaluate();
            stalled += 1;
            if relaxation.bound > best {
                if relaxation.bound > best + LEAST_PROGRESS * self.reach {
                    stalled = 0;
                }
                best = relaxation.bound;
                best_values.copy_from_slice(&relaxation.values);
            }
            if best >= reference + self.reach / 2.0 {
                self.reach *= GROWTH;
                reference = best;
            } else if stalled >= effort.patience {
                self.reach /= 2.0;
                (stalled, reference) = (0, best);
            }
        }
        self.link_shares.iter_mut().chain(&mut self.star_shares).for_each(|share| *share /= total);
        if relaxation.bound < best {
            relaxation.values = best_values;
            relaxation.evaluate();
        }
    }

    fn count(&mut self, relaxation: &Relaxation<'_>, weight: f64) {
        relaxation.tree.iter().for_each(|&link| self.link_shares[link as usize] += weight);
        for (share, star) in self.star_shares.iter_mut().zip(&relaxation.stars.all) {
            *share += weight * f64::from(star.branches && star.excess > 0);
        }
    }
}

/// Moves the multipliers. False if they are optimal, or too large to go on.
fn step(relaxation: &mut Relaxation<'_>, direction: &mut [f64], target: f64) -> bool {
    let Relaxation { values, gradient, scales, .. } = relaxation;
    let (mut own_norm, mut norm) = (0.0, 0.0);
    for (slot, (direction, scale)) in direction.iter_mut().zip(&*scales).enumerate() {
        let least = if values[slot] > 0.0 { f64::NEG_INFINITY } else { 0.0 };
        let own = gradient[slot].max(least);
        *direction = (own + MOMENTUM * *direction).max(least);
        own_norm += scale * own * own;
        norm += scale * *direction * *direction;
    }
    let length = (target - relaxation.bound) / f64::max(norm, own_norm);
    if own_norm == 0.0 || !length.is_finite() {
        return false;
    }
    for ((value, scale), direction) in values.iter_mut().zip(&*scales).zip(&*direction) {
        *value = (*value + length * scale * direction).max(0.0);
    }
    true
}
