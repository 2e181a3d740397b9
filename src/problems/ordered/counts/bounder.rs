//! Row generation at one node: solve the closure problem, add the rank inequalities that its counts
//! violate, and solve again. Then matroid intersection tries to build a tree with those counts.

use super::super::classes::{Classes, Difference};
use super::super::exchange::descend;
use super::super::instance::Instance;
use super::closure::Closure;
use super::intersection::Intersection;
use super::node::{Counts, Node};
use crate::Result;
use crate::engine::{Bound, Bounder, Context};

/// About how many nanoseconds a step of the flow or along a cycle takes.
const WORK_PER_STEP: u64 = 4;
/// Exchanges cost half as much as a node, and seldom help below the root.
const NODES_PER_DESCENT: u64 = 8;

pub(in super::super) struct MinCut<'a> {
    instance: &'a Instance,
    classes: &'a Classes,
    pub(super) closure: Closure<'a>,
    intersection: Intersection<'a>,
    /// Sets of classes that lack the rank for the last counts.
    pub(super) overfull: Vec<Vec<usize>>,
}

impl<'a> MinCut<'a> {
    pub(super) fn new(instance: &'a Instance, classes: &'a Classes) -> Self {
        let mut closure = Closure::new(instance, classes);
        // Without these the counts have so many places to go that each round bars only a few.
        closure.add(classes.sample_inequalities());
        let intersection = Intersection::new(instance, classes);
        Self { instance, classes, closure, intersection, overfull: Vec::new() }
    }

    /// Of the intervals that start with each class in use, the one whose rank is exceeded most.
    fn violated_inequalities(&self, should_stop: impl Fn() -> bool) -> Vec<Difference> {
        let counts = &self.closure.counts;
        let excess = |inequality: &Difference| inequality.excess(counts);
        let mut violated: Vec<_> = (0..self.classes.len())
            .filter(|&class| counts[class + 1] > counts[class])
            .take_while(|_| !should_stop())
            .filter_map(|class| self.classes.rank_inequalities(class).max_by_key(excess))
            .filter(|inequality| excess(inequality) > 0)
            .map(|inequality| self.classes.widen(inequality))
            .collect();
        violated.sort_unstable();
        violated.dedup();
        violated
    }

    /// Offers a tree that is as near to the last counts as can be. None if stopped.
    fn build_tree(&mut self, context: &mut Context<'_, Counts<'_>>) -> Option<()> {
        self.overfull = self.intersection.fit(&self.closure.counts, || context.should_stop())?;
        let tree = self.intersection.tree();
        let is_due = context.depth() == 0 || context.next_seed().is_multiple_of(NODES_PER_DESCENT);
        let (tree, steps) = if is_due { descend(self.instance, tree) } else { (tree, 0) };
        context.spend(WORK_PER_STEP * (steps + std::mem::take(&mut self.intersection.steps)));
        context.offer(tree);
        Some(())
    }
}

impl<'a> Bounder<Counts<'a>> for MinCut<'a> {
    fn bound(&mut self, node: &mut Node, context: &mut Context<'_, Counts<'a>>) -> Result<Bound> {
        // What is proven on the way goes to the context at once.
        let open = Ok(Bound::AtLeast(f64::NEG_INFINITY));
        self.closure.enter(node);
        loop {
            if !self.closure.narrow(node) {
                return Ok(Bound::Closed);
            }
            let Some(steps) = self.closure.solve(node, || context.should_stop()) else {
                return open;
            };
            context.spend(WORK_PER_STEP * steps);
            let value = self.classes.value(self.instance, &self.closure.counts);
            let bound = value - self.closure.error;
            context.raise_bound(bound);
            let violated = self.violated_inequalities(|| context.should_stop());
            let is_last = violated.is_empty();
            if (is_last || context.depth() == 0) && !context.should_stop() {
                self.build_tree(context);
            }
            if context.should_stop() {
                return open;
            }
            self.closure.fix(node, context.cutoff() - bound);
            if is_last {
                return open;
            }
            self.closure.add(violated);
        }
    }

    fn name(&self) -> &'static str {
        "min-cut"
    }
}
