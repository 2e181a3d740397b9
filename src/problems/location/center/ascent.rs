//! A lower bound from the cover's LP alone.
//!
//! If the LP of some clients needs `k` facilities at the radius `r`, then in the plane it needs `p`
//! at about `r √(k / p)`. Each step solves it there, with the clients that the last LP has
//! neglected. The extrapolation only picks the radii: a bound is claimed where an LP exceeds `p`.

use super::super::coverage::{DecisionProblem, Goal, RowGeneration};
use super::super::placement::LocationRun;
use super::super::service::Service;
use super::incumbent::{radius_step, refute};
use crate::tolerance::RADIUS_TOLERANCE;

/// The first clients lie this part of the radius apart.
const FIRST_SPACING: f64 = 0.5;
/// The ascent ends after these many steps, or when it would gain less than this part of the bound.
const MOST_STEPS: usize = 24;
const LEAST_GAIN: f64 = 0.002;

pub(super) struct Ascent {
    /// The next one to try. None once the ascent has ended.
    radius: Option<f64>,
    /// The radius falls by at least this part after a failure, as an LP may stay level for long.
    retreat: f64,
    steps: usize,
}

impl Ascent {
    pub(super) fn new(radius: f64) -> Self {
        Self { radius: Some(radius), retreat: LEAST_GAIN, steps: 0 }
    }

    pub(super) fn has_ended(&self) -> bool {
        self.radius.is_none()
    }

    /// Solves one LP. Returns the number of its entries, or None if the ascent has ended.
    pub(super) fn step(
        &mut self,
        rows: &mut RowGeneration<'_>,
        latest: &Service<'_>,
        run: &mut LocationRun<'_>,
    ) -> Option<usize> {
        let (instance, mut radius) = (latest.instance, self.radius.take()?);
        if let Some(step) = radius_step(instance) {
            radius =
                ((radius / step).round() * step).max(((run.bound() / step).round() + 1.0) * step);
        }
        let (cutoff, budget) = (radius.min(run.objective()), instance.budget);
        let radius = cutoff * (1.0 - RADIUS_TOLERANCE);
        if self.steps == 0 {
            rows.add_net(latest, FIRST_SPACING * radius, run);
        }
        rows.widen_all(radius, run)?;
        let mut problem =
            DecisionProblem::new(Goal { cutoff, radius, budget }, (rows, None), (latest, 0), run)?;
        let (needed, parts) = problem.fractional(run);
        log::trace!(
            "{:.3} s: radius {cutoff}: {} critical clients need {needed}, {} entries",
            run.seconds(),
            rows.balls.len(),
            problem.solver.size()
        );
        let is_refuted = problem.solver.least_size() > budget;
        if is_refuted {
            refute(cutoff, instance, run);
        }
        let added = rows.add_underserved(&parts, radius, run);
        rows.remember(run);
        // Aiming a little low makes it likely that the next LP proves something.
        let mut next =
            cutoff * (needed / budget as f64).sqrt().clamp(0.5, 2.0) * (1.0 - LEAST_GAIN);
        if !is_refuted && added == 0 {
            self.retreat *= 2.0;
            next = next.min(cutoff / (1.0 + self.retreat));
        }
        self.steps += 1;
        let least = run.bound() * (1.0 + LEAST_GAIN);
        self.radius =
            ((added > 0 || next > least) && self.steps < MOST_STEPS).then_some(next.max(least));
        Some(problem.solver.size())
    }
}
