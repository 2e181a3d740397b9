//! The method for any coefficients: a search on the tree's counts, bounded by minimum cuts.
//!
//! The rank of a run of classes limits the difference of two counts, and the cheapest counts under
//! such limits are a minimum cut ([`closure`]). Matroid intersection then builds a tree with those
//! counts, or finds a set of classes that lacks the rank for them ([`intersection`]). The runs
//! outside that set need more edges ([`shortfall`]), and the search branches on which gets one.

mod bounder;
mod branching;
mod chain;
mod closure;
mod intersection;
mod preflow;
mod shortfall;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use self::bounder::MinCut;
use self::branching::Runs;
use super::classes::{Classes, Difference};
use super::instance::{Instance, Posed};
use crate::engine::Toolkit;

pub(super) type Counts<'a> = Posed<'a, Node, Classes>;

/// The trees whose counts are within these limits.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Node {
    lower: Vec<i32>,
    upper: Vec<i32>,
    /// What branching has decided.
    differences: Vec<Difference>,
}

impl<'a> Counts<'a> {
    pub(super) fn new(instance: &'a Instance, classes: Classes) -> Self {
        let (lower, upper) = (classes.lower.clone(), classes.upper.clone());
        Self { instance, root: Node { lower, upper, differences: Vec::new() }, data: classes }
    }

    pub(super) fn toolkit(&'a self) -> Toolkit<'a, Self, MinCut<'a>> {
        Toolkit::new(MinCut::new(self.instance, &self.data), Runs)
    }
}

impl Node {
    /// The levels at a boundary that the count may or may not reach.
    fn open(&self, boundary: usize) -> std::ops::Range<i32> {
        self.lower[boundary] + 1..self.upper[boundary] + 1
    }

    fn open_levels(&self) -> usize {
        (0..self.lower.len()).map(|boundary| self.open(boundary).len()).sum()
    }

    fn implies(&self, &Difference { from, to, most }: &Difference) -> bool {
        self.upper[to] - self.lower[from] <= most
    }

    /// Narrows the limits until each is met by counts that obey `differences`. False if none do.
    fn propagate(&mut self, differences: impl Iterator<Item = Difference> + Clone) -> bool {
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
