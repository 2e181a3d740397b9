//! A model with an iterate and its bound, which are kept in step.

use std::fmt;
use std::sync::Arc;

use super::super::table::{State, falling};
use super::ascent::run_batch;
use super::loading::{Batch, Core};
use super::model::Model;
use super::pricing::Pricing;
use super::warm_start::{Iterate, WarmStart};
use crate::engine::Limits;
use crate::solve::ThreadPool;

/// A site's value counts as fractional from this far off 0 and 1.
const FRACTIONAL: f64 = 0.1;
/// These many steps cost a few times as much as loading the core and pricing all sites.
const STEPS: usize = 24;
/// `ρ_i / λ_i`. More moves the multipliers faster, and less the sites' values.
const PENALTY: f64 = 0.02;

#[derive(Clone, Default)]
pub(super) struct Relaxation {
    pub(super) model: Arc<Model>,
    pub(super) iterate: Iterate,
    pub(super) pricing: Pricing,
    /// A guess at the value of the LP, which no multipliers can beat.
    pub(super) estimate: f64,
}

/// What a relaxation is worked on with.
pub(super) struct Workspace<'w> {
    pub(super) pool: &'w ThreadPool,
    pub(super) limits: Limits,
    pub(super) work: u64,
    pub(super) batches: u64,
    /// The work of the last batch, and that of the last separation for each of its seeds.
    pub(super) batch_work: u64,
    pub(super) seed_work: f64,
    core: Core,
}

impl<'w> Workspace<'w> {
    pub(super) fn new(pool: &'w ThreadPool, limits: Limits) -> Self {
        Self {
            pool,
            limits,
            work: 0,
            batches: 0,
            batch_work: 0,
            seed_work: 1.0,
            core: Core::default(),
        }
    }

    /// The batch that raises the bound.
    pub(super) fn batch(&mut self) -> Batch<'static> {
        self.batches += 1;
        Batch { steps: STEPS, penalty: PENALTY, shifts: &[], concavity: 0.0, seed: self.batches }
    }
}

impl Relaxation {
    pub(super) fn new(model: Model, start: &WarmStart, pool: &ThreadPool) -> Self {
        let (mut iterate, mut pricing) = (start.iterate_in(&model), Pricing::default());
        pricing.update(&model, &mut iterate, pool);
        Self { model: Arc::new(model), iterate, estimate: pricing.bound, pricing }
    }

    pub(super) fn warm_start(&self) -> WarmStart {
        WarmStart::new(&self.iterate, &self.model)
    }

    /// Runs a batch, and evaluates the bound.
    pub(super) fn ascend(&mut self, batch: Batch<'_>, workspace: &mut Workspace<'_>) {
        let (Self { model, iterate, pricing, .. }, pool) = (&mut *self, workspace.pool);
        let (estimate, work) = run_batch(
            &mut workspace.core,
            (model, pricing),
            iterate,
            batch,
            (pool, &workspace.limits),
        );
        pricing.update(model, iterate, pool);
        workspace.batch_work = work + 4 * pricing.size as u64;
        workspace.work += workspace.batch_work;
        self.estimate = estimate;
    }

    /// The model with the sites in the `states` that fixing has given them, and without the entries
    /// that no solution below the cutoff uses. None if there is no such solution.
    pub(super) fn reduced_model(&self, states: &[State], cutoff: f64) -> Option<Model> {
        let Self { model, iterate, pricing, .. } = self;
        model.restricted(states, model.fallbacks.iter().copied().enumerate(), |client, entry| {
            let penalty = pricing.serving_penalty(model, entry, iterate.multipliers[client]);
            pricing.bound + penalty < cutoff || states[model.sites[entry] as usize] == State::Open
        })
    }

    pub(super) fn is_fractional(&self, site: usize) -> bool {
        (FRACTIONAL..1.0 - FRACTIONAL).contains(&self.iterate.site_values[site])
    }

    pub(super) fn fractional_count(&self) -> usize {
        (0..self.model.site_count()).filter(|&site| self.is_fractional(site)).count()
    }

    /// Whether the point is a solution, up to rounding, with a value below the cutoff.
    pub(super) fn is_integral_below(&self, cutoff: f64) -> bool {
        let (model, is_open) = (&self.model, |site: usize| self.iterate.site_values[site] > 0.5);
        self.fractional_count() == 0
            && (0..model.site_count()).filter(|&site| is_open(site)).count() <= model.budget
            && model.value(is_open) < cutoff
    }

    /// The sites of the highest values: as many as the budget allows, or with opening costs as the
    /// values add up to.
    pub(super) fn rounded(&self) -> Vec<u32> {
        let (model, values) = (&self.model, &self.iterate.site_values);
        let mut count = model.budget;
        if model.has_opening_costs {
            count = count.min(values.iter().sum::<f64>().round() as usize);
        }
        let mut sites: Vec<u32> = (0..model.site_count() as u32).collect();
        if count < sites.len() {
            sites.select_nth_unstable_by(count, |&a, &b| falling(values, a, b));
            sites.truncate(count);
        }
        sites
    }
}

impl fmt::Display for Relaxation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "bound {:.2}, estimate {:.2}, {} sites, {} fractional, {} entries, {} cuts",
            self.pricing.bound,
            self.estimate,
            self.model.site_count(),
            self.fractional_count(),
            self.model.sites.len(),
            self.iterate.cuts.len()
        )
    }
}
