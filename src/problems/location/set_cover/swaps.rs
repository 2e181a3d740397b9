//! Row-weighting local search for a cover of a given size (after Gao, Yao, Weise and Li, 2015).
//!
//! Each step takes an uncovered row, and makes the swap that brings in a column for it and leaves
//! the least weight uncovered. Rows that stay uncovered gain weight, which drives the search out of
//! local optima, and a column that has just moved is tabu for a few steps.

use std::sync::Arc;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::sets::Sets;

/// A step looks at these many of a row's columns at most. Among more, many are nearly alike.
const SAMPLE: usize = 100;

#[derive(Clone)]
pub(super) struct WeightingSearch {
    /// The columns of each row.
    rows: Arc<Sets>,
    /// The column in each slot of the cover.
    slots: Vec<u32>,
    weights: Vec<i64>,
    /// For each row, how many slots cover it, and the exclusive or of their numbers.
    coverers: Vec<(u32, u32)>,
    /// For each row, the entry of `weight_sums` that its weight counts in: `UNCOVERED`, `SHARED`,
    /// or that of the only slot that covers it.
    owners: Vec<u32>,
    weight_sums: Vec<i64>,
    uncovered: Vec<u32>,
    /// For each column, the step before which it may not come or go.
    tabu_until: Vec<u64>,
    step: u64,
    random: Xoshiro256PlusPlus,
}

const UNCOVERED: usize = 0;
const SHARED: usize = 1;
const FIRST_SLOT: usize = 2;

impl WeightingSearch {
    /// Starts from the best column for each group of rows, and fills the other slots greedily.
    /// `size` must be at least 1, and every row must have a column.
    pub(super) fn new(columns: &Sets, size: usize, groups: &[Vec<u32>], seed: u64) -> Self {
        let count = columns.universe();
        let mut swaps = Self {
            rows: Arc::new(columns.transposed()),
            slots: Vec::new(),
            weights: vec![1; count],
            coverers: vec![(0, 0); count],
            owners: vec![UNCOVERED as u32; count],
            weight_sums: vec![0; FIRST_SLOT + size],
            uncovered: (0..count as u32).collect(),
            tabu_until: vec![0; columns.len()],
            step: 0,
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
        };
        swaps.weight_sums[UNCOVERED] = count as i64;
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
        self.toggle(columns, self.slots.len() - 1, 1);
    }

    /// Counts a slot's column in or out.
    fn toggle(&mut self, columns: &Sets, slot: usize, change: i32) {
        for &row in columns.get(self.slots[slot] as usize) {
            let (count, slots) = &mut self.coverers[row as usize];
            (*count, *slots) = (count.wrapping_add_signed(change), *slots ^ slot as u32);
            let owner = if *count == 1 {
                FIRST_SLOT + *slots as usize
            } else {
                (*count as usize).min(SHARED)
            };
            let old = std::mem::replace(&mut self.owners[row as usize], owner as u32);
            self.weight_sums[old as usize] -= self.weights[row as usize];
            self.weight_sums[owner] += self.weights[row as usize];
            self.uncovered.extend((owner == UNCOVERED).then_some(row));
        }
        if change > 0 {
            self.uncovered.retain(|&row| self.coverers[row as usize].0 == 0);
        }
    }

    /// A copy that will go another way.
    pub(super) fn fork(&mut self) -> Self {
        Self { random: Xoshiro256PlusPlus::from_rng(&mut self.random), ..self.clone() }
    }

    /// Goes on for about `work` looks at an entry, and returns the columns if they cover all rows.
    pub(super) fn search(&mut self, columns: &Sets, work: u64) -> Option<&[u32]> {
        let (mut spent, mut covered) = (0, vec![0; self.weight_sums.len()]);
        while !self.uncovered.is_empty() {
            if spent >= work {
                return None;
            }
            self.step += 1;
            spent += self.slots.len() as u64;
            if let Some((slot, column)) = self.best_swap(columns, &mut covered, &mut spent) {
                self.toggle(columns, slot, -1);
                let old = std::mem::replace(&mut self.slots[slot], column);
                self.toggle(columns, slot, 1);
                self.tabu_until[old as usize] = self.step + self.random.random_range(2..5);
                self.tabu_until[column as usize] = self.step + 2;
            }
            self.uncovered.iter().for_each(|&row| self.weights[row as usize] += 1);
            self.weight_sums[UNCOVERED] += self.uncovered.len() as i64;
        }
        Some(&self.slots)
    }

    /// `covered` is all zero before and after. In between, it has the weight that a column covers
    /// for each owner.
    fn best_swap(
        &mut self,
        columns: &Sets,
        covered: &mut [i64],
        spent: &mut u64,
    ) -> Option<(usize, u32)> {
        let is_allowed = |column: u32| self.tabu_until[column as usize] <= self.step;
        let loss = |slot: usize| self.weight_sums[FIRST_SLOT + slot];
        let allowed_slots = (0..self.slots.len()).filter(|&slot| is_allowed(self.slots[slot]));
        let cheapest =
            allowed_slots.min_by_key(|&s| (loss(s), self.tabu_until[self.slots[s] as usize]))?;
        let row = self.uncovered[self.random.random_range(0..self.uncovered.len())];
        let candidates = self.rows.get(row as usize);
        let stride = candidates.len().div_ceil(SAMPLE);
        let first = self.random.random_range(0..stride);
        let (mut best, mut best_key) = (None, (i64::MAX, 0));
        for &column in
            candidates[first..].iter().step_by(stride).filter(|&&column| is_allowed(column))
        {
            let rows = columns.get(column as usize);
            for &row in rows {
                covered[self.owners[row as usize] as usize] += self.weights[row as usize];
            }
            *spent += rows.len() as u64 + 4;
            let gain = std::mem::take(&mut covered[UNCOVERED]);
            covered[SHARED] = 0;
            let mut exit = (loss(cheapest), cheapest);
            let mut consider = |owner: usize| {
                let weight = std::mem::take(&mut covered[owner]);
                if weight > 0
                    && self.weight_sums[owner] - weight < exit.0
                    && is_allowed(self.slots[owner - FIRST_SLOT])
                {
                    exit = (self.weight_sums[owner] - weight, owner - FIRST_SLOT);
                }
            };
            if self.slots.len() < rows.len() {
                (FIRST_SLOT..FIRST_SLOT + self.slots.len()).for_each(&mut consider);
            } else {
                rows.iter().for_each(|&row| consider(self.owners[row as usize] as usize));
            }
            let key = (exit.0 - gain, self.tabu_until[column as usize]);
            if key < best_key {
                (best, best_key) = (Some((exit.1, column)), key);
            }
        }
        best
    }
}
