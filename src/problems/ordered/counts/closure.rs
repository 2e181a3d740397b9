//! The cheapest counts under difference constraints, as a minimum-weight closure (Picard, "Maximal
//! closure of a graph and applications to combinatorial problems", 1976).
//!
//! Each open level `i` of each boundary `j` is a vertex, with `y(j, i) = 1` if the count `n_j` is
//! at least `i`. The constraint `n_b - n_a ≤ d` is the implications `y(b, i) ≤ y(a, i - d)` for all
//! `i`. So the feasible counts are the closed sets of a graph, and one minimum cut finds the
//! cheapest. Flows stay with their constraints between solves, as a warm start.

use super::super::classes::{Classes, Difference};
use super::super::instance::Instance;
use super::chain;
use super::node::Node;
use super::preflow::{CAPACITY, Preflow};
use crate::tolerance::SAFETY_MARGIN;

/// Costs are scaled to at most this total, so that no arc is ever in a minimum cut.
const MAX_TOTAL: f64 = (CAPACITY / 2) as f64;
/// Flows beyond this sum are ignored, which costs a warm start or some fixing and rules out
/// overflow.
const MAX_FLOWS: i64 = 1 << 61;
/// A rank inequality is dropped after so many nodes without flow. It is found again if needed.
const MAX_IDLE_NODES: u32 = 30;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// A level implies the one below it, and the same one at the next boundary.
    Order,
    Rank,
    /// It holds in the current node only.
    Branch,
}

struct Constraint {
    difference: Difference,
    kind: Kind,
    idle_nodes: u32,
    /// The flow, unscaled, out of each level from `first_level` up.
    flows: Vec<f64>,
    first_level: i32,
}

impl Constraint {
    fn new(difference: Difference, kind: Kind) -> Self {
        Self { difference, kind, idle_nodes: 0, flows: Vec::new(), first_level: 0 }
    }

    /// The open levels that imply an open level.
    fn levels(&self, node: &Node) -> std::ops::Range<i32> {
        let Difference { from, to, most } = self.difference;
        let (own, implied) = (node.open(to), node.open(from));
        own.start.max(implied.start + most)..own.end.min(implied.end + most)
    }
}

pub(super) struct Closure<'a> {
    instance: &'a Instance,
    classes: &'a Classes,
    constraints: Vec<Constraint>,
    network: Preflow,
    /// Each vertex's cost, with the flows of all constraints but those of order as multipliers.
    costs: Vec<i64>,
    /// The sum of the costs at the cheapest counts.
    optimum: i64,
    /// Those costs are this many times the instance's.
    scale: f64,
    /// By rounding them, the solve may have missed the cheapest counts by so much of the objective.
    pub(super) error: f64,
    pub(super) counts: Vec<i32>,
}

impl<'a> Closure<'a> {
    pub(super) fn new(instance: &'a Instance, classes: &'a Classes) -> Self {
        let order = (1..classes.len()).flat_map(|to| {
            [Difference { from: to, to, most: 1 }, Difference { from: to + 1, to, most: 0 }]
        });
        Self {
            instance,
            classes,
            constraints: order.map(|difference| Constraint::new(difference, Kind::Order)).collect(),
            network: Preflow::default(),
            costs: Vec::new(),
            optimum: 0,
            scale: 1.0,
            error: 0.0,
            counts: Vec::new(),
        }
    }

    /// Puts a node's differences in place of the last one's.
    pub(super) fn enter(&mut self, node: &Node) {
        let mut missing = node.differences.clone();
        self.constraints.retain_mut(|constraint| match constraint.kind {
            Kind::Order => true,
            Kind::Rank => {
                constraint.idle_nodes += 1;
                constraint.idle_nodes <= MAX_IDLE_NODES
            }
            Kind::Branch => {
                missing.extract_if(.., |other| *other == constraint.difference).count() > 0
            }
        });
        self.constraints.extend(missing.into_iter().map(|own| Constraint::new(own, Kind::Branch)));
    }

    /// Adds inequalities that every tree obeys.
    pub(super) fn add(&mut self, inequalities: impl IntoIterator<Item = Difference>) {
        self.constraints
            .extend(inequalities.into_iter().map(|new| Constraint::new(new, Kind::Rank)));
    }

    /// Narrows a node by the constraints, as must be done before each solve. False if it is empty.
    pub(super) fn narrow(&self, node: &mut Node) -> bool {
        let constraints =
            self.constraints.iter().filter(|constraint| constraint.kind != Kind::Order);
        node.propagate(constraints.map(|constraint| constraint.difference))
    }

    /// Finds the node's cheapest counts, and of those the highest, whose tree is the lightest.
    /// Returns the number of steps taken, or None if it was stopped first.
    pub(super) fn solve(&mut self, node: &Node, should_stop: impl Fn() -> bool) -> Option<u64> {
        let firsts = self.set_costs(node);
        let vertex = |boundary: usize, level: i32| {
            firsts[boundary] + (level - node.open(boundary).start) as usize
        };
        self.network.excess.clear();
        self.network.excess.extend(self.costs.iter().map(|cost| -cost));
        self.network.arcs.clear();
        let mut flow_left = MAX_FLOWS;
        for constraint in &self.constraints {
            if should_stop() {
                return None;
            }
            let Difference { from, to, most } = constraint.difference;
            for level in constraint.levels(node) {
                let kept =
                    constraint.flows.get((level - constraint.first_level) as usize).unwrap_or(&0.0);
                let flow = ((kept * self.scale) as i64).min(CAPACITY).min(flow_left);
                flow_left -= flow;
                self.network.add_arc(vertex(to, level), vertex(from, level - most), flow);
            }
        }
        if !self.network.run(should_stop) {
            return None;
        }
        let chosen = (0..self.costs.len()).filter(|&vertex| self.network.is_cut_off(vertex));
        self.optimum = chosen.map(|vertex| self.costs[vertex]).sum();
        self.keep_flows(node);
        let count = |boundary: usize| {
            let is_reached = |&level: &i32| self.network.is_cut_off(vertex(boundary, level));
            node.lower[boundary] + node.open(boundary).take_while(is_reached).count() as i32
        };
        self.counts = (0..node.lower.len()).map(count).collect();
        Some(std::mem::take(&mut self.network.steps) + self.constraints.len() as u64)
    }

    /// Removes counts that cost over `gap` more than the cheapest from the node just solved.
    pub(super) fn fix(&self, node: &mut Node, gap: f64) {
        // A quotient that is rounded to just below an integer must not lose it.
        let gap = (gap / self.instance.unit * self.scale * (1.0 + SAFETY_MARGIN)) as i64;
        chain::narrow(node, &self.costs, self.optimum.saturating_add(gap.max(0)));
    }

    /// Sets the vertices' integer costs, and returns the first vertex of each boundary.
    fn set_costs(&mut self, node: &Node) -> Vec<usize> {
        let (instance, classes) = (self.instance, self.classes);
        let costs = |boundary: usize| {
            node.open(boundary).map(move |level| classes.level_cost(instance, boundary, level))
        };
        let boundaries = 0..node.lower.len();
        let total: f64 = boundaries.clone().flat_map(costs).map(f64::abs).sum();
        (self.scale, self.error) = (1.0, 0.0);
        if total > 0.0 && !(instance.is_integral && total <= MAX_TOTAL) {
            self.scale = (MAX_TOTAL / total).log2().floor().min(1000.0).exp2();
            // Running sums are rounded, so two counts at a boundary are off by 1 at most from that,
            // and all of them together by less than the tree's size from floating point.
            self.error = (classes.len() + instance.tree_size()) as f64 / self.scale * instance.unit;
        }
        self.costs.clear();
        let mut firsts = Vec::with_capacity(boundaries.len());
        for boundary in boundaries {
            firsts.push(self.costs.len());
            let (mut sum, mut rounded) = (0.0, 0);
            for cost in costs(boundary) {
                sum += cost * self.scale;
                let before = std::mem::replace(&mut rounded, (sum + 0.5_f64.copysign(sum)) as i64);
                self.costs.push(rounded - before);
            }
        }
        firsts
    }

    fn keep_flows(&mut self, node: &Node) {
        let (mut arcs, mut flow_left) = (self.network.arcs.iter(), MAX_FLOWS);
        for constraint in &mut self.constraints {
            let levels = constraint.levels(node);
            constraint.first_level = levels.start;
            constraint.flows.clear();
            for arc in arcs.by_ref().take(levels.len()) {
                constraint.flows.push(arc.flow as f64 / self.scale);
                if (1..=flow_left).contains(&arc.flow) && constraint.kind != Kind::Order {
                    flow_left -= arc.flow;
                    constraint.idle_nodes = 0;
                    self.costs[arc.tail as usize] += arc.flow;
                    self.costs[arc.head as usize] -= arc.flow;
                }
            }
        }
    }
}
