//! A round of separation: odd sets of clients from a sample of seeds, a selection of those that
//! differ enough, and the lifting of each to a cut on all sites near it.

use std::ops::Range;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::elimination::{Elimination, LEAST_VIOLATION};
use super::odd_set::{OddSet, Pair};
use super::parity_rows::{NEGLIGIBLE, System, near_entries};
use super::relaxation::{Relaxation, Workspace};

/// A cut is dropped after these many batches without a multiplier.
const MAX_IDLE_BATCHES: u32 = 3;
/// One round puts a client into at most these many cuts.
const CUTS_PER_CLIENT: u8 = 3;
/// The seeds are a sample, of such a size that they take this part of the work of a batch, ...
const WORK_FRACTION: f64 = 0.3;
/// ... but at least one in these many sites.
const SPARSEST_SAMPLE: usize = 16;
/// The threads take turns at these many seeds, and the limits are checked as often.
const SEEDS_PER_TURN: usize = 256;
/// A seed, or the lifting of a set, costs about as much as a look at these many entries.
const LOOKS_PER_SET: usize = 3000;

/// Drops the idle cuts, and adds violated ones. Returns how many it has added.
pub(super) fn separate(relaxation: &mut Relaxation, workspace: &mut Workspace<'_>) -> usize {
    relaxation.iterate.cuts.retain(|cut| cut.idle_batches < MAX_IDLE_BATCHES);
    let (pool, limits) = (workspace.pool, &workspace.limits);
    let system = System::new(relaxation, workspace);
    let mut seeds: Vec<usize> = (0..system.site_values.len()).collect();
    seeds.retain(|&site| system.rows_of(site).len() >= 2);
    let (all, allowance) = (seeds.len(), WORK_FRACTION * workspace.batch_work as f64);
    let count = ((allowance / workspace.seed_work) as usize).max(all / SPARSEST_SAMPLE).min(all);
    let mut random = Xoshiro256PlusPlus::seed_from_u64(workspace.batches);
    seeds.retain(|_| random.random_range(0..all) < count);
    let pieces = pool.size_for(LOOKS_PER_SET * seeds.len());
    let results = pool.map(0..pieces, |piece| {
        let mut elimination = Elimination::new(&system);
        let own = seeds.chunks(SEEDS_PER_TURN).skip(piece).step_by(pieces);
        for some in own.take_while(|some| some.len() < SEEDS_PER_TURN || limits.reached().is_none())
        {
            some.iter().for_each(|&seed| elimination.search(seed));
        }
        (elimination.found, elimination.work)
    });
    workspace.work += 4 * relaxation.pricing.size as u64;
    let work = results.iter().map(|result| result.1).sum::<u64>();
    workspace.work += work;
    workspace.seed_work = (work + 1) as f64 / (seeds.len() + 1) as f64;
    let mut found: Vec<_> = results.into_iter().flat_map(|result| result.0).collect();
    found.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then_with(|| a.1.cmp(&b.1)));

    let mut uses = vec![0_u8; relaxation.model.client_count()];
    found.retain(|(_, clients)| {
        let counts = || clients.iter().map(|&client| uses[client as usize]);
        let is_new =
            counts().any(|count| count == 0) && counts().all(|count| count < CUTS_PER_CLIENT);
        if is_new {
            clients.iter().for_each(|&client| uses[client as usize] += 1);
        }
        is_new
    });
    let ranges = pool.ranges(found.len(), LOOKS_PER_SET * found.len());
    let lift_all = |range: Range<usize>| {
        found[range].iter().filter_map(|own| lifted(relaxation, &own.1)).collect::<Vec<_>>()
    };
    let cuts = pool.map(ranges, lift_all).concat();
    let count = cuts.len();
    relaxation.iterate.cuts.extend(cuts);
    count
}

/// The cut on these clients, if it is violated. At each site, it pairs the clients in the order in
/// which they want that site. A site at 0 is lifted in wherever one of a pair would use it.
fn lifted(relaxation: &Relaxation, clients: &[u32]) -> Option<OddSet> {
    let Relaxation { model, iterate, pricing, .. } = relaxation;
    let value = |site: u32| iterate.site_values[site as usize];
    let assignment =
        |entry: usize| f64::from(iterate.assignments[entry]).min(value(model.sites[entry]));
    // Each entry with its site, and with its client's demand for it.
    let mut entries: Vec<(u32, f64, usize)> = Vec::new();
    for client in clients.iter().map(|&client| client as usize) {
        let multiplier = iterate.multipliers[client];
        for entry in near_entries(relaxation, client) {
            let site = model.sites[entry];
            let mut demand = multiplier - model.costs[entry] - pricing.surcharges[entry];
            if value(site) > NEGLIGIBLE {
                demand +=
                    multiplier.max(model.least_scales[client]) * assignment(entry) / value(site);
            }
            entries.push((site, demand, entry));
        }
    }
    entries.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
    let (mut pairs, mut left_side) = (Vec::new(), 0.0);
    for both in entries.chunk_by(|a, b| a.0 == b.0).flat_map(|own| own.chunks_exact(2)) {
        let ((site, demand, a), b) = (both[0], both[1].2);
        let term = assignment(a) + assignment(b) - value(site);
        let is_useful =
            if value(site) > NEGLIGIBLE { term > -NEGLIGIBLE / 20.0 } else { demand > 0.0 };
        if is_useful {
            pairs.push(Pair { site, entries: [a as u32, b as u32] });
            left_side += term;
        }
    }
    let cut =
        OddSet { clients: clients.into(), pairs: pairs.into(), multiplier: 0.0, idle_batches: 0 };
    (left_side > cut.right_side() + LEAST_VIOLATION).then_some(cut)
}
