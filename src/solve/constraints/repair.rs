//! Local search for a tree that meets the restrictions, by edge exchanges.
//!
//! An exchange takes in an edge, and drops that edge of its cycle which leaves the least violation.
//! First the edges are tried in their order of preference, and only a gain is taken. Then they are
//! drawn at random, and an exchange that changes nothing is taken too, to cross a plateau.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::restrictions::Restrictions;
use super::tally::Tally;
use crate::graph::Forest;

/// Violations that differ by less than this count as equal.
const TIE: f64 = 1e-9;
/// An edge with no room at either end seldom helps, so only one in this many is looked at.
const CROWDED_ONE_IN: u32 = 8;

/// A tree under repair. `ends` gives an edge's ends in the graph that it spans.
pub(crate) struct Repair<'r, F> {
    ends: F,
    tally: Tally<'r>,
    forest: Forest,
    is_in_tree: Vec<bool>,
    /// Edges and steps along cycles that were looked at.
    pub(crate) steps: u64,
}

impl<'r, F: Fn(usize) -> (usize, usize)> Repair<'r, F> {
    /// `tree` has all the required edges.
    pub(crate) fn new(restrictions: &'r Restrictions, ends: F, tree: &[usize]) -> Self {
        let mut forest = Forest::new(tree.len() + 1);
        let mut is_in_tree = vec![false; restrictions.ends.len()];
        for &edge in tree {
            forest.link(edge, ends(edge));
            is_in_tree[edge] = true;
        }
        let tally = Tally::new(restrictions, tree);
        Self { ends, tally, forest, is_in_tree, steps: tree.len() as u64 }
    }

    /// Returns a tree that meets the restrictions, in rising order of its edges, or None after
    /// about `max_steps`. Only the edges in `preferred` enter, and its last ones leave first.
    pub(crate) fn run(
        &mut self,
        preferred: &[usize],
        max_steps: u64,
        seed: u64,
        should_stop: impl Fn() -> bool,
    ) -> Option<Vec<usize>> {
        let mut places = vec![usize::MAX; self.is_in_tree.len()];
        preferred.iter().enumerate().for_each(|(place, &edge)| places[edge] = place);
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        for turn in 0.. {
            if self.tally.violation() == 0.0 {
                break;
            }
            if self.steps > max_steps || preferred.is_empty() || turn % 64 == 0 && should_stop() {
                return None;
            }
            self.steps += 1;
            if let Some(&edge) = preferred.get(turn) {
                self.try_to_add(edge, -TIE, |leaving| places[leaving]);
                continue;
            }
            let edge = preferred[random.random_range(0..preferred.len())];
            if !self.is_crowded(edge) || random.random_ratio(1, CROWDED_ONE_IN) {
                let scramble = random.random::<u64>() as usize | 1;
                self.try_to_add(edge, TIE, |leaving| (leaving + 1).wrapping_mul(scramble));
            }
        }
        let tree: Vec<_> = (0..self.is_in_tree.len()).filter(|&e| self.is_in_tree[e]).collect();
        self.tally.restrictions.allows(&tree).then_some(tree)
    }

    fn is_crowded(&self, edge: usize) -> bool {
        let Tally { restrictions, degrees, .. } = &self.tally;
        let is_full = |vertex: usize| {
            let rule = restrictions.degree_rules[vertex];
            degrees[vertex] >= rule.limit || degrees[vertex] == rule.branches_above
        };
        let (u, v) = restrictions.ends[edge];
        self.tally.meets_budgets() && is_full(u) && is_full(v)
    }

    /// Makes the best exchange for `edge` unless it raises the violation by `most_rise` or more.
    /// Of equally good ones it drops the edge with the highest `rank`.
    fn try_to_add(&mut self, edge: usize, most_rise: f64, rank: impl Fn(usize) -> usize) {
        if self.is_in_tree[edge] {
            return;
        }
        let ceiling = self.tally.violation() + most_rise;
        let cycle = self.forest.path((self.ends)(edge)).unwrap_or_default();
        self.steps += cycle.len() as u64;
        self.tally.count(edge, 1);
        let mut best: Option<(f64, usize)> = None;
        for &leaving in cycle.iter().filter(|&&own| !self.tally.restrictions.is_required[own]) {
            let violation = self.tally.violation_without(leaving);
            let is_better = |(least, other): (f64, usize)| {
                violation < least - TIE || violation < least + TIE && rank(leaving) > rank(other)
            };
            if (violation < ceiling || violation == 0.0) && best.is_none_or(is_better) {
                best = Some((violation, leaving));
            }
        }
        let Some((_, leaving)) = best else { return self.tally.count(edge, -1) };
        self.tally.count(leaving, -1);
        self.forest.cut(leaving, (self.ends)(leaving));
        self.forest.link(edge, (self.ends)(edge));
        self.is_in_tree[leaving] = false;
        self.is_in_tree[edge] = true;
    }
}
