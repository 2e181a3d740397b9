//! Greedy adding and substitution (Church and ReVelle, 1974).
//!
//! The greedy pass favours the columns that a relaxation uses. Then each open column in turn is
//! swapped for the best other one if that loses nothing. With equal demands most such swaps gain
//! nothing either, and a column that has left stays out for a while, so the search crosses plateaus.

use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;
use rand::{Rng, RngExt};

use super::super::set_cover::Sets;
use super::residual::Residual;

/// The greedy pass ranks a column by its gain times the sum of this and its value.
const GREEDY_FLOOR: f64 = 0.3;
/// A column that has left stays out for fewer than these many passes.
const TABU_PASSES: u64 = 3;
/// The search ends after about these many passes with no gain, or one in a large matrix ...
const PATIENCE: u64 = 10;
/// ... which is one where those would take more work than this.
const MUCH_WORK: u64 = 2_000_000;
/// A gain below this part of all demand may be a rounding error.
const LEAST_GAIN: f64 = 1e-12;
const OPEN: u64 = u64::MAX;

pub(super) struct SwapSearch<'r> {
    residual: &'r Residual,
    /// For each row, its columns.
    rows: Sets,
    open: Vec<u32>,
    /// For each row, the number of open columns that cover it.
    counts: Vec<u32>,
    /// For each column, the missed demand that it would cover.
    gains: Vec<f64>,
    /// For each column, the turn from which it may open.
    tabu_until: Vec<u64>,
    /// For each column, its part of the demand that the leaving column alone covers. Else 0.
    regained: Vec<f64>,
    neighbours: Vec<u32>,
    missed: f64,
    pub(super) work: u64,
}

impl<'r> SwapSearch<'r> {
    pub(super) fn new(residual: &'r Residual) -> Self {
        let columns = residual.columns.len();
        Self {
            residual,
            rows: residual.columns.transposed(),
            open: Vec::new(),
            counts: vec![0; residual.demands.len()],
            gains: residual.covered_demands().collect(),
            tabu_until: vec![0; columns],
            regained: vec![0.0; columns],
            neighbours: Vec::new(),
            missed: residual.demands.iter().sum(),
            work: 3 * residual.columns.size() as u64,
        }
    }

    /// At most `p` columns, and about the demand that they miss. Each column has one of `values`.
    pub(super) fn run(
        &mut self,
        p: usize,
        values: &[f64],
        random: &mut impl Rng,
        mut should_stop: impl FnMut() -> bool,
    ) -> (Vec<u32>, f64) {
        let (least_gain, size) = (LEAST_GAIN * self.missed, self.residual.columns.size() as u64);
        let patience = (PATIENCE * size).min(MUCH_WORK + size);
        self.fill(p, values);
        let (mut best, mut deadline) = ((self.open.clone(), self.missed), self.work + patience);
        let mut turn = 0;
        while self.work < deadline && best.1 > least_gain && !should_stop() {
            let mut outsider = self.most_gainful();
            for place in 0..self.open.len() {
                turn += 1;
                let leaving = self.open[place];
                let Some(entering) = self.replacement(leaving, outsider, turn, random) else {
                    continue;
                };
                self.change(leaving, false);
                self.change(entering, true);
                self.open[place] = entering;
                self.tabu_until[leaving as usize] =
                    turn + self.open.len() as u64 * random.random_range(0..TABU_PASSES);
                if Some(entering) == outsider {
                    outsider = self.most_gainful();
                }
            }
            if self.missed < best.1 - least_gain {
                (best, deadline) = ((self.open.clone(), self.missed), self.work + patience);
            }
        }
        (best.0, best.1 + self.residual.missed)
    }

    /// A column's score only falls, so it is recomputed when it is at the top.
    fn fill(&mut self, p: usize, values: &[f64]) {
        let score = |gains: &[f64], column: u32| {
            OrderedFloat(gains[column as usize] * (values[column as usize] + GREEDY_FLOOR))
        };
        let columns = 0..self.gains.len() as u32;
        let mut queue: BinaryHeap<_> = columns.map(|at| (score(&self.gains, at), at)).collect();
        while self.open.len() < p
            && let Some((last, column)) = queue.pop()
        {
            let now = score(&self.gains, column);
            if now < last {
                queue.push((now, column));
            } else {
                self.change(column, true);
                self.open.push(column);
            }
            self.work += 50;
        }
    }

    /// Opens or closes a column.
    fn change(&mut self, column: u32, opens: bool) {
        self.tabu_until[column as usize] = if opens { OPEN } else { 0 };
        for &row in self.residual.columns.get(column as usize) {
            let count = &mut self.counts[row as usize];
            *count = if opens { *count + 1 } else { *count - 1 };
            if *count == u32::from(opens) {
                let (demand, columns) =
                    (self.residual.demands[row as usize], self.rows.get(row as usize));
                let more_missed = if opens { -demand } else { demand };
                self.missed += more_missed;
                columns.iter().for_each(|&other| self.gains[other as usize] += more_missed);
                self.work += columns.len() as u64;
            }
        }
    }

    fn most_gainful(&mut self) -> Option<u32> {
        self.work += self.gains.len() as u64 + 1;
        (0..self.gains.len() as u32).max_by_key(|&at| OrderedFloat(self.gains[at as usize]))
    }

    /// The best column to open in place of `leaving`, if it loses nothing. It shares a row with
    /// that one, or is the `outsider`.
    fn replacement(
        &mut self,
        leaving: u32,
        outsider: Option<u32>,
        turn: u64,
        random: &mut impl Rng,
    ) -> Option<u32> {
        let own = self.residual.columns.get(leaving as usize);
        for &row in own.iter().filter(|&&row| self.counts[row as usize] == 1) {
            let (demand, columns) =
                (self.residual.demands[row as usize], self.rows.get(row as usize));
            for &column in columns {
                let regained = &mut self.regained[column as usize];
                if *regained == 0.0 {
                    self.neighbours.push(column);
                }
                *regained += demand;
            }
            self.work += columns.len() as u64;
        }
        self.work += 50;
        let (mut best, mut most) = (None, self.regained[leaving as usize]);
        for column in self.neighbours.drain(..).chain(outsider) {
            let at = column as usize;
            let gain = self.gains[at] + std::mem::take(&mut self.regained[at]);
            if gain >= most
                && self.tabu_until[at] <= turn
                && (gain > most || best.is_none() || random.random())
            {
                (best, most) = (Some(column), gain);
            }
        }
        best
    }
}
