//! The end of column generation: each client's list of its nearest sites among those that are left.

use super::super::augmented::Iterate;
use super::super::nearest::capacity;
use super::super::payments::{EXACT_ENTRIES, payment_limits};
use super::super::table::{BYTES_PER_ENTRY, List};
use super::ascent::PENALTY;
use super::master::Master;
use super::oracle::{Oracle, in_parts};
use super::tiles::{ExactTile, Lanes, WIDTH, lanes};
use crate::engine::Limits;
use crate::solve::ThreadPool;

/// A list ends at one of these multiples of its multiplier, or where its client's payments do.
const STRETCHES: [f64; 8] = [1.2, 1.45, 1.75, 2.2, 3.0, 5.0, 20.0, f64::INFINITY];
/// Beyond this one, the lists may have no more than [`EXACT_ENTRIES`].
const AMPLE_STRETCH: f64 = 1.75;
/// The lists' size is estimated from these many sites.
const SAMPLED_SITES: usize = 96;

/// What the stage with lists starts from.
pub(in super::super) struct WarmStart {
    /// The sites that a better solution than the incumbent may use.
    pub(in super::super) free: Vec<u32>,
    /// Of those sites, for each client.
    pub(in super::super) lists: Vec<List>,
    pub(in super::super) iterate: Iterate,
}

/// Lists the free sites, given the `gap` from the best bound to the cutoff. None if they are too
/// many, or a limit is reached.
pub(super) fn warm_start(master: &mut Master<'_>, gap: f64) -> Option<WarmStart> {
    // The tiles take as much as the lists, and each worker copies those.
    let room = capacity(&master.limits, 2 * BYTES_PER_ENTRY) / (master.pool.threads() + 1);
    let ceilings = master.oracle.blocks().ceilings.clone();
    if size(master, &list_ends(master, STRETCHES[0], &ceilings))? > room {
        return None;
    }
    let (instance, blocks) = (master.instance, master.oracle.blocks());
    let mut multipliers = vec![0.0; instance.vertex_count()];
    let pairs = blocks.clients.iter().zip(master.best_multipliers.as_flattened());
    pairs.for_each(|(&client, &multiplier)| multipliers[client as usize] = multiplier);
    let payments = payment_limits(instance, &multipliers, gap, master.pool, &master.limits);
    let mut highest = blocks.gather(|client| payments[client]);
    let pairs = highest.as_flattened_mut().iter_mut().zip(ceilings.as_flattened());
    pairs.for_each(|(own, &ceiling)| *own = own.min(ceiling));
    let mut ends = list_ends(master, STRETCHES[0], &highest);
    for &stretch in &STRETCHES[1..] {
        let longer = list_ends(master, stretch, &highest);
        let most = if stretch > AMPLE_STRETCH { EXACT_ENTRIES.min(room) } else { room };
        if ends == highest || size(master, &longer)? > most {
            break;
        }
        ends = longer;
    }
    master.stock.columns.clear();
    let oracle = (&mut *master.oracle as &mut dyn Oracle, &master.free[..]);
    let mut lists = lists_below(&ends, oracle, master.pool, &master.limits)?;
    let limits = highest.as_flattened().iter().zip(ceilings.as_flattened());
    for (list, (&highest, &ceiling)) in lists.iter_mut().zip(limits) {
        if list.fallback >= highest {
            list.fallback = ceiling;
        }
    }
    let mut lists: Vec<_> = master.oracle.blocks().clients.iter().zip(lists).collect();
    lists.sort_unstable_by_key(|&(&client, _)| client);
    let lists = lists.into_iter().map(|(_, list)| list).collect();
    Some(WarmStart { free: master.free.clone(), lists, iterate: iterate(master, &multipliers) })
}

/// Where the method stands, given the multipliers by vertex.
fn iterate(master: &Master<'_>, multipliers: &[f64]) -> Iterate {
    let mut site_values = vec![0.0; multipliers.len()];
    let support = master.ascent.support().filter(|&(site, _)| master.is_free[site as usize]);
    support.for_each(|(site, value)| site_values[site as usize] = value);
    Iterate {
        multipliers: master.instance.clients.iter().map(|&client| multipliers[client]).collect(),
        site_values,
        cardinality_multiplier: master.ascent.cardinality_multiplier * master.unit,
        penalty: PENALTY.into(),
        least_scale: master.least_scale,
    }
}

/// This multiple of each multiplier's scale, up to the `highest` costs.
fn list_ends(master: &Master<'_>, stretch: f64, highest: &[Lanes<f64>]) -> Vec<Lanes<f64>> {
    let blocks = master.best_multipliers.iter().zip(&master.oracle.blocks().demands).zip(highest);
    let ends = |((multipliers, demands), highest): ((&Lanes<f64>, &Lanes<f64>), &Lanes<f64>)| {
        let scale = |lane: usize| multipliers[lane].max(master.least_scale * demands[lane]);
        lanes(|lane| highest[lane].min(stretch * scale(lane)))
    };
    blocks.map(ends).collect()
}

/// About how many entries lists with these ends would have.
fn size(master: &mut Master<'_>, ends: &[Lanes<f64>]) -> Option<usize> {
    let stride = master.free.len().div_ceil(SAMPLED_SITES).max(1);
    let (sample, mut count): (Vec<u32>, _) =
        (master.free.iter().copied().step_by(stride).collect(), 0);
    master.oracle.set_limits(ends);
    master.oracle.columns(&sample, &master.limits, &mut |_, tiles| {
        for ExactTile { block, costs } in tiles {
            count +=
                costs.iter().zip(&ends[*block as usize]).filter(|(cost, end)| cost < end).count();
        }
        true
    })?;
    Some(count * stride)
}

/// For each client in the order of the blocks, those of the `sites` that cost it less than its
/// fallback. None if a limit is reached.
fn lists_below(
    fallbacks: &[Lanes<f64>],
    (oracle, sites): (&mut dyn Oracle, &[u32]),
    pool: &ThreadPool,
    limits: &Limits,
) -> Option<Vec<List>> {
    oracle.set_limits(fallbacks);
    let (columns, _) = in_parts(sites, pool, |part, columns: &mut Vec<(u32, Vec<ExactTile>)>| {
        oracle.columns(part, limits, &mut |site, tiles| {
            columns.push((site, tiles.to_vec()));
            true
        })
    })?;
    let (mut rows, mut size) = (vec![Vec::new(); fallbacks.len()], 0);
    for (site, tiles) in &columns {
        tiles.iter().for_each(|tile| rows[tile.block as usize].push((*site, &tile.costs)));
        size += WIDTH * tiles.len();
    }
    let parts = pool.map(pool.ranges(rows.len(), 10 * size), |range| {
        let (mut lists, mut entries) = (Vec::new(), Vec::new());
        for (tiles, fallbacks) in rows[range.clone()].iter().zip(&fallbacks[range]) {
            limits.reached().is_none().then_some(())?;
            for (lane, &fallback) in fallbacks.iter().enumerate() {
                let near = tiles.iter().filter(|(_, costs)| costs[lane] < fallback);
                entries.clear();
                entries.extend(near.map(|&(site, costs)| (site, costs[lane])));
                entries.sort_unstable_by_key(|&(_, cost)| cost.to_bits());
                let (sites, costs) = entries.iter().copied().unzip();
                lists.push(List { sites, costs, fallback });
            }
        }
        Some(lists)
    });
    Some(parts.into_iter().collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
}
