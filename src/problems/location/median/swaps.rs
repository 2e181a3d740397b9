//! Swap-based local search, in the sparse form of Resende and Werneck ("A fast swap-based local
//! search procedure for location problems", 2007).
//!
//! Opening the site `j` in place of the facility `r` saves `gain(j) - loss(r) + extra(j, r)`, where
//! `extra` corrects for the clients that both concern. Only the sites that are nearer to a client
//! than its second facility come into it, so one pass over those evaluates every swap.
//!
//! Opening costs come off the gain and the loss. A facility may then also be added or dropped.

use std::ops::Range;

use super::table::{Table, falling};
use crate::solve::{ThreadPool, summed};
use crate::tolerance::rounding_error;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Move {
    saving: f64,
    /// The facility that it closes, or near which it adds one.
    slot: usize,
    change: Change,
}

#[derive(Clone, Copy)]
enum Change {
    Swap(u32),
    /// A swap for a site that shares no client with the facility.
    Relocate(u32),
    Add(u32),
    Drop,
}

impl Move {
    /// A dropped facility leaves [`NONE`] in its slot.
    fn apply(self, sites: &mut Vec<u32>) {
        match self.change {
            Change::Swap(site) | Change::Relocate(site) => sites[self.slot] = site,
            Change::Add(site) => sites.push(site),
            Change::Drop => sites[self.slot] = NONE,
        }
    }
}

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
    /// For each slot, its clients. The last slot is empty: it is for a facility that is added.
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
    sites: &mut Vec<u32>,
    pool: &ThreadPool,
    should_stop: &dyn Fn() -> bool,
) -> (f64, u64) {
    let mut swap_table = SwapTable {
        table,
        slot_of: vec![NONE; table.states.len()],
        ranks: vec![[0; 2]; table.lists.len()],
        gains: Vec::new(),
        served: Vec::new(),
        total: 0.0,
    };
    let (size, mut work) = (table.size(), 0);
    loop {
        work += swap_table.evaluate(sites, pool.size_for(size), pool);
        if should_stop() {
            return (swap_table.total, work);
        }
        let slots = pool.ranges(sites.len() + 1, size);
        let (moves, losses): (Vec<_>, Vec<_>) =
            pool.map(slots, |slots| swap_table.moves(sites, slots)).into_iter().unzip();
        let mut moves = moves.concat();
        moves.extend(swap_table.relocations(sites, &losses.concat()));
        moves.sort_by(|a, b| b.saving.total_cmp(&a.saving));
        let Some(&best) = moves.first() else { return (swap_table.total, work) };
        // Moves far apart hardly affect each other, so several are tried at once. They stand if
        // together they beat the best one alone, and else the better quarter of them is tried.
        let moves = swap_table.independent(sites, &moves);
        sites.iter().for_each(|&site| swap_table.slot_of[site as usize] = NONE);
        let counts = std::iter::successors(Some(moves.len()), |count| Some(count / 4));
        let mut trials =
            counts.take_while(|&count| count > 1).map(|count| after(sites, &moves[..count]));
        let together = trials.find(|own| table.value(own) < swap_table.total - best.saving);
        *sites = together.unwrap_or_else(|| after(sites, &[best]));
    }
}

/// The choice after these moves.
fn after(sites: &[u32], moves: &[Move]) -> Vec<u32> {
    let mut sites = sites.to_vec();
    moves.iter().for_each(|own| own.apply(&mut sites));
    sites.retain(|&site| site != NONE);
    sites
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
        table.free.iter().for_each(|&site| self.gains[site as usize] -= table.opening_cost(site));
        served.iter_mut().for_each(Vec::clear);
        served.resize_with(sites.len() + 1, Vec::new);
        let (mut total, mut work) = (0.0, 0);
        for (client, (list, &[first, second])) in table.lists.iter().zip(&*ranks).enumerate() {
            if let Some(&site) = list.sites.get(first) {
                served[slot_of[site as usize] as usize].push(client);
            }
            total += list.cost_at(first);
            work += 4 * second as u64 + 40;
        }
        self.total = total + table.opening_total(sites);
        work
    }

    /// For each of these slots, its best move among the sites near its clients if that saves
    /// anything, and the loss of its facility.
    fn moves(&self, sites: &[u32], slots: Range<usize>) -> (Vec<Move>, Vec<f64>) {
        let mut extras = Extras { values: vec![0.0; self.slot_of.len()], touched: Vec::new() };
        let (mut moves, mut losses) = (Vec::new(), Vec::new());
        for slot in slots {
            let loss = self.loss(slot, &mut extras);
            moves.extend(self.best_move(sites, (slot, loss), &mut extras));
            losses.push(loss);
        }
        (moves, losses)
    }

    /// The closed sites that have the largest gain for each client that gains by them, the largest
    /// first. So no two of them gain from the same client.
    fn greediest_sites(&self) -> Vec<u32> {
        let order = |&a: &u32, &b: &u32| falling(&self.gains, a, b);
        let mut is_beaten = vec![false; self.slot_of.len()];
        for (list, &[first, _]) in self.table.lists.iter().zip(&self.ranks) {
            let nearer = list.sites[..first].iter().copied();
            let best = nearer.clone().min_by(order);
            nearer.for_each(|site| is_beaten[site as usize] |= Some(site) != best);
        }
        let is_left =
            |&site: &u32| !is_beaten[site as usize] && self.slot_of[site as usize] == NONE;
        let mut sites: Vec<u32> = self.table.free.iter().copied().filter(is_left).collect();
        sites.sort_unstable_by(order);
        sites
    }

    /// Pairs the greediest sites with the facilities of the least losses, as far as that saves
    /// anything. The greediest may also be added.
    fn relocations(&self, sites: &[u32], losses: &[f64]) -> Vec<Move> {
        let (table, greediest) = (self.table, self.greediest_sites());
        let net_loss = |slot: usize| losses[slot] - table.opening_cost(sites[slot]);
        let mut slots: Vec<usize> = (0..sites.len()).collect();
        slots.sort_by(|&a, &b| net_loss(a).total_cmp(&net_loss(b)));
        let relocation = |(&site, slot): (&u32, usize)| {
            let gain = self.gains[site as usize];
            let own = Move { saving: gain - net_loss(slot), slot, change: Change::Relocate(site) };
            self.is_real(own.saving, gain.abs() + losses[slot]).then_some(own)
        };
        let add = |&site: &u32| Move {
            saving: self.gains[site as usize],
            slot: sites.len(),
            change: Change::Add(site),
        };
        let can_add = table.opening_costs.is_some() && sites.len() < table.budget;
        let addition =
            greediest.first().map(add).filter(|own| can_add && self.is_real(own.saving, 0.0));
        greediest.iter().zip(slots).filter_map(relocation).chain(addition).collect()
    }

    /// The best move of a slot with this loss, if that saves anything. It empties `extras`.
    fn best_move(
        &self,
        sites: &[u32],
        (slot, loss): (usize, f64),
        extras: &mut Extras,
    ) -> Option<Move> {
        let Self { table, slot_of, gains, .. } = self;
        let can_add = table.opening_costs.is_some() && sites.len() < table.budget;
        let add =
            |site: usize| Move { saving: gains[site], slot, change: Change::Add(site as u32) };
        let &facility = sites.get(slot)?;
        let mut swap: Option<(f64, usize)> = None;
        let mut addition: Option<Move> = None;
        for site in extras.touched.drain(..) {
            let gain = gains[site] + std::mem::take(&mut extras.values[site]);
            if slot_of[site] != NONE {
                continue;
            }
            if swap.is_none_or(|(best, _)| gain > best) {
                swap = Some((gain, site));
            }
            if can_add && addition.is_none_or(|best| gains[site] > best.saving) {
                addition = Some(add(site));
            }
        }
        let refund = table.opening_cost(facility);
        let closing = |gain: f64, change| {
            let saving = gain + refund - loss;
            self.is_real(saving, gain.abs() + loss).then_some(Move { saving, slot, change })
        };
        let moves = [
            swap.and_then(|(gain, site)| closing(gain, Change::Swap(site as u32))),
            closing(0.0, Change::Drop),
            addition.filter(|add| self.is_real(add.saving, 0.0)),
        ];
        moves.into_iter().flatten().max_by(|a, b| a.saving.total_cmp(&b.saving))
    }

    /// What the clients of a slot lose if its facility closes. It also fills in `extras`.
    fn loss(&self, slot: usize, Extras { values, touched }: &mut Extras) -> f64 {
        let mut loss = 0.0;
        for &client in &self.served[slot] {
            let (list, [first, second]) = (&self.table.lists[client], self.ranks[client]);
            let (paid, next) = (list.costs[first], list.cost_at(second));
            loss += next - paid;
            for (site, cost) in list.entries().take(second) {
                if values[site] == 0.0 {
                    touched.push(site);
                }
                values[site] += next - if cost > paid { cost } else { paid };
            }
        }
        loss
    }

    /// Gain and loss may be far larger than the total, and cancel. A saving within the rounding
    /// error of their `size`, or of the total, may be none, and the search could cycle on it.
    fn is_real(&self, saving: f64, size: f64) -> bool {
        saving > rounding_error(self.ranks.len() + 2) * (size + self.total)
    }

    /// As many of the moves as are not next to an earlier one.
    fn independent(&self, sites: &[u32], moves: &[Move]) -> Vec<Move> {
        let (mut taken, mut size) = (Vec::new(), sites.len());
        let (mut is_touched, mut is_gone) =
            (vec![false; self.served.len()], vec![false; self.served.len()]);
        let mut is_opened = vec![false; self.slot_of.len()];
        for &own in moves {
            let opened = match own.change {
                Change::Add(_) if size == self.table.budget => continue,
                Change::Swap(site) | Change::Relocate(site) | Change::Add(site) => {
                    Some(site as usize)
                }
                Change::Drop => None,
            };
            let second =
                |&client: &usize| self.table.lists[client].sites.get(self.ranks[client][1]);
            let seconds = self.served[own.slot].iter().filter_map(second);
            let seconds = seconds.map(|&site| self.slot_of[site as usize] as usize);
            if is_touched[own.slot]
                || opened.is_some_and(|site| is_opened[site])
                || seconds.clone().any(|slot| is_gone[slot])
            {
                continue;
            }
            opened.into_iter().for_each(|site| is_opened[site] = true);
            seconds.chain([own.slot]).for_each(|slot| is_touched[slot] = true);
            is_gone[own.slot] = matches!(own.change, Change::Relocate(_) | Change::Drop);
            size += usize::from(matches!(own.change, Change::Add(_)));
            taken.push(own);
        }
        taken
    }
}
