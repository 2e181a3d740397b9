//! A relaxation's solve by the dual simplex method: runs of the solver, with pricing between them,
//! until a safe bound confirms its answer.

use spanwright_cuts::Row;

use super::highs::SimplexStatus;
use super::relaxation::{LpStatus, Relaxation};
use super::safe_bound::SafeBound;
use crate::Result;
use crate::engine::{Context, Problem, Role};

/// The solver's tolerance on a reduced cost, in its own units.
const DUAL_FEASIBILITY: f64 = 1e-7;
/// An entry of a ray that is this small beside the largest may be noise.
const RAY_NOISE: f64 = 1e-9;

/// What has come of the solver's claim that its LP has no point.
enum Refutation {
    Proven,
    /// More columns may give it one, and have been brought in.
    Priced,
    Unconfirmed,
}

impl Relaxation<'_> {
    /// Solves the LP, and leaves a safe bound whatever the status.
    pub(super) fn solve<P: Problem>(
        &mut self,
        iteration_limit: u32,
        context: &mut Context<'_, P>,
    ) -> Result<LpStatus> {
        self.current = None;
        self.rescale(context.incumbent_value())?;
        if !self.is_exact() {
            return Ok(self.approximate(iteration_limit < u32::MAX, context));
        }
        let cutoff = context.cutoff();
        // The solver stops a little beyond the cutoff, so that the safe bound clears it too.
        let margin = self.tie_break_total + 1e-4 / self.scale.factor;
        let mut objective_limit = self.scale.factor * (cutoff + margin - self.model.constant);
        let mut is_fresh = false;
        loop {
            let Some(simplex) = &mut self.highs else { return Ok(LpStatus::Failed) };
            let (simplex_status, iterations) =
                simplex.highs.run(objective_limit, iteration_limit, &|| context.should_stop())?;
            simplex.solution(&mut self.values, &mut self.duals);
            let work = self.work_of(iterations);
            self.work += work;
            context.spend(work);
            self.update_safe_bound();
            if self.safe_bound.bound == f64::NEG_INFINITY {
                // Noise in the duals is enough to lose the bound of a column that has none.
                clear_below(&mut self.duals, DUAL_FEASIBILITY);
                self.update_safe_bound();
            }
            match simplex_status {
                _ if self.safe_bound.bound >= cutoff => return Ok(LpStatus::CutOff),
                SimplexStatus::Optimal | SimplexStatus::ObjectiveLimit
                    if self.price(context)? =>
                {
                    continue;
                }
                SimplexStatus::Optimal => return Ok(LpStatus::Solved),
                SimplexStatus::IterationLimit | SimplexStatus::Interrupted => {
                    return Ok(LpStatus::Unfinished);
                }
                SimplexStatus::ObjectiveLimit if objective_limit.is_finite() => {
                    objective_limit = f64::INFINITY;
                    continue;
                }
                SimplexStatus::Infeasible => match self.refute(context)? {
                    Refutation::Proven => {
                        self.safe_bound.bound = f64::INFINITY;
                        return Ok(LpStatus::CutOff);
                    }
                    Refutation::Priced => continue,
                    Refutation::Unconfirmed => {}
                },
                _ => {}
            }
            if std::mem::replace(&mut is_fresh, true) {
                return Ok(LpStatus::Failed);
            }
            log::debug!("an LP ended as {simplex_status:?} without proof; trying a fresh basis");
            self.highs.iter_mut().for_each(|simplex| simplex.highs.forget_basis());
            objective_limit = f64::INFINITY;
        }
    }

    /// The work of a solve, fitted to timings on LPs of about a thousand rows.
    fn work_of(&self, iterations: u64) -> u64 {
        let rows = (self.model.rows.len() + self.cuts.len() + 50) as u64;
        // A wide model spends as much on reading its rows, for the safe bound and the cuts.
        let terms =
            self.rows().take_while(|_| self.model.may_be_priced).map(|row| row.terms().len());
        rows * (600 + 20 * iterations) + 4 * terms.sum::<usize>() as u64
    }

    /// Whether a missing column had a negative reduced cost, and was brought in.
    fn price<P: Problem>(&mut self, context: &mut Context<'_, P>) -> Result<bool> {
        let Some(simplex) = self.highs.as_mut().filter(|own| own.working_set.is_some()) else {
            return Ok(false);
        };
        let (duals, least) = (&self.safe_bound, DUAL_FEASIBILITY / self.scale.factor);
        let score =
            |c: usize| duals.negative_part(c).filter(|&gain| gain > least).map(|gain| -gain);
        let mut count = 0;
        context.measure(Role::Reduction, "pricing", |_| {
            count = simplex.price(score)?;
            Ok(count as u64)
        })?;
        Ok(count > 0)
    }

    pub(super) fn remove_idle_columns<P: Problem>(
        &mut self,
        context: &mut Context<'_, P>,
    ) -> Result<()> {
        let Some(simplex) = self.highs.as_mut().filter(|own| own.working_set.is_some()) else {
            return Ok(());
        };
        self.current = None;
        context.measure(Role::Reduction, "column-removal", |_| {
            Ok(simplex.remove_idle_columns(&self.values, &self.safe_bound)? as u64)
        })
    }

    fn refute<P: Problem>(&mut self, context: &mut Context<'_, P>) -> Result<Refutation> {
        let ray = self.highs.as_mut().and_then(|simplex| simplex.dual_ray()).unwrap_or_default();
        let mut cleared = ray.clone();
        clear_below(&mut cleared, RAY_NOISE * ray.iter().fold(0.0, |most, y| y.abs().max(most)));
        for (ray, sign) in [(&ray, 1.0), (&ray, -1.0), (&cleared, 1.0), (&cleared, -1.0)] {
            let multipliers = || self.rows().zip(ray.iter().map(|y| sign * y));
            let proof = SafeBound::of_ray(self.model, &self.domain, multipliers());
            if proof.bound > 0.0 {
                return Ok(Refutation::Proven);
            }
            let Some(set) = self.highs.as_ref().and_then(|own| own.working_set.as_ref()) else {
                continue;
            };
            let mut held = self.domain.clone();
            set.missing().for_each(|column| held.upper[column] = 0.0);
            if SafeBound::of_ray(self.model, &held, multipliers()).bound > 0.0
                && let Some(simplex) = &mut self.highs
            {
                let mut count = 0;
                context.measure(Role::Reduction, "farkas-pricing", |_| {
                    count = simplex.price_by_ray(&proof, &self.safe_bound)?;
                    Ok(count as u64)
                })?;
                if count > 0 {
                    return Ok(Refutation::Priced);
                }
            }
        }
        // HiGHS has no ray for a row without terms.
        let is_fixed_at_0 = |c: usize| (self.domain.lower[c], self.domain.upper[c]) == (0.0, 0.0);
        let is_empty_and_violated = |row: &Row| {
            (row.lower() > 0.0 || row.upper() < 0.0)
                && row.terms().iter().all(|t| is_fixed_at_0(t.0))
        };
        if self.rows().any(is_empty_and_violated) {
            return Ok(Refutation::Proven);
        }
        let duals = &self.safe_bound;
        let any = self.highs.as_mut().map(|own| own.price(|c| Some(duals.reduced_cost(c))));
        Ok(if any.transpose()? > Some(0) { Refutation::Priced } else { Refutation::Unconfirmed })
    }
}

fn clear_below(multipliers: &mut [f64], least: f64) {
    multipliers.iter_mut().filter(|value| value.abs() < least).for_each(|value| *value = 0.0);
}
