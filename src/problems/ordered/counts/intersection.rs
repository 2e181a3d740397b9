//! Matroid intersection by shortest augmenting paths, for the graphic matroid and a partition
//! matroid: the largest forest that has at most a given number of edges in each class.
//!
//! The forest is kept from one call to the next, so counts that differ a little cost little.

use super::super::classes::Classes;
use super::super::instance::{Instance, Tree};
use crate::graph::Forest;

pub(super) struct Intersection<'a> {
    instance: &'a Instance,
    classes: &'a Classes,
    forest: Forest,
    is_in_forest: Vec<bool>,
    /// The classes that the current search has reached, in order.
    reached: Vec<usize>,
    /// For each of those but the first: an edge that can enter, if one of this class leaves.
    exchanges: Vec<Option<[usize; 2]>>,
    /// Edges and steps along cycles that were looked at.
    pub(super) steps: u64,
}

impl<'a> Intersection<'a> {
    pub(super) fn new(instance: &'a Instance, classes: &'a Classes) -> Self {
        Self {
            instance,
            classes,
            forest: Forest::new(instance.vertex_count),
            is_in_forest: vec![false; instance.edges.len()],
            reached: Vec::new(),
            exchanges: vec![None; classes.len()],
            steps: 0,
        }
    }

    /// Grows the forest towards these counts. Returns sets of classes whose rank is less than
    /// what the counts put in them, and so none if the forest has become a tree. None if stopped.
    pub(super) fn fit(
        &mut self,
        counts: &[i32],
        should_stop: impl Fn() -> bool,
    ) -> Option<Vec<Vec<usize>>> {
        let mut missing = Vec::with_capacity(self.classes.len());
        for (class, pair) in counts.windows(2).enumerate() {
            let mut wanted = pair[1] - pair[0];
            for edge in self.classes.edges(class) {
                if self.is_in_forest[edge] && wanted == 0 {
                    self.remove(edge);
                }
                wanted -= i32::from(self.is_in_forest[edge]);
            }
            missing.push(wanted);
        }
        let mut overfull = Vec::new();
        for (class, missing) in missing.into_iter().enumerate() {
            for _ in 0..missing {
                if should_stop() {
                    return None;
                }
                if !self.augment(class) {
                    overfull.push(self.reached.clone());
                    break;
                }
            }
        }
        Some(overfull)
    }

    /// The forest, made a spanning tree by the lightest edges.
    pub(super) fn tree(&self) -> Tree {
        let edges = 0..self.is_in_forest.len();
        self.instance.greedy(edges.clone().filter(|&edge| self.is_in_forest[edge]).chain(edges))
    }

    fn remove(&mut self, edge: usize) {
        self.forest.cut(edge, self.instance.ends(edge));
        self.is_in_forest[edge] = false;
    }

    /// Gives class `first` one more edge, and no other class fewer. If that cannot be done, the
    /// forest's edges in the reached classes span all the edges of those classes.
    fn augment(&mut self, first: usize) -> bool {
        self.reached.drain(..).for_each(|class| self.exchanges[class] = None);
        self.reached.push(first);
        let mut done = 0;
        while let Some(&class) = self.reached.get(done) {
            done += 1;
            for edge in self.classes.edges(class) {
                if self.is_in_forest[edge] {
                    continue;
                }
                let Some(cycle) = self.forest.path(self.instance.ends(edge)) else {
                    self.exchange_back_from(edge);
                    return true;
                };
                self.steps += cycle.len() as u64;
                for &leaving in cycle {
                    let other = self.classes.of_edge(leaving);
                    if other != first && self.exchanges[other].is_none() {
                        self.exchanges[other] = Some([edge, leaving]);
                        self.reached.push(other);
                    }
                }
            }
        }
        false
    }

    /// No cycle on the way holds an edge that leaves for a later one, as the search would have
    /// reached that class sooner. So all the exchanges can be made at once.
    fn exchange_back_from(&mut self, last: usize) {
        let (mut entering, mut class) = (vec![last], self.classes.of_edge(last));
        while let Some([edge, leaving]) = self.exchanges[class] {
            self.remove(leaving);
            entering.push(edge);
            class = self.classes.of_edge(edge);
        }
        for edge in entering {
            self.forest.link(edge, self.instance.ends(edge));
            self.is_in_forest[edge] = true;
        }
    }
}
