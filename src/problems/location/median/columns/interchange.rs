//! Swap-based local search on columns. Each column in turn takes the place of the facility that it
//! replaces best, if that saves anything (Schubert and Rousseeuw, "Fast and eager k-medoids
//! clustering", 2021). No client pays more than its cap here, so a result may be worth more.

use super::tiles::{Column, Lanes, WIDTH, greater, lanes, lesser, total};
use crate::solve::vectorised;

/// A saving below this part of the terms that give it may be a rounding error.
const LEAST_SAVING: f64 = 1e-5;
/// The same for the value, which is summed in double precision.
const LEAST_FALL: f64 = 1e-10;
/// The work of one tile of a candidate, and of one facility of a block that is assigned anew.
const TILE_WORK: u64 = 8;
/// The limits are checked after this much work.
const WORK_PER_CHECK: u64 = 2_000_000;
const NONE: u32 = u32::MAX;

pub(super) struct Interchange<'c> {
    columns: &'c [Column],
    caps: &'c [Lanes],
    /// For each slot, its column.
    pub(super) chosen: Vec<usize>,
    blocks: Vec<Served<'c>>,
    /// What the clients pay.
    pub(super) value: f64,
    /// For each slot, what its clients lose if it closes.
    losses: Vec<f64>,
    /// A tournament tree of the slots, whose entry 1 is that of the least loss.
    weakest: Vec<u32>,
    /// For each slot, how much of its loss a candidate makes up. It is empty between candidates.
    extras: Vec<Lanes>,
    is_touched: Vec<bool>,
    touched: Vec<u32>,
    pub(super) work: u64,
}

/// How a block is served.
#[derive(Clone, Default)]
struct Served<'c> {
    /// What each client pays at its nearest and its second nearest facility.
    first: Lanes,
    second: Lanes,
    slots: Lanes<u32>,
    /// The facilities that reach the block. The first `server_count` serve some client.
    reaching: Vec<(u32, &'c Lanes)>,
    server_count: usize,
}

impl<'c> Interchange<'c> {
    pub(super) fn new(columns: &'c [Column], caps: &'c [Lanes], chosen: Vec<usize>) -> Self {
        let mut blocks = vec![Served::default(); caps.len()];
        for (&column, slot) in chosen.iter().zip(0..) {
            columns[column].tiles().for_each(|(at, costs)| blocks[at].reaching.push((slot, costs)));
        }
        let count = chosen.len();
        let mut search = Self {
            columns,
            caps,
            chosen,
            blocks,
            value: 0.0,
            losses: vec![0.0; count],
            weakest: (0..count as u32).chain(0..count as u32).collect(),
            extras: vec![[0.0; WIDTH]; count],
            is_touched: vec![false; count],
            touched: Vec::new(),
            work: 0,
        };
        (0..caps.len()).for_each(|block| search.assign(block));
        (1..count).rev().for_each(|node| search.play(node));
        search
    }

    /// Swaps until no column saves anything.
    pub(super) fn descend(&mut self, should_stop: impl Fn() -> bool) {
        let count = self.columns.len();
        // Neighbours in the order would give many small swaps, and far jumps would miss the cache.
        let is_coprime = |&step: &usize| greatest_divisor(step, count) == 1;
        let step = (count / self.chosen.len() / 2 + 1..).find(is_coprime).unwrap_or(1);
        let (mut candidate, mut idle, mut next_check) = (0, 0, 0);
        while idle < count {
            if self.work >= next_check {
                if should_stop() {
                    return;
                }
                next_check = self.work + WORK_PER_CHECK;
            }
            (candidate, idle) = ((candidate + step) % count, idle + 1);
            let has_saved = vectorised(
                #[inline(always)]
                || self.try_swap(candidate),
            );
            if has_saved {
                idle = 0;
            }
        }
    }

    /// Makes a column's best swap if that lowers the value. Sums of many equal terms drift in
    /// single precision, so a saving that they promise may be none.
    #[inline(always)]
    fn try_swap(&mut self, candidate: usize) -> bool {
        let Some(slot) = self.best_slot(candidate) else { return false };
        let before = self.value;
        // The second swap takes the first back.
        for column in [candidate, self.chosen[slot]] {
            self.swap(slot, column);
            if self.value < before - LEAST_FALL * (before + 1.0) {
                return true;
            }
        }
        false
    }

    /// The slot that a column takes over with the largest saving, if there is a saving.
    #[inline(always)]
    fn best_slot(&mut self, candidate: usize) -> Option<usize> {
        let (column, mut gains) = (&self.columns[candidate], [0.0; WIDTH]);
        for (block, costs) in column.tiles() {
            let Served { first, second, slots, reaching, server_count } = &self.blocks[block];
            gains = lanes(|lane| gains[lane] + greater(first[lane] - costs[lane], 0.0));
            let made_up: Lanes =
                lanes(|lane| greater(second[lane] - greater(costs[lane], first[lane]), 0.0));
            for &(slot, _) in &reaching[..*server_count] {
                let extras = &mut self.extras[slot as usize];
                let own: Lanes =
                    lanes(|lane| if slots[lane] == slot { made_up[lane] } else { 0.0 });
                *extras = lanes(|lane| extras[lane] + own[lane]);
                if !std::mem::replace(&mut self.is_touched[slot as usize], true) {
                    self.touched.push(slot);
                }
            }
        }
        self.work += TILE_WORK * column.blocks.len() as u64 + 50;
        let weakest = self.weakest[1] as usize;
        let mut best = (self.losses[weakest], weakest);
        while let Some(slot) = self.touched.pop() {
            let slot = slot as usize;
            self.is_touched[slot] = false;
            best = lesser(
                (self.losses[slot] - total(std::mem::take(&mut self.extras[slot])), slot),
                best,
            );
        }
        let (gain, (loss, slot)) = (total(gains), best);
        // Costs are multiples of what a client pays on average.
        (gain - loss > LEAST_SAVING * (gain + self.losses[slot] + 1.0)).then_some(slot)
    }

    #[inline(always)]
    fn swap(&mut self, slot: usize, candidate: usize) {
        let old = &self.columns[std::mem::replace(&mut self.chosen[slot], candidate)];
        let new = &self.columns[candidate];
        for (block, _) in old.tiles() {
            self.blocks[block].reaching.retain(|own| own.0 != slot as u32);
        }
        for (block, costs) in new.tiles() {
            self.blocks[block].reaching.push((slot as u32, costs));
        }
        let mut changed = [&old.blocks[..], &new.blocks].concat();
        changed.sort();
        changed.dedup();
        for &block in &changed {
            self.assign(block as usize);
        }
        let reaching = changed.iter().flat_map(|&block| &self.blocks[block as usize].reaching);
        for slot in reaching.map(|own| own.0).chain([slot as u32]) {
            if !std::mem::replace(&mut self.is_touched[slot as usize], true) {
                self.touched.push(slot);
            }
        }
        while let Some(slot) = self.touched.pop() {
            self.is_touched[slot as usize] = false;
            let leaf = self.chosen.len() + slot as usize;
            (1..=leaf.ilog2()).for_each(|level| self.play(leaf >> level));
            self.work += 2 * u64::from(leaf.ilog2());
        }
    }

    /// Gives a node of the tournament the weaker of its children's slots.
    #[inline]
    fn play(&mut self, node: usize) {
        let (a, b) = (self.weakest[2 * node], self.weakest[2 * node + 1]);
        self.weakest[node] = if self.losses[b as usize] < self.losses[a as usize] { b } else { a };
    }

    /// Assigns a block's clients anew, and corrects the losses.
    #[inline(always)]
    fn assign(&mut self, block: usize) {
        let served = &mut self.blocks[block];
        served.book(&mut self.losses, -1.0);
        let (mut first, mut second, mut slots) =
            (self.caps[block], self.caps[block], [NONE; WIDTH]);
        for &(slot, costs) in &served.reaching {
            slots = lanes(|lane| if costs[lane] < first[lane] { slot } else { slots[lane] });
            second = lanes(|lane| lesser(second[lane], greater(costs[lane], first[lane])));
            first = lanes(|lane| lesser(costs[lane], first[lane]));
        }
        self.value += total(first) - total(served.first);
        (served.first, served.second, served.slots) = (first, second, slots);
        served.server_count = 0;
        for at in 0..served.reaching.len() {
            if slots.contains(&served.reaching[at].0) {
                served.reaching.swap(at, served.server_count);
                served.server_count += 1;
            }
        }
        served.book(&mut self.losses, 1.0);
        self.work += TILE_WORK * (served.reaching.len() as u64 + 6);
    }
}

impl Served<'_> {
    /// Adds a multiple of what each client would lose to the loss of its facility.
    #[inline(always)]
    fn book(&self, losses: &mut [f64], factor: f64) {
        let rises: Lanes = lanes(|lane| self.second[lane] - self.first[lane]);
        if self.slots == [self.slots[0]; WIDTH]
            && let Some(loss) = losses.get_mut(self.slots[0] as usize)
        {
            *loss += factor * total(rises);
            return;
        }
        for (slot, rise) in self.slots.into_iter().zip(rises) {
            if let Some(loss) = losses.get_mut(slot as usize) {
                *loss += factor * f64::from(rise);
            }
        }
    }
}

fn greatest_divisor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { greatest_divisor(b, a % b) }
}
