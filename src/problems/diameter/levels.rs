//! The level encoding of a tree (Gruber, van Hemert and Raidl, 2006).
//!
//! The centre is level 0, and every other vertex hangs from its nearest neighbour on a lower level.
//! So any levels `ℓ` up to the depth limit give a tree within it, of the weight
//! `Σ_v min {w_uv : ℓ_u < ℓ_v}`. Changing one level is the move of the local search.

use std::ops::Range;

use super::instance::{Instance, Tree};
use super::weights::{Neighbour, Weights};
use crate::graph::exact_sum;

/// The parent of a central vertex, and of one with no neighbour on a lower level.
const NO_PARENT: Neighbour = (usize::MAX, 0.0);

pub(super) struct Levels<'a> {
    weights: &'a Weights<'a>,
    levels: Vec<usize>,
    members: Vec<Vec<usize>>,
    /// Each vertex's place among the members of its level.
    places: Vec<usize>,
    parents: Vec<Neighbour>,
    /// The weight of the edges to the parents, and the number of vertices that have none.
    weight: f64,
    parentless: usize,
    /// What has changed since the last `commit`, with its old value.
    old_weight: f64,
    old_levels: Vec<(usize, usize)>,
    old_parents: Vec<(usize, Neighbour)>,
    scratch: Vec<Neighbour>,
    pub(super) work: u64,
}

impl<'a> Levels<'a> {
    /// None if the levels do not give a tree with the instance's kind of centre.
    pub(super) fn new(instance: &'a Instance<'a>, levels: Vec<usize>) -> Option<Self> {
        let (size, limit) = (instance.vertex_count(), instance.limit);
        let (mut members, mut places) = (vec![Vec::new(); limit.depth() + 1], Vec::new());
        for (vertex, &level) in levels.iter().enumerate() {
            places.push(members.get(level)?.len());
            members[level].push(vertex);
        }
        let is_centred = members[0].len() == 1 + usize::from(limit.has_central_edge())
            && limit.root().is_none_or(|root| members[0] == [root]);
        let mut this = Self {
            weights: &instance.weights,
            levels,
            members,
            places,
            parents: vec![NO_PARENT; size],
            weight: 0.0,
            parentless: size,
            old_weight: 0.0,
            old_levels: Vec::new(),
            old_parents: Vec::new(),
            scratch: Vec::new(),
            work: 0,
        };
        (0..size).for_each(|vertex| this.rehang(vertex));
        this.commit();
        (is_centred && this.weight().is_finite()).then_some(this)
    }

    pub(super) fn all(&self) -> &[usize] {
        &self.levels
    }

    pub(super) fn centre(&self) -> &[usize] {
        &self.members[0]
    }

    /// Infinite if some vertex has nowhere to hang.
    pub(super) fn weight(&self) -> f64 {
        match *self.centre() {
            _ if self.parentless > self.centre().len() => f64::INFINITY,
            [u, v] => self.weight + self.weights.between(u, v),
            _ => self.weight,
        }
    }

    pub(super) fn tree(&self) -> Tree {
        let below =
            (0..self.levels.len()).filter(|&v| self.levels[v] > 0).map(|v| (self.parents[v].0, v));
        below.chain(self.centre().windows(2).map(|ends| (ends[0], ends[1]))).collect()
    }

    pub(super) fn set(&mut self, vertex: usize, level: usize) {
        let old = self.levels[vertex];
        self.old_levels.push((vertex, old));
        self.place(vertex, level);
        self.rehang(vertex);
        // Only the vertices between the two levels gain or lose this one as a possible parent.
        let mut affected = std::mem::take(&mut self.scratch);
        let between = level.min(old) + 1..level.max(old) + 1;
        if level < old {
            self.collect(vertex, between, &mut affected, |_| true);
            for &(other, weight) in &affected {
                let (parent, current) = self.parents[other];
                if weight < current || parent == NO_PARENT.0 && weight.is_finite() {
                    self.hang(other, (vertex, weight));
                }
            }
        } else {
            self.collect(vertex, between, &mut affected, |other| self.parents[other].0 == vertex);
            affected.iter().for_each(|&(child, _)| self.rehang(child));
        }
        self.work += 60 + 4 * affected.len() as u64;
        self.scratch = affected;
    }

    /// Sums the weight afresh. The running sum loses digits whenever a very heavy edge leaves it.
    pub(super) fn reweigh(&mut self) {
        self.weight = exact_sum(self.parents.iter().map(|parent| parent.1));
        self.commit();
    }

    pub(super) fn commit(&mut self) {
        self.old_weight = self.weight;
        self.old_levels.clear();
        self.old_parents.clear();
    }

    pub(super) fn undo(&mut self) {
        while let Some((vertex, level)) = self.old_levels.pop() {
            self.place(vertex, level);
        }
        while let Some((vertex, parent)) = self.old_parents.pop() {
            self.link(vertex, parent);
        }
        self.weight = self.old_weight;
    }

    /// The wanted neighbours of `vertex` on these levels.
    fn collect(
        &self,
        vertex: usize,
        levels: Range<usize>,
        found: &mut Vec<Neighbour>,
        is_wanted: impl Fn(usize) -> bool,
    ) {
        found.clear();
        if self.weights.is_complete() {
            for members in &self.members[levels] {
                let others = members.iter().filter(|&&other| other != vertex && is_wanted(other));
                found.extend(others.map(|&other| (other, self.weights.between(vertex, other))));
            }
        } else {
            let is_found = |&&(other, _): &&Neighbour| {
                levels.contains(&self.levels[other]) && is_wanted(other)
            };
            found.extend(self.weights.nearest(vertex).iter().filter(is_found));
        }
    }

    fn rehang(&mut self, vertex: usize) {
        let level = self.levels[vertex];
        let mut parent = self
            .weights
            .nearest(vertex)
            .iter()
            .copied()
            .find(|&(other, _)| self.levels[other] < level);
        if parent.is_none() && self.weights.is_complete() {
            let lower = self.members[..level]
                .iter()
                .flatten()
                .map(|&other| (other, self.weights.between(vertex, other)));
            parent = lower.min_by(|a, b| a.1.total_cmp(&b.1)).filter(|best| best.1.is_finite());
            self.work += 100;
        }
        self.work += 20;
        self.hang(vertex, parent.unwrap_or(NO_PARENT));
    }

    fn hang(&mut self, vertex: usize, parent: Neighbour) {
        self.old_parents.push((vertex, self.parents[vertex]));
        self.link(vertex, parent);
    }

    fn link(&mut self, vertex: usize, parent: Neighbour) {
        let old = std::mem::replace(&mut self.parents[vertex], parent);
        self.weight += parent.1 - old.1;
        self.parentless = self.parentless + usize::from(parent.0 == NO_PARENT.0)
            - usize::from(old.0 == NO_PARENT.0);
    }

    fn place(&mut self, vertex: usize, level: usize) {
        let (old, place) = (&mut self.members[self.levels[vertex]], self.places[vertex]);
        old.swap_remove(place);
        if let Some(&moved) = old.get(place) {
            self.places[moved] = place;
        }
        (self.levels[vertex], self.places[vertex]) = (level, self.members[level].len());
        self.members[level].push(vertex);
    }
}
