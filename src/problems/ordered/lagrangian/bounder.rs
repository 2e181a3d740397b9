//! The bounder: propagation, subgradient steps of Polyak's length, and fixing.
//!
//! No tree of a node is worth more than its *ceiling*, so a bound above that proves it empty. This
//! is how the search proves infeasibility, with or without an incumbent.

use std::sync::Arc;

use super::super::exchange::descend;
use super::dual::{Dual, Evaluation};
use super::fixing::fix_edges;
use super::node::{Lagrangian, Node};
use crate::Result;
use crate::engine::{Bound, Bounder, Context};

/// The subgradient steps of a node without multipliers and of any other, each with the number of
/// steps without a better bound after which the step factor is halved.
const COLD_STEPS: (usize, usize) = (200, 10);
const WARM_STEPS: (usize, usize) = (20, 4);
/// Polyak's rule converges with any factor below 2.
const FIRST_FACTOR: f64 = 1.5;
/// The steps aim this part of the typical cost beyond the goal, so that they pass it.
const OVERSHOOT: f64 = 0.5;
/// A node is bounded again if this part of its open edges has been fixed.
const MANY_FIXED: f64 = 0.2;
/// About how many nanoseconds an evaluation takes for each edge, and a step along a cycle.
const WORK_PER_EDGE: u64 = 30;
const WORK_PER_STEP: u64 = 5;

/// Running means over a node's trees, which come near a solution of the LP that the dual is of.
#[derive(Default)]
pub(super) struct Means {
    pub(super) edges: Vec<f64>,
    pub(super) counts: Vec<f64>,
    /// For each degree row, how often the degree is above the threshold.
    pub(super) branching: Vec<f64>,
    trees: f64,
}

pub(in super::super) struct Subgradient<'a> {
    pub(super) dual: Dual<'a>,
    /// Of the node that was bounded last.
    pub(super) best: Evaluation,
    pub(super) means: Means,
}

impl<'a> Subgradient<'a> {
    pub(super) fn new(problem: &'a Lagrangian<'a>) -> Self {
        Self { dual: Dual::new(problem), best: Evaluation::default(), means: Means::default() }
    }

    /// A bound that closes the node: the cutoff, or anything above the ceiling.
    fn goal(&self, context: &Context<'_, Lagrangian<'a>>) -> f64 {
        let envelopes = &self.dual.envelopes;
        let ceiling = envelopes.base + envelopes.most + self.dual.error(envelopes.base.abs());
        context.cutoff().min(ceiling.next_up())
    }

    /// Maximises the dual function from the node's multipliers, and gives the node the best ones.
    /// False if that closes the node.
    fn ascend(&mut self, node: &mut Node, context: &mut Context<'_, Lagrangian<'a>>) -> bool {
        let instance = self.dual.problem.instance;
        let (steps, patience) = if node.multipliers.is_none() { COLD_STEPS } else { WARM_STEPS };
        let (mut factor, mut failures) = (FIRST_FACTOR, 0);
        let mut best = self.dual.multipliers.clone();
        self.best.bound = f64::NEG_INFINITY;
        self.means.trees = 0.0;
        for _ in 0..steps {
            if !self.dual.evaluate() {
                return false;
            }
            context.spend(WORK_PER_EDGE * instance.edges.len() as u64);
            self.offer_tree(context);
            self.update_means();
            let (bound, goal) = (self.dual.at.bound, self.goal(context));
            if bound >= goal {
                return false;
            }
            failures += 1;
            if bound > self.best.bound || self.means.trees == 1.0 {
                self.best.clone_from(&self.dual.at);
                best.clone_from(&self.dual.multipliers);
                failures = 0;
                context.raise_bound(bound);
            } else if failures >= patience {
                factor /= 2.0;
                failures = 0;
            }
            let slope = self.dual.squared_slope();
            if slope == 0.0 || !slope.is_finite() || context.should_stop() {
                break;
            }
            let target = goal + OVERSHOOT * self.typical_cost();
            self.dual.step(factor * (target - bound) / slope);
        }
        node.multipliers = Some(Arc::new(self.dual.for_children(best)));
        true
    }

    /// What it costs at most to move one weight to the next class, on average.
    fn typical_cost(&self) -> f64 {
        let Lagrangian { instance, data, .. } = self.dual.problem;
        let weights = &data.classes.weights;
        let rise = (weights[weights.len() - 1] - weights[0]) / weights.len() as f64;
        let largest = instance.coefficients.iter().fold(0.0, |most, own| own.abs().max(most));
        let noise = 1e-6 * self.dual.envelopes.base.abs();
        Some(instance.unit * rise * largest).filter(|&cost| cost > 0.0).unwrap_or(1.0).max(noise)
    }

    fn offer_tree(&self, context: &mut Context<'_, Lagrangian<'a>>) {
        let (instance, tree) = (self.dual.problem.instance, &self.dual.at.tree);
        if self.dual.is_feasible()
            && instance.value(tree) < context.cutoff()
            && instance.allows(tree)
        {
            let (tree, steps) = descend(instance, tree.clone());
            context.spend(WORK_PER_STEP * steps);
            context.offer(tree);
        }
    }

    /// Later trees weigh more, as their multipliers are better.
    fn update_means(&mut self) {
        let (means, Dual { at, degree_rows, .. }) = (&mut self.means, &self.dual);
        means.trees += 1.0;
        let weight = 2.0 / (means.trees + 1.0);
        means.edges.resize(at.costs.len(), 0.0);
        means.edges.iter_mut().for_each(|mean| *mean *= 1.0 - weight);
        at.tree.iter().for_each(|&edge| means.edges[edge] += weight);
        means.counts.resize(at.counts.len(), 0.0);
        for (mean, &count) in means.counts.iter_mut().zip(&at.counts) {
            *mean += weight * (f64::from(count) - *mean);
        }
        means.branching.resize(degree_rows.rows.len(), 0.0);
        for (mean, row) in means.branching.iter_mut().zip(&degree_rows.rows) {
            *mean += weight * (f64::from(at.degrees[row.vertex] > row.threshold) - *mean);
        }
    }
}

impl<'a> Bounder<Lagrangian<'a>> for Subgradient<'a> {
    fn bound(
        &mut self,
        node: &mut Node,
        context: &mut Context<'_, Lagrangian<'a>>,
    ) -> Result<Bound> {
        let (problem, instance) = (self.dual.problem, self.dual.problem.instance);
        // What is proven on the way goes to the context at once.
        let unproven = Ok(Bound::AtLeast(f64::NEG_INFINITY));
        loop {
            let Some(degree_rows) = problem.propagate(node) else { return Ok(Bound::Closed) };
            context.spend(3 * WORK_PER_EDGE * instance.edges.len() as u64);
            let open = node.open_edges().count();
            if open == 0 {
                let tree: Vec<_> = node.chosen_edges().collect();
                if tree.len() == instance.tree_size() && instance.allows(&tree) {
                    context.offer(tree);
                }
                return Ok(Bound::Closed);
            }
            self.dual.enter(node, degree_rows);
            // Without multipliers the bound has no rounding error once the counts are settled.
            context.raise_bound(
                self.dual.envelopes.base + self.dual.envelopes.least - self.dual.error(0.0),
            );
            if context.should_stop() {
                return unproven;
            }
            if !self.ascend(node, context) {
                return Ok(Bound::Closed);
            }
            let goal = self.goal(context);
            let (fixed, steps) =
                fix_edges(instance, node, &self.best, goal, || context.should_stop());
            context.spend(WORK_PER_STEP * steps);
            if (fixed as f64) < MANY_FIXED * open as f64 || context.should_stop() {
                break;
            }
        }
        let cost = |(choice, &cost): (&Option<bool>, &f64)| match choice {
            None => cost,
            Some(true) => f64::NEG_INFINITY,
            Some(false) => f64::INFINITY,
        };
        context.guide(&node.edges.iter().zip(&self.best.costs).map(cost).collect::<Vec<_>>())?;
        unproven
    }

    fn name(&self) -> &'static str {
        "lagrangian"
    }
}
