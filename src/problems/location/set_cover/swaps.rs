//! Row-weighting local search for a cover of a given size (after Gao, Yao, Weise and Li, 2015).
//!
//! Each step takes an uncovered row, and makes the swap that brings in a column for it and leaves
//! the least weight uncovered. One row that stays uncovered gains weight, which drives the search out of
//! local optima, and a column that has just moved is tabu for a few steps. At first a swap is valued
//! from its column's rows. A search that goes on for long builds a table of [`Overlaps`] for that.

use std::sync::Arc;

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::blocks::{LANES, per_lane};
use super::overlaps::{Overlaps, Weights};
use super::sets::Sets;

/// Without the table, a step looks at these many of a row's columns at most. Among more, many are
/// nearly alike.
const SAMPLE: usize = 100;
/// A step seeks the slot that is missed least among these many, which take turns.
const SLOTS_PER_STEP: usize = 512;
/// The table has at most these many entries, ...
const MOST_OVERLAPS: usize = 1 << 24;
/// ... and is built after the work of these many passes over the matrix, times its columns over its rows,
/// which is about what building it takes.
const PASSES_BEFORE_TABLE: usize = 40;
/// None is built if that work is more than this, as no limit interrupts the building.
const LONGEST_DELAY: usize = 400_000_000;
/// With fewer rows to a column than this, it saves nothing.
const DENSE_COLUMN: usize = 16;
/// The slots near a row are sought in these many of its columns, at these many rows of each.
const NEAR_SAMPLE: (usize, usize) = (4, 12);
/// All weights are halved when they sum to this, far below where a score overflows.
const MOST_WEIGHT: i64 = 1 << 28;

#[derive(Clone)]
pub(super) struct WeightingSearch {
    /// The columns of each row.
    rows: Arc<Sets>,
    /// The column in each slot of the cover.
    slots: Vec<u32>,
    weights: Vec<i32>,
    total_weight: i64,
    /// For each row, how many slots cover it, and the exclusive or of their numbers.
    coverers: Vec<(u32, u32)>,
    /// For each row, the entry of `weight_sums` that its weight counts in: `UNCOVERED`, `SHARED`,
    /// or that of the only slot that covers it.
    owners: Vec<u32>,
    weight_sums: Vec<i32>,
    overlaps: Option<Overlaps>,
    uncovered: Vec<u32>,
    /// For each row that is uncovered, its place in that list.
    places: Vec<u32>,
    /// For each column, the step before which it may not come or go.
    tabu_until: Vec<u64>,
    /// For each owner, a number that is zero between two steps.
    scratch: Vec<i32>,
    near: Vec<usize>,
    step: u64,
    work: u64,
    random: Xoshiro256PlusPlus,
}

const UNCOVERED: usize = 0;
const SHARED: usize = 1;
const FIRST_SLOT: usize = 2;

/// The change of the uncovered weight, and among equals the older column first.
type Score = (i32, u64);

impl WeightingSearch {
    /// Starts from the best column for each group of rows, and fills the other slots greedily.
    /// `size` must be at least 1, and every row must have a column.
    pub(super) fn new(columns: &Sets, size: usize, groups: &[Vec<u32>], seed: u64) -> Self {
        let count = columns.universe();
        let mut swaps = Self {
            rows: Arc::new(columns.transposed()),
            slots: Vec::new(),
            weights: vec![1; count],
            total_weight: count as i64,
            coverers: vec![(0, 0); count],
            owners: vec![UNCOVERED as u32; count],
            weight_sums: vec![0; FIRST_SLOT + size],
            overlaps: None,
            uncovered: (0..count as u32).collect(),
            places: (0..count as u32).collect(),
            tabu_until: vec![0; columns.len()],
            scratch: vec![0; FIRST_SLOT + size],
            near: Vec::new(),
            step: 0,
            work: 0,
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
        };
        swaps.weight_sums[UNCOVERED] = count as i32;
        let mut hits = vec![0_u32; columns.len()];
        for group in groups.iter().take(size) {
            let touched = || group.iter().flat_map(|&row| swaps.rows.get(row as usize));
            touched().for_each(|&column| hits[column as usize] += 1);
            let best = touched().copied().max_by_key(|&column| hits[column as usize]);
            touched().for_each(|&column| hits[column as usize] = 0);
            best.into_iter().for_each(|column| swaps.open(columns, column));
        }
        while swaps.slots.len() < size
            && let Some(&row) = swaps.uncovered.first()
        {
            let gain = |&column: &u32| {
                let rows = columns.get(column as usize).iter();
                rows.filter(|&&row| swaps.coverers[row as usize].0 == 0).count()
            };
            let Some(best) = swaps.rows.get(row as usize).iter().copied().max_by_key(gain) else {
                break;
            };
            swaps.open(columns, best);
        }
        swaps
    }

    fn open(&mut self, columns: &Sets, column: u32) {
        self.slots.push(column);
        self.count(columns.get(column as usize), self.slots.len() - 1, 1);
        self.update_owners(columns.get(column as usize));
    }

    /// Counts a slot in or out at these rows.
    fn count(&mut self, rows: &[u32], slot: usize, change: i32) {
        for &row in rows {
            let (count, slots) = &mut self.coverers[row as usize];
            (*count, *slots) = (count.wrapping_add_signed(change), *slots ^ slot as u32);
        }
        self.work += 2 * rows.len() as u64;
    }

    fn update_owners(&mut self, rows: &[u32]) {
        for &row in rows {
            let (count, slots) = self.coverers[row as usize];
            let owner =
                if count == 1 { FIRST_SLOT + slots as usize } else { (count as usize).min(SHARED) };
            let old = self.owners[row as usize] as usize;
            if old == owner {
                continue;
            }
            let weight = self.weights[row as usize];
            self.credit(row, -weight);
            self.owners[row as usize] = owner as u32;
            self.credit(row, weight);
            if owner == UNCOVERED {
                self.places[row as usize] = self.uncovered.len() as u32;
                self.uncovered.push(row);
            } else if old == UNCOVERED {
                let place = self.places[row as usize];
                self.places[self.uncovered[self.uncovered.len() - 1] as usize] = place;
                self.uncovered.swap_remove(place as usize);
            }
        }
    }

    /// Adds weight to a row's owner.
    #[inline]
    fn credit(&mut self, row: u32, weight: i32) {
        let owner = self.owners[row as usize] as usize;
        self.weight_sums[owner] += weight;
        if let Some(overlaps) = self.overlaps.as_mut().filter(|_| owner != SHARED) {
            self.work += overlaps.add(owner, row, weight) as u64;
        }
    }

    /// Computes the sums and the table from the weights.
    fn recount(&mut self) {
        self.weight_sums.fill(0);
        self.overlaps.iter_mut().for_each(Overlaps::clear);
        (0..self.weights.len()).for_each(|row| self.credit(row as u32, self.weights[row]));
        self.total_weight = self.weights.iter().map(|&weight| i64::from(weight)).sum();
    }

    /// A copy that will go another way.
    pub(super) fn fork(&mut self) -> Self {
        Self { random: Xoshiro256PlusPlus::from_rng(&mut self.random), ..self.clone() }
    }

    /// Goes on for about `work` looks at an entry, and returns the columns if they cover all rows.
    pub(super) fn search(&mut self, columns: &Sets, work: u64) -> Option<&[u32]> {
        let (end, entries) =
            (self.work.saturating_add(work), self.weight_sums.len() * columns.len());
        let ratio = columns.len().div_ceil(self.weights.len().max(1));
        let delay = (PASSES_BEFORE_TABLE * columns.size()).saturating_mul(ratio);
        let is_worth = columns.size() > DENSE_COLUMN * columns.len();
        let fits = entries <= MOST_OVERLAPS && delay <= LONGEST_DELAY;
        let table_from = if is_worth && fits { (delay + entries) as u64 } else { u64::MAX };
        while !self.uncovered.is_empty() {
            if self.work >= end {
                return None;
            }
            if self.overlaps.is_none() && self.work > table_from {
                self.overlaps = Some(Overlaps::new(columns, self.weight_sums.len()));
                self.recount();
            }
            if self.total_weight > MOST_WEIGHT {
                self.weights.iter_mut().for_each(|weight| *weight = (*weight + 1) / 2);
                self.recount();
            }
            self.step(columns);
        }
        Some(&self.slots)
    }

    fn step(&mut self, columns: &Sets) {
        self.step += 1;
        let row = self.uncovered[self.random.random_range(0..self.uncovered.len())];
        let swap = self.cheapest_slot().and_then(|cheapest| match self.overlaps {
            Some(_) => self.best_swap_in_table(columns, row, cheapest),
            None => self.best_swap(columns, row, cheapest),
        });
        if let Some((slot, column)) = swap {
            let old = std::mem::replace(&mut self.slots[slot], column);
            let (old_rows, rows) = (columns.get(old as usize), columns.get(column as usize));
            self.count(old_rows, slot, -1);
            self.count(rows, slot, 1);
            self.update_owners(old_rows);
            self.update_owners(rows);
            self.tabu_until[old as usize] = self.step + self.random.random_range(2..5);
            self.tabu_until[column as usize] = self.step + 2;
        }
        if let Some(&row) = self.uncovered.choose(&mut self.random) {
            self.weights[row as usize] += 1;
            self.total_weight += 1;
            self.credit(row, 1);
        }
    }

    fn is_allowed(&self, column: u32) -> bool {
        self.tabu_until[column as usize] <= self.step
    }

    /// The slot that may go and alone covers the least weight.
    fn cheapest_slot(&mut self) -> Option<usize> {
        let first = self.step as usize % self.slots.len().div_ceil(SLOTS_PER_STEP) * SLOTS_PER_STEP;
        let end = self.slots.len().min(first + SLOTS_PER_STEP);
        self.work += (end - first) as u64 / 2 + 20;
        let (mut best, mut best_score) = (None, (i32::MAX, 0));
        for (slot, &loss) in (first..).zip(&self.weight_sums[FIRST_SLOT + first..FIRST_SLOT + end])
        {
            if loss <= best_score.0 {
                let score = (loss, self.tabu_until[self.slots[slot] as usize]);
                if score < best_score && score.1 <= self.step {
                    (best, best_score) = (Some(slot), score);
                }
            }
        }
        best
    }

    /// The best slot and column for a row. While a column is valued, `scratch` has the weight that
    /// it covers for each owner.
    fn best_swap(&mut self, columns: &Sets, row: u32, cheapest: usize) -> Option<(usize, u32)> {
        let mut covered = std::mem::take(&mut self.scratch);
        let candidates = self.rows.get(row as usize);
        let stride = candidates.len().div_ceil(SAMPLE);
        let first = self.random.random_range(0..stride);
        let (mut best, mut best_score): (_, Score) = (None, (i32::MAX, 0));
        for &column in candidates[first..].iter().step_by(stride) {
            if !self.is_allowed(column) {
                continue;
            }
            let rows = columns.get(column as usize);
            for &row in rows {
                covered[self.owners[row as usize] as usize] += self.weights[row as usize];
            }
            self.work += rows.len() as u64 + 4;
            let gain = std::mem::take(&mut covered[UNCOVERED]);
            covered[SHARED] = 0;
            let mut exit = (self.weight_sums[FIRST_SLOT + cheapest], cheapest);
            let mut consider = |owner: usize| {
                let weight = std::mem::take(&mut covered[owner]);
                if weight > 0
                    && self.weight_sums[owner] - weight < exit.0
                    && self.is_allowed(self.slots[owner - FIRST_SLOT])
                {
                    exit = (self.weight_sums[owner] - weight, owner - FIRST_SLOT);
                }
            };
            if self.slots.len() < rows.len() {
                (FIRST_SLOT..FIRST_SLOT + self.slots.len()).for_each(&mut consider);
            } else {
                rows.iter().for_each(|&row| consider(self.owners[row as usize] as usize));
            }
            let score = (exit.0 - gain, self.tabu_until[column as usize]);
            if score < best_score {
                (best, best_score) = (Some((exit.1, column)), score);
            }
        }
        self.scratch = covered;
        best
    }

    /// Lists as `near` the cheapest slot, and those that own rows of a few of a row's columns.
    fn find_near_owners(&mut self, columns: &Sets, row: u32, cheapest: usize) {
        let (mut near, candidates) = (std::mem::take(&mut self.near), self.rows.get(row as usize));
        near.clear();
        near.extend([UNCOVERED, SHARED, FIRST_SLOT + cheapest]);
        near.iter().for_each(|&owner| self.scratch[owner] = 1);
        let stride = candidates.len().div_ceil(NEAR_SAMPLE.0);
        for &column in candidates[self.random.random_range(0..stride)..].iter().step_by(stride) {
            let rows = columns.get(column as usize);
            for &row in rows.iter().step_by(rows.len().div_ceil(NEAR_SAMPLE.1)) {
                let owner = self.owners[row as usize] as usize;
                if std::mem::replace(&mut self.scratch[owner], 1) == 0 {
                    near.push(owner);
                }
            }
        }
        near.iter().for_each(|&owner| self.scratch[owner] = 0);
        near.retain(|&owner| {
            owner >= FIRST_SLOT && self.is_allowed(self.slots[owner - FIRST_SLOT])
        });
        self.near = near;
    }

    fn best_swap_in_table(
        &mut self,
        columns: &Sets,
        row: u32,
        cheapest: usize,
    ) -> Option<(usize, u32)> {
        self.find_near_owners(columns, row, cheapest);
        let overlaps = self.overlaps.as_ref()?;
        let ((blocks, masks), gains) = (overlaps.rows.of(row), overlaps.of(UNCOVERED));
        self.work += (2 * blocks.len() * self.near.len()) as u64 + 100;
        let (mut best, mut best_score): (_, Score) = (None, (i32::MAX - 1, 0));
        for &owner in &self.near {
            let (loss, saved) = (self.weight_sums[owner], overlaps.of(owner));
            for (&block, mask) in blocks.iter().zip(masks) {
                let (saved, gains) = (saved[block as usize], gains[block as usize]);
                let sums: Weights =
                    per_lane(|lane| saved[lane].wrapping_add(gains[lane]) & mask[lane]);
                // The row's own weight makes the sum of each of its columns positive.
                let needed = loss.saturating_sub(best_score.0).max(1);
                if !sums.iter().fold(false, |any, &sum| any | (sum >= needed)) {
                    continue;
                }
                for lane in (0..LANES).filter(|&lane| sums[lane] >= needed) {
                    let column = overlaps.rows.columns[block as usize * LANES + lane];
                    let score = (loss - sums[lane], self.tabu_until[column as usize]);
                    if score < best_score && self.is_allowed(column) {
                        (best, best_score) = (Some((owner - FIRST_SLOT, column)), score);
                    }
                }
            }
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::testing::seeded;

    #[test]
    fn the_table_follows_the_swaps() {
        let (random, mut columns) = (&mut seeded(0), Sets::new(200));
        (0..150).for_each(|_| columns.push((0..200).filter(|_| random.random_bool(0.2))));
        let mut swaps = WeightingSearch::new(&columns, 5, &[], 0);
        assert!(swaps.search(&columns, 2_000_000).is_none());
        let overlaps = swaps.overlaps.as_ref().unwrap();
        for owner in (0..swaps.weight_sums.len()).filter(|&owner| owner != SHARED) {
            for (&column, &known) in
                overlaps.rows.columns.iter().zip(overlaps.of(owner).as_flattened())
            {
                let rows = columns.get(column as usize).iter().map(|&row| row as usize);
                let owned = rows.filter(|&row| swaps.owners[row] as usize == owner);
                assert_eq!(known, owned.map(|row| swaps.weights[row]).sum::<i32>());
            }
        }
    }
}
