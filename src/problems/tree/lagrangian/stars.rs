//! The limit on the branch vertices, by Lagrangian decomposition.
//!
//! Each vertex chooses a copy `z` of its own edges: `t` of them, or up to its room `r` if it is one
//! of the `B` that branch. The rows `x_e ≤ z_ve` get multipliers `π`. A vertex then takes its
//! largest multipliers, and those `B` branch that gain most by it. At the best `π` this is the
//! bound of the LP with all degree-subset cuts.

use std::ops::Range;

pub(super) struct Star {
    pub(super) vertex: usize,
    /// Where the multipliers of its edges lie.
    pub(super) slots: Range<usize>,
    threshold: usize,
    room: usize,
    /// Where its edges lie in the ranking, the largest multiplier first.
    ranked: Range<usize>,
    /// What branching adds to its sum.
    pub(super) gain: f64,
    pub(super) branches: bool,
    /// How many edges of the tree it has beyond its threshold.
    pub(super) excess: usize,
}

impl Star {
    pub(super) fn new(vertex: usize, slots: Range<usize>, threshold: u32, room: u32) -> Self {
        let (threshold, room) = (threshold as usize, room as usize);
        Self { vertex, slots, threshold, room, ranked: 0..0, gain: 0.0, branches: false, excess: 0 }
    }

    pub(super) fn may_branch(&self) -> bool {
        self.room > self.threshold
    }
}

#[derive(Default)]
pub(super) struct Stars {
    pub(super) all: Vec<Star>,
    pub(super) branches_left: usize,
    /// The least gain of a vertex that branches, and the greatest of one that does not.
    pub(super) least_chosen: f64,
    pub(super) most_passed: f64,
    /// Of each star, the slots of the edges that have a multiplier or are in the tree.
    ranking: Vec<usize>,
    gainers: Vec<usize>,
}

impl Stars {
    /// Returns the greatest `π z`. `gradient` comes with `x`, and leaves with `x - z`.
    pub(super) fn choose(&mut self, values: &[f64], gradient: &mut [f64]) -> f64 {
        self.ranking.clear();
        self.gainers.clear();
        for (number, star) in self.all.iter_mut().enumerate() {
            let (first, mut degree) = (self.ranking.len(), 0.0);
            for slot in star.slots.clone().filter(|&slot| values[slot] + gradient[slot] > 0.0) {
                let (key, mut at) = ((values[slot], gradient[slot]), self.ranking.len());
                self.ranking.push(slot);
                while at > first
                    && (values[self.ranking[at - 1]], gradient[self.ranking[at - 1]]) < key
                {
                    self.ranking.swap(at - 1, at);
                    at -= 1;
                }
                degree += gradient[slot];
            }
            star.ranked = first..self.ranking.len();
            let beyond = self.ranking[first..].iter().take(star.room).skip(star.threshold);
            if beyond.len() > 0 {
                self.gainers.push(number);
            }
            star.gain = beyond.map(|&slot| values[slot]).sum();
            star.excess = (degree as usize).saturating_sub(star.threshold);
            star.branches = false;
        }
        self.choose_branch_vertices();
        let mut total = 0.0;
        for star in &self.all {
            let taken = if star.branches { star.room } else { star.threshold };
            for &slot in self.ranking[star.ranked.clone()].iter().take(taken) {
                total += values[slot];
                gradient[slot] -= 1.0;
            }
        }
        total
    }

    fn choose_branch_vertices(&mut self) {
        let (all, left) = (&mut self.all, self.branches_left);
        self.most_passed = 0.0;
        if self.gainers.len() > left {
            let order = |&a: &usize, &b: &usize| {
                all[b].gain.total_cmp(&all[a].gain).then(all[b].excess.cmp(&all[a].excess))
            };
            self.most_passed = all[*self.gainers.select_nth_unstable_by(left, order).1].gain;
            self.gainers.truncate(left);
        }
        self.least_chosen = if self.gainers.len() < left { 0.0 } else { f64::INFINITY };
        for &number in &self.gainers {
            all[number].branches = true;
            self.least_chosen = self.least_chosen.min(all[number].gain);
        }
    }

    /// Whether the tree has no more branch vertices than it may.
    pub(super) fn admit_the_tree(&self) -> bool {
        self.all.iter().filter(|star| star.excess > 0).count() <= self.branches_left
    }

    /// For each slot, how much `π z` falls at least if its vertex must take that edge. With the
    /// limit `B` priced at the greatest gain that was passed over, the vertices are independent.
    pub(super) fn losses(&self, values: &[f64]) -> Vec<f64> {
        let mut losses = vec![0.0; values.len()];
        for star in &self.all {
            let ranked = &self.ranking[star.ranked.clone()];
            let last_of = |taken: usize| match taken.checked_sub(1) {
                Some(rank) => ranked.get(rank).map_or(0.0, |&slot| values[slot]),
                None => f64::INFINITY,
            };
            let (plain, branching) = (last_of(star.threshold), last_of(star.room));
            let advantage = star.gain - self.most_passed;
            for slot in star.slots.clone() {
                let if_plain = (plain - values[slot]).max(0.0) + advantage.max(0.0);
                let if_branching = (branching - values[slot]).max(0.0) - advantage.min(0.0);
                losses[slot] = if_plain.min(if_branching);
            }
        }
        losses
    }
}
