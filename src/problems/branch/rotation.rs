//! Path rotations (Pósa, 1976), which find a tree without penalties quickly where one is to be had.
//!
//! A vertex with slack below its threshold takes an edge to a neighbour, and the neighbour gives up
//! its edge on the cycle. The slack thus wanders through the tree at no cost, until it comes to a
//! vertex that has too many edges. The tree is a link-cut tree, since the cycles are long.
//!
//! When that has done what it can, a few vertices are picked to branch, for less than the incumbent
//! pays. They are then a source of slack, with which to relieve all the others.
//!
//! A degree limit is a threshold like any other here, and a required edge is never given up.

use std::sync::Arc;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::construction::long_paths;
use super::costs::Penalty;
use super::kernel::{Kernel, Subproblem, Tree};
use crate::Result;
use crate::engine::{Context, Heuristic};
use crate::graph::{Incidence, LinkCutTree};

/// The work of one rotation.
const WORK: u64 = 250;
/// A call ends after this many fruitless rotations for each vertex: enough for the slack to
/// have been nearly everywhere.
const STALL_ROTATIONS: usize = 30;
/// The slack cannot pass a vertex with a threshold of 1. With more of those than this, a
/// call gives up early.
const MAX_TIGHT_FRACTION: f64 = 0.05;

pub(super) struct Rotation {
    share: f64,
    has_run: bool,
}

impl Default for Rotation {
    fn default() -> Self {
        Self { share: 0.1, has_run: false }
    }
}

impl Rotation {
    /// With a small share of the work, for a kernel on which other heuristics do better.
    pub(super) fn sparing() -> Self {
        Self { share: 0.02, ..Self::default() }
    }
}

struct Walk<'k> {
    kernel: &'k Kernel,
    /// The kernel's, less the fixed charges that are taken as paid.
    penalties: Vec<Penalty>,
    paths: LinkCutTree,
    is_in_tree: Vec<bool>,
    degrees: Vec<usize>,
    /// Every vertex that has slack, and some that no longer do.
    slack_vertices: Vec<usize>,
    is_listed: Vec<bool>,
    value: f64,
    random: Xoshiro256PlusPlus,
}

impl<P: Subproblem> Heuristic<P> for Rotation {
    fn search(&mut self, guide: Option<&[f64]>, context: &mut Context<'_, P>) -> Result<()> {
        let kernel = context.problem().kernel();
        let tight = kernel.paying().filter(|(_, penalty)| penalty.threshold == 1).count();
        let is_loose = (tight as f64) < MAX_TIGHT_FRACTION * kernel.vertex_count() as f64;
        let stall_limit = kernel.vertex_count() * if is_loose { STALL_ROTATIONS } else { 1 };
        let indicators = guide.map(|guide| context.problem().read_guide(guide).1);
        let mut work = 0;
        loop {
            let first = || Arc::new(kernel.anchored_tree(long_paths(kernel).into_iter()));
            let tree = context.incumbent().unwrap_or_else(first);
            let mut random = Xoshiro256PlusPlus::seed_from_u64(context.next_seed());
            let before = context.incumbent_value();
            let mut penalties = match std::mem::replace(&mut self.has_run, true) {
                true => with_free_vertices(kernel, &tree, indicators.as_deref(), &mut random),
                false => kernel.penalties.clone(),
            };
            add_degree_rules(kernel, &tree, &mut penalties);
            let mut walk = Walk::new(kernel, penalties, &tree, random);
            let (mut steps, mut last_gain) = (0, 0);
            while steps - last_gain < stall_limit
                && walk.value > kernel.least_edge_cost
                && !context.should_stop()
            {
                steps += 1;
                if walk.rotate() {
                    last_gain = steps;
                }
            }
            work += WORK * (steps + kernel.vertex_count()) as u64;
            let tree = walk.tree();
            if kernel.value(&tree, &walk.degrees) < context.cutoff() && kernel.allows(&tree) {
                context.offer(tree);
            }
            let has_gained = context.incumbent_value() < before;
            if context.should_stop() || !is_loose || !has_gained && work >= context.allowance() / 8
            {
                break;
            }
        }
        context.spend(work);
        Ok(())
    }

    fn share(&self) -> f64 {
        self.share
    }

    fn name(&self) -> &'static str {
        "rotation"
    }
}

/// The penalties with some vertices made free, for less than `tree` pays in fixed charges. The
/// relaxation's `indicators` pick them, or else the tree's own branch vertices and the degrees.
fn with_free_vertices(
    kernel: &Kernel,
    tree: &[usize],
    indicators: Option<&[f64]>,
    random: &mut Xoshiro256PlusPlus,
) -> Vec<Penalty> {
    let degrees = kernel.degrees(tree);
    let flat = || kernel.paying().filter(|(_, penalty)| penalty.unit_cost == 0.0);
    let mut budget: f64 = flat().map(|(vertex, penalty)| penalty.at(degrees[vertex])).sum();
    let excess_weight: f64 = random.random();
    let mut order: Vec<(f64, usize)> = Vec::new();
    for (vertex, penalty) in flat() {
        let excess = degrees[vertex].saturating_sub(penalty.threshold) as f64;
        let most_excess = (kernel.graph.degree(vertex) - penalty.threshold) as f64;
        let score = indicators
            .map_or(most_excess / (most_excess + 10.0), |indicators| indicators[vertex])
            + excess_weight * excess / (excess + 1.0);
        order.push((score * random.random_range(0.7..1.0), vertex));
    }
    order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let mut penalties = kernel.penalties.clone();
    for (_, vertex) in order {
        if penalties[vertex].fixed_charge < budget {
            budget -= std::mem::replace(&mut penalties[vertex], Penalty::FREE).fixed_charge;
        }
    }
    penalties
}

/// Lowers each threshold to the vertex's limit. If the branch vertices are counted, it is lowered
/// to where the vertex would count, unless it counts in an allowed `tree` already.
fn add_degree_rules(kernel: &Kernel, tree: &[usize], penalties: &mut [Penalty]) {
    let Some(restrictions) = &kernel.restrictions else { return };
    let (degrees, is_allowed) = (kernel.degrees(tree), kernel.allows(tree));
    let unit_cost = kernel.typical_penalty();
    for (vertex, rule) in restrictions.degree_rules.iter().enumerate() {
        let may_branch = is_allowed && degrees[vertex] > rule.branches_above;
        let threshold = if may_branch { rule.limit } else { rule.limit.min(rule.branches_above) };
        if threshold < penalties[vertex].threshold {
            penalties[vertex] = Penalty { threshold, fixed_charge: 0.0, unit_cost };
        }
    }
}

impl<'k> Walk<'k> {
    fn new(
        kernel: &'k Kernel,
        penalties: Vec<Penalty>,
        tree: &[usize],
        random: Xoshiro256PlusPlus,
    ) -> Self {
        let degrees = kernel.degrees(tree);
        let paid: f64 =
            penalties.iter().zip(&degrees).map(|(penalty, &degree)| penalty.at(degree)).sum();
        let value = paid + tree.iter().map(|&edge| kernel.links[edge].cost).sum::<f64>();
        let (size, is_in_tree) = (kernel.vertex_count(), kernel.membership(tree));
        let reached = kernel.graph.breadth_first(0, |edge| is_in_tree[edge]);
        Self {
            kernel,
            paths: LinkCutTree::new(
                size,
                reached.into_iter().map(|(vertex, back)| (vertex, back.neighbour)),
            ),
            is_in_tree,
            degrees,
            penalties,
            slack_vertices: (0..size).collect(),
            is_listed: vec![true; size],
            value,
            random,
        }
    }

    fn tree(&self) -> Tree {
        (0..self.is_in_tree.len()).filter(|&edge| self.is_in_tree[edge]).collect()
    }

    fn pick_slack_vertex(&mut self) -> Option<usize> {
        while !self.slack_vertices.is_empty() {
            let place = self.random.random_range(0..self.slack_vertices.len());
            let vertex = self.slack_vertices[place];
            if self.degrees[vertex]
                < self.penalties[vertex].threshold.min(self.kernel.graph.degree(vertex))
            {
                return Some(vertex);
            }
            self.is_listed[self.slack_vertices.swap_remove(place)] = false;
        }
        None
    }

    /// Tries one rotation, and returns whether it relieved a vertex or saved cost.
    fn rotate(&mut self) -> bool {
        let Some(taker) = self.pick_slack_vertex() else { return false };
        let Kernel { graph, links, .. } = self.kernel;
        let star = graph.at(taker);
        let first = self.random.random_range(0..star.len());
        let unused = star[first..].iter().chain(star).find(|at| !self.is_in_tree[at.edge]);
        let Some(&Incidence { neighbour: pivot, edge: entering }) = unused else { return false };
        let giver = self.paths.step_towards(pivot, taker);
        let (near, far) = if graph.degree(pivot) <= graph.degree(giver) {
            (pivot, giver)
        } else {
            (giver, pivot)
        };
        let is_leaving = |at: &&Incidence| at.neighbour == far && self.is_in_tree[at.edge];
        let leaving = graph.at(near).iter().find(is_leaving).map(|at| at.edge);
        let Some(leaving) = leaving.filter(|&edge| !links[edge].is_required) else { return false };
        let (penalty, degree) = (self.penalties[giver], self.degrees[giver]);
        let saving = penalty.at(degree) - penalty.at(degree - 1) + links[leaving].cost
            - links[entering].cost;
        if saving < 0.0 {
            return false;
        }
        self.paths.rewire(pivot, giver, taker);
        (self.is_in_tree[entering], self.is_in_tree[leaving]) = (true, false);
        self.degrees[taker] += 1;
        self.degrees[giver] -= 1;
        self.value -= saving;
        if !std::mem::replace(&mut self.is_listed[giver], true) {
            self.slack_vertices.push(giver);
        }
        saving > 0.0 || degree > penalty.threshold
    }
}
