//! A node of the search on counts, and bound propagation for its difference constraints.

use serde::{Deserialize, Serialize};

use super::super::classes::{Classes, Difference};
use super::super::instance::Subproblem;

pub(in super::super) type Counts<'a> = Subproblem<'a, Node, Classes>;

/// The trees whose counts are within these limits.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(in super::super) struct Node {
    pub(in super::super) lower: Vec<i32>,
    pub(in super::super) upper: Vec<i32>,
    /// What branching has decided.
    pub(super) differences: Vec<Difference>,
}

impl Node {
    pub(in super::super) fn root(classes: &Classes) -> Self {
        Self { lower: classes.lower.clone(), upper: classes.upper.clone(), differences: Vec::new() }
    }

    /// The levels at a boundary that the count may or may not reach.
    pub(super) fn open(&self, boundary: usize) -> std::ops::Range<i32> {
        self.lower[boundary] + 1..self.upper[boundary] + 1
    }

    pub(super) fn open_levels(&self) -> usize {
        (0..self.lower.len()).map(|boundary| self.open(boundary).len()).sum()
    }

    pub(super) fn implies(&self, &Difference { from, to, most }: &Difference) -> bool {
        self.upper[to] - self.lower[from] <= most
    }

    /// Narrows the limits until each is met by counts that obey `differences`. False if none do.
    pub(in super::super) fn propagate(
        &mut self,
        differences: impl Iterator<Item = Difference> + Clone,
    ) -> bool {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            let last = self.lower.len() - 1;
            for boundary in 0..last {
                self.lower[boundary + 1] = self.lower[boundary + 1].max(self.lower[boundary]);
                let mirror = last - boundary;
                self.upper[mirror - 1] = self.upper[mirror - 1].min(self.upper[mirror]);
            }
            for Difference { from, to, most } in differences.clone() {
                let upper = self.upper[to].min(self.upper[from] + most);
                let lower = self.lower[from].max(self.lower[to] - most);
                has_changed |= (upper, lower) != (self.upper[to], self.lower[from]);
                (self.upper[to], self.lower[from]) = (upper, lower);
            }
            if self.lower.iter().zip(&self.upper).any(|(lower, upper)| lower > upper) {
                return false;
            }
        }
        true
    }
}
