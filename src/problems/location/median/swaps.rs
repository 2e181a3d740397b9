//! Swap-based local search, in the sparse form of Resende and Werneck ("A fast swap-based local
//! search procedure for location problems", 2007).
//!
//! Opening the site `j` in place of the facility `r` saves `gain(j) - loss(r) + extra(j, r)`, where
//! `extra` corrects for the clients that both concern. Only the sites that are nearer to a client
//! than its second facility come into it, so one pass over those evaluates every swap.

use std::ops::Range;

use super::table::Table;
use crate::solve::{ThreadPool, summed};
use crate::tolerance::rounding_error;

const NONE: u32 = u32::MAX;

/// What it saves, the slot that it empties, and the site that it opens.
type Swap = (f64, usize, usize);

/// How a choice of sites serves the clients.
struct SwapTable<'t> {
    table: &'t Table,
    /// For each vertex, its place in the choice.
    slot_of: Vec<u32>,
    /// A client's place in its list for its nearest and second nearest facility; the list's length
    /// if there is none.
    ranks: Vec<[usize; 2]>,
    /// For each vertex, what opening it would save.
    gains: Vec<f64>,
    /// For each slot, its clients.
    served: Vec<Vec<usize>>,
    total: f64,
}

/// `extra(site, slot)` of one slot, as a sparse vector over the sites.
struct Extras {
    values: Vec<f64>,
    touched: Vec<usize>,
}

/// Improves a choice of free sites. Returns its new value, and the work that was done.
pub(super) fn descend(
    table: &Table,
    sites: &mut [u32],
    pool: &ThreadPool,
    should_stop: &dyn Fn() -> bool,
) -> (f64, u64) {
    let mut swap_table = SwapTable {
        table,
        slot_of: vec![NONE; table.states.len()],
        ranks: vec![[0; 2]; table.lists.len()],
        gains: Vec::new(),
        served: vec![Vec::new(); sites.len()],
        total: 0.0,
    };
    let (size, mut work) = (table.size(), 0);
    loop {
        work += swap_table.evaluate(sites, pool.size_for(size), pool);
        if should_stop() {
            return (swap_table.total, work);
        }
        let mut swaps =
            pool.map(pool.ranges(sites.len(), size), |slots| swap_table.swaps(slots)).concat();
        swaps.sort_by(|a, b| b.0.total_cmp(&a.0));
        let Some(&(saving, slot, site)) = swaps.first() else { return (swap_table.total, work) };
        // Swaps far apart hardly affect each other, so several are tried at once. They stand if
        // together they beat the best one alone.
        let (together, count) = swap_table.combined(sites, &swaps);
        sites.iter().for_each(|&site| swap_table.slot_of[site as usize] = NONE);
        if count > 1 && table.value(&together) < swap_table.total - saving {
            sites.copy_from_slice(&together);
        } else {
            sites[slot] = site as u32;
        }
    }
}

impl SwapTable<'_> {
    /// Looks at every client, on these many threads. Returns the work that this and the swaps take.
    fn evaluate(&mut self, sites: &[u32], threads: usize, pool: &ThreadPool) -> u64 {
        let Self { table, slot_of, ranks, served, .. } = self;
        sites.iter().enumerate().for_each(|(slot, &site)| slot_of[site as usize] = slot as u32);
        let piece = ranks.len().div_ceil(threads).max(1);
        let pieces = ranks.chunks_mut(piece).zip(table.lists.chunks(piece));
        self.gains = summed(pool.map(pieces, |(ranks, lists)| {
            let mut gains = vec![0.0; slot_of.len()];
            for (ranks, list) in ranks.iter_mut().zip(lists) {
                let next = |from: usize| {
                    let rest = list.sites.get(from..).unwrap_or_default();
                    rest.iter()
                        .position(|&site| slot_of[site as usize] != NONE)
                        .map_or(list.sites.len(), |at| from + at)
                };
                let first = next(0);
                *ranks = [first, next(first + 1)];
                let paid = list.cost_at(first);
                list.entries().take(first).for_each(|(site, cost)| gains[site] += paid - cost);
            }
            gains
        }));
        self.gains.resize(slot_of.len(), 0.0);
        served.iter_mut().for_each(Vec::clear);
        let (mut total, mut work) = (0.0, 0);
        for (client, (list, &[first, second])) in table.lists.iter().zip(&*ranks).enumerate() {
            if let Some(&site) = list.sites.get(first) {
                served[slot_of[site as usize] as usize].push(client);
            }
            total += list.cost_at(first);
            work += 4 * second as u64 + 40;
        }
        self.total = total;
        work
    }

    /// For each of these slots, its best swap, if that saves anything.
    fn swaps(&self, slots: Range<usize>) -> Vec<Swap> {
        let closed = self.table.free.iter().filter(|&&site| self.slot_of[site as usize] == NONE);
        let Some(&greediest) = closed.max_by_key(|&&site| self.gains[site as usize].to_bits())
        else {
            return Vec::new();
        };
        let mut extras = Extras { values: vec![0.0; self.slot_of.len()], touched: Vec::new() };
        slots.filter_map(|slot| self.best_swap(slot, greediest as usize, &mut extras)).collect()
    }

    /// The best swap of one slot, if that saves anything. `greediest` has the largest gain, and is
    /// the best of the sites with no extra. `extras` is empty before and after.
    fn best_swap(&self, slot: usize, greediest: usize, extras: &mut Extras) -> Option<Swap> {
        let Self { table, slot_of, ranks, gains, served, total } = self;
        let Extras { values, touched } = extras;
        let mut loss = 0.0;
        for &client in &served[slot] {
            let (list, [first, second]) = (&table.lists[client], ranks[client]);
            let (paid, next) = (list.costs[first], list.cost_at(second));
            loss += next - paid;
            for (site, cost) in list.entries().take(second) {
                if values[site] == 0.0 {
                    touched.push(site);
                }
                values[site] += next - if cost > paid { cost } else { paid };
            }
        }
        let mut best = (gains[greediest], greediest);
        for site in touched.drain(..) {
            let saving = gains[site] + std::mem::take(&mut values[site]);
            if saving > best.0 && slot_of[site] == NONE {
                best = (saving, site);
            }
        }
        // Gain and loss may be far larger than the total, and cancel. A saving within their
        // rounding error, or the total's, may be none, and the search could cycle on it.
        let noise = rounding_error(ranks.len() + 2) * (best.0 + loss + total);
        (best.0 - loss > noise).then_some((best.0 - loss, slot, best.1))
    }

    /// The choice after as many of the swaps as are not next to an earlier one, and their number.
    fn combined(&self, sites: &[u32], swaps: &[Swap]) -> (Vec<u32>, usize) {
        let (mut together, mut count) = (sites.to_vec(), 0);
        let mut is_touched = vec![false; sites.len()];
        for &(_, slot, site) in swaps {
            if !is_touched[slot] && !together.contains(&(site as u32)) {
                together[slot] = site as u32;
                let second =
                    |&client: &usize| self.table.lists[client].sites.get(self.ranks[client][1]);
                for &other in self.served[slot].iter().filter_map(second) {
                    is_touched[self.slot_of[other as usize] as usize] = true;
                }
                count += 1;
            }
        }
        (together, count)
    }
}
