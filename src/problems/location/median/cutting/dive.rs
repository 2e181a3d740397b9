//! The primal heuristic: a dive by a concave penalty, then swaps and a crossover.
//!
//! The method of multipliers goes on from the node's iterate, while each site gets a cost in
//! proportion to `y_j (1 - y_j)`, which grows from batch to batch. All fractional regions so turn
//! integral at once, each in its cheapest direction, and the cardinality row keeps their count.
//! Noise in the costs breaks ties. The crossover then keeps the regions in which the dive has
//! beaten the incumbent.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::super::crossover::crossover;
use super::super::swaps::descend;
use super::super::table::State;
use super::base::{Base, Host};
use super::loading::Batch;
use super::relaxation::{Relaxation, Workspace};
use crate::Result;
use crate::engine::{Context, Role};

/// The concavity starts at this part of a site's profit, ...
const FIRST_CONCAVITY: f64 = 0.002;
/// ... grows by this factor with each batch, ...
const GROWTH: f64 = 1.5;
/// ... and ends at this.
const LAST_CONCAVITY: f64 = 0.3;
/// The noise in a site's cost, as a part of its concavity.
const NOISE: f64 = 0.3;
/// After a dive that has found nothing, the first concavity and the noise are each up to this many
/// times as large, so that the next ends elsewhere.
const VARIATION: f64 = 5.0;
/// After a dive, the bound gets this many times its work, ...
const LEAST_REST: f64 = 1.0;
/// ... and this much more for each dive in a row that has found nothing, ...
const REST_PER_FAILURE: f64 = 1.5;
/// ... up to this.
const MAX_REST: f64 = 5.0;

#[derive(Default)]
pub(super) struct Diver {
    /// The work at which the next dive is due.
    due: u64,
    failures: u32,
}

impl Diver {
    pub(super) fn is_due(&self, workspace: &Workspace<'_>) -> bool {
        self.due <= workspace.work
    }

    /// Whether the last dive has beaten the incumbent, so that another may too.
    pub(super) fn has_improved(&self) -> bool {
        self.failures == 0
    }

    pub(super) fn search<P: Host>(
        &mut self,
        (base, relaxation): (&Base<'_>, &Relaxation),
        workspace: &mut Workspace<'_>,
        context: &mut Context<'_, P>,
    ) -> Result<()> {
        context.measure(Role::Heuristic, "dive", |context| {
            let (work, incumbent) = (workspace.work, context.incumbent_value());
            let end = dive(relaxation.clone(), self.failures > 0, workspace, context);
            let sites = end.model.with_open(end.rounded());
            workspace.work += improve(base, sites, workspace, context);
            let has_improved = context.incumbent_value() < incumbent;
            self.failures = if has_improved { 0 } else { self.failures + 1 };
            let rest = LEAST_REST + REST_PER_FAILURE * f64::from(self.failures);
            self.due =
                workspace.work + (rest.min(MAX_REST) * (workspace.work - work) as f64) as u64;
            Ok(has_improved.into())
        })
    }
}

/// A dive that `is_varied` draws its first concavity and the size of its noise.
fn dive<P: Host>(
    mut relaxation: Relaxation,
    is_varied: bool,
    workspace: &mut Workspace<'_>,
    context: &mut Context<'_, P>,
) -> Relaxation {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(context.next_seed());
    let mut factor = || if is_varied { VARIATION.powf(random.random()) } else { 1.0 };
    let (mut concavity, size) = (FIRST_CONCAVITY * factor(), NOISE * factor());
    let profits = relaxation.pricing.profits.iter();
    let noise: Vec<f64> = profits.map(|own| own * size * random.random_range(-0.5..0.5)).collect();
    while concavity < LAST_CONCAVITY && relaxation.fractional_count() > 0 && !context.should_stop()
    {
        let shifts: Vec<f64> = noise.iter().map(|own| concavity * own).collect();
        let batch = Batch { shifts: &shifts, concavity, ..workspace.batch() };
        relaxation.ascend(batch, workspace);
        concavity *= GROWTH;
    }
    relaxation
}

/// Offers what swaps and the incumbent's better regions make of these free sites of the table.
/// Returns the work.
fn improve<P: Host>(
    base: &Base<'_>,
    mut sites: Vec<u32>,
    workspace: &Workspace<'_>,
    context: &mut Context<'_, P>,
) -> u64 {
    let table = base.table;
    let (_, work) = descend(table, &mut sites, workspace.pool, &|| context.should_stop());
    let mut best = context.incumbent().map_or_else(Vec::new, |best| best.to_vec());
    best.retain(|&site| table.states[site as usize] == State::Free);
    let sites = crossover(table, &sites, &best);
    log::trace!("a dive has ended at {}", table.value(&sites));
    if table.value(&sites) < context.cutoff() {
        context.problem().offer(table, &sites, context);
    }
    work
}
