//! A good solution and a bound for many facilities in a large network.
//!
//! There a cover of some clients nearly always misses others, so row generation takes long to give
//! any solution. Local search over all clients and an ascent of the LP bound come first, in turns
//! or on two threads.

mod columns;
mod lattice;
mod relocation;
#[cfg(test)]
mod tests;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub(super) use self::lattice::lattice;
use self::relocation::Relocation;
use super::super::coverage::{RowGeneration, slid};
use super::super::instance::Instance;
use super::super::placement::LocationRun;
use super::super::service::Service;
use super::ascent::Ascent;
use super::incumbent::offer;
use crate::Result;
use crate::engine::Role;

/// Below either of these, row generation is quick enough.
const LEAST_CLIENTS: usize = 20_000;
const LEAST_BUDGET: usize = 200;
/// A site is searched as far as the least demand allows, so demands may differ by this factor only.
const DEMAND_RATIO: f64 = 4.0;
/// The first turn of the local search has these many looks at an entry for each client, ...
const FIRST_LOOKS_PER_CLIENT: u64 = 500;
/// ... and a later one these many for each entry of the last LP, which takes about as long.
const LOOKS_PER_ENTRY: u64 = 250;
/// The ascent starts at this part of the first solution's radius.
const FIRST_RADIUS: f64 = 0.75;
/// The local search ends once the ascent has, and it has failed in these many turns.
const PATIENCE: usize = 12;
/// Within this gap the exact search may do better, and one such turn ends it.
const SMALL_GAP: f64 = 0.04;

/// Whether the instance is large, and one in which a client's own vertex is a good site for it.
pub(super) fn applies_to(instance: &Instance<'_>) -> bool {
    let demands = || instance.clients.iter().map(|&client| instance.demands[client]);
    instance.clients.len() >= LEAST_CLIENTS
        && demands().fold(0.0, f64::max) <= DEMAND_RATIO * demands().fold(f64::MAX, f64::min)
        && instance.budget >= LEAST_BUDGET
        && !instance.network.is_one_way()
        && (instance.graph.is_some() || instance.network.metric().is_some())
        && instance.clients.iter().all(|&client| instance.is_site[client])
}

/// Improves the incumbent, which is `best`, and the bound. Returns the new incumbent.
pub(super) fn improve<'i>(
    mut best: Service<'i>,
    rows: &mut RowGeneration<'i>,
    run: &mut LocationRun<'_>,
) -> Result<Service<'i>> {
    let instance = best.instance;
    if best.placed().is_empty() || best.radius() == 0.0 || run.should_stop() {
        return Ok(best);
    }
    let Some(mut search) = Relocation::new(&best, run.settings.seed, &run.limits) else {
        return Ok(best);
    };
    let mut ascent = None;
    let mut work = FIRST_LOOKS_PER_CLIENT * instance.clients.len() as u64;
    let (mut idle, limits) = (0, run.limits.clone());
    while !run.is_proven() && !run.should_stop() {
        let mut entries = None;
        let mut bound = |run: &mut LocationRun<'_>| {
            entries = ascent.as_mut().and_then(|own: &mut Ascent| own.step(rows, &best, run));
        };
        if run.pool.threads() > 1 && !run.settings.deterministic {
            let is_bounded = AtomicBool::new(false);
            std::thread::scope(|scope| {
                scope.spawn(|| {
                    search.search(work, &limits, || false);
                    search.search(u64::MAX, &limits, || is_bounded.load(Relaxed));
                });
                bound(run);
                is_bounded.store(true, Relaxed);
            });
        } else {
            bound(run);
            let turn =
                |run: &mut LocationRun<'_>| search.search(work, &limits, || run.should_stop());
            run.measure((Role::Heuristic, "relocation"), turn, |()| 0);
        }
        idle += 1;
        if let Some(placed) = search.take_best().filter(|_| !run.should_stop())
            && adopt(Service::new(instance, placed), "relocation", &mut best, run)?
        {
            idle = 0;
        }
        work = work.max(entries.unwrap_or(0) as u64 * LOOKS_PER_ENTRY);
        let ascent = ascent.get_or_insert_with(|| Ascent::new(FIRST_RADIUS * best.radius()));
        let is_near = run.bound() > (1.0 - SMALL_GAP) * run.objective();
        if ascent.has_ended() && idle >= if is_near { 1 } else { PATIENCE } {
            break;
        }
    }
    Ok(best)
}

/// Offers a solution if it beats `best`, which it then becomes. Returns whether it did.
fn adopt<'i>(
    mut service: Service<'i>,
    source: &'static str,
    best: &mut Service<'i>,
    run: &mut LocationRun<'_>,
) -> Result<bool> {
    service.fill_farthest(|| run.should_stop());
    // In a large network the check takes long enough to overrun a limit.
    let is_better = service.radius() < best.radius() && !run.should_stop();
    if is_better {
        *best = slid(service);
        offer(best, source, run)?;
    }
    Ok(is_better)
}
