//! Local search: close one facility and open another, for as long as that saves anything.
//!
//! What a swap saves is the new site's gain, less the old one's loss, plus a correction for the
//! clients that both concern (Resende and Werneck). Only the sites that are nearer to a client than
//! its second facility come into it, so one pass over those prices every swap.

use super::table::Table;

/// A saving below this part of the total may be rounding error, and could lead round in circles.
const NOISE: f64 = 1e-12;
const NONE: u32 = u32::MAX;

/// A client's place in its list for its nearest and second nearest facility; the list's length if
/// there is none.
type Ranks = [usize; 2];

/// Improves a choice of free sites. Returns what it is then worth, and the work that was done.
pub(super) fn descend(
    table: &Table,
    sites: &mut [u32],
    should_stop: &dyn Fn() -> bool,
) -> (f64, u64) {
    let mut slot_of = vec![NONE; table.states.len()];
    sites.iter().enumerate().for_each(|(slot, &site)| slot_of[site as usize] = slot as u32);
    let mut ranks: Vec<Ranks> = vec![[0; 2]; table.lists.len()];
    let (mut gains, mut corrections) = (vec![0.0; slot_of.len()], vec![0.0; slot_of.len()]);
    let (mut served, mut work) = (vec![Vec::new(); sites.len()], 0);
    let mut is_touched = vec![false; sites.len()];
    let mut touched = Vec::new();
    loop {
        gains.fill(0.0);
        served.iter_mut().for_each(Vec::clear);
        let mut total = 0.0;
        for (client, list) in table.lists.iter().enumerate() {
            let next = |from: usize| {
                let rest = list.sites.get(from..).unwrap_or_default();
                rest.iter()
                    .position(|&site| slot_of[site as usize] != NONE)
                    .map_or(list.sites.len(), |at| from + at)
            };
            let first = next(0);
            ranks[client] = [first, next(first + 1)];
            let paid = list.costs.get(first).copied().unwrap_or(list.fallback);
            list.entries().take(first).for_each(|(site, cost)| gains[site] += paid - cost);
            if let Some(&site) = list.sites.get(first) {
                served[slot_of[site as usize] as usize].push(client);
            }
            total += paid;
            work += 3 * ranks[client][1] as u64 + 10;
        }
        if should_stop() {
            return (total, work);
        }
        let closed = table.free.iter().filter(|&&site| slot_of[site as usize] == NONE);
        let Some(&greediest) = closed.max_by_key(|&&site| gains[site as usize].to_bits()) else {
            return (total, work);
        };
        let mut swaps = Vec::new();
        for (slot, clients) in served.iter().enumerate() {
            let mut loss = 0.0;
            for &client in clients {
                let (list, [first, second]) = (&table.lists[client], ranks[client]);
                let (paid, next) =
                    (list.costs[first], list.costs.get(second).copied().unwrap_or(list.fallback));
                loss += next - paid;
                for (site, cost) in list.entries().take(second) {
                    if corrections[site] == 0.0 {
                        touched.push(site);
                    }
                    corrections[site] += next - if cost > paid { cost } else { paid };
                }
            }
            let mut best = (gains[greediest as usize], greediest as usize);
            for site in touched.drain(..) {
                let saving = gains[site] + std::mem::take(&mut corrections[site]);
                if saving > best.0 && slot_of[site] == NONE {
                    best = (saving, site);
                }
            }
            if best.0 - loss > NOISE * total {
                swaps.push((best.0 - loss, slot, best.1));
            }
        }
        swaps.sort_by(|a, b| b.0.total_cmp(&a.0));
        let Some(&(saving, ..)) = swaps.first() else { return (total, work) };
        // Swaps far apart hardly affect each other, so several are tried at once. They stand if
        // together they beat the best one alone.
        let mut together = sites.to_vec();
        is_touched.fill(false);
        let mut count = 0;
        for &(_, slot, site) in &swaps {
            let neighbours = || {
                served[slot]
                    .iter()
                    .filter_map(|&client| table.lists[client].sites.get(ranks[client][1]))
            };
            if !is_touched[slot] && !together.contains(&(site as u32)) {
                together[slot] = site as u32;
                neighbours().for_each(|&other| is_touched[slot_of[other as usize] as usize] = true);
                count += 1;
            }
        }
        sites.iter().for_each(|&site| slot_of[site as usize] = NONE);
        if count > 1 && table.value(&together) < total - saving {
            sites.copy_from_slice(&together);
        } else {
            sites[swaps[0].1] = swaps[0].2 as u32;
        }
        sites.iter().enumerate().for_each(|(slot, &site)| slot_of[site as usize] = slot as u32);
    }
}
