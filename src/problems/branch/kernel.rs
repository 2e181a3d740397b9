//! What is left of a problem after the reductions: a connected graph with a cost on each edge and
//! a penalty on each vertex's degree.

use std::collections::HashMap;
use std::sync::OnceLock;

use super::anchors::{Groups, anchor_of};
use super::costs::{Link, Penalty};
use crate::engine::{Problem, granularity_of};
use crate::graph::{Adjacency, exact_sum, greedy_forest, tree_degrees};
use crate::solve::{DegreeRule, Quantity, Restrictions};
use crate::tolerance::SAFETY_MARGIN;

/// The edges of a kernel's spanning tree.
pub(super) type Tree = Vec<usize>;

/// It has parallel edges only if every tree is kept. A vertex is [`Penalty::FREE`], or has a
/// threshold of at least 1 and below its [greatest degree](Self::greatest_degree).
pub(super) struct Kernel {
    pub(super) penalties: Vec<Penalty>,
    pub(super) links: Vec<Link>,
    pub(super) graph: Adjacency,
    /// What is left of the side constraints, if anything is.
    pub(super) restrictions: Option<Restrictions>,
    /// Each vertex stands alone unless the kernel is [`anchored`](Self::anchored).
    pub(super) groups: Groups,
    pub(super) granularity: Option<f64>,
    /// The cheapest tree if no vertex paid anything, and its cost.
    pub(super) cheapest_tree: Tree,
    pub(super) least_edge_cost: f64,
    /// That, and what the vertices must pay because a tree's degrees exceed the thresholds in sum.
    pub(super) trivial_bound: f64,
    /// For each vertex, the network's vertex that it is, or one of those that it stands for.
    pub(super) originals: Vec<usize>,
    /// The root that a checkpoint's arcs are directed from.
    pub(super) given_root: Option<usize>,
    /// Its edges and paying vertices, by their names in a checkpoint.
    pub(super) numbers: OnceLock<HashMap<Quantity, usize>>,
}

/// A kernel as a method gives it to the engine. The heuristics work on any such.
pub(super) trait Subproblem: Problem<Solution = Tree> {
    fn kernel(&self) -> &Kernel;

    /// From a guide of the method's bounder: how much it favours each edge, and how far it lets
    /// each vertex branch, all from 0 to 1.
    fn read_guide(&self, guide: &[f64]) -> (Vec<f64>, Vec<f64>);
}

impl Kernel {
    pub(super) fn new(penalties: Vec<Penalty>, links: Vec<Link>) -> Self {
        let graph = Adjacency::new(penalties.len(), links.iter().map(|link| (link.u, link.v)));
        let charges =
            penalties.iter().flat_map(|penalty| [penalty.fixed_charge, penalty.unit_cost]);
        let granularity = granularity_of(charges.chain(links.iter().map(|link| link.cost)));
        let groups = Groups::new(penalties.len(), &links, |_| None);
        let mut kernel = Self {
            originals: (0..penalties.len()).collect(),
            given_root: None,
            restrictions: None,
            numbers: OnceLock::new(),
            penalties,
            links,
            graph,
            groups,
            granularity,
            cheapest_tree: Vec::new(),
            least_edge_cost: 0.0,
            trivial_bound: 0.0,
        };
        let cheapest = kernel.lightest_tree(|edge| kernel.links[edge].cost);
        kernel.least_edge_cost = exact_sum(cheapest.iter().map(|&edge| kernel.links[edge].cost));
        kernel.cheapest_tree = cheapest;
        kernel.trivial_bound = kernel.least_edge_cost + kernel.degree_sum_bound();
        kernel
    }

    pub(super) fn anchored(self) -> Self {
        let anchor = |vertex| anchor_of(vertex, &self.graph, &self.links, |v| self.is_free(v));
        Self { groups: Groups::new(self.vertex_count(), &self.links, anchor), ..self }
    }

    pub(super) fn degree_rule(&self, vertex: usize) -> DegreeRule {
        self.restrictions.as_ref().map_or(DegreeRule::NONE, |own| own.degree_rules[vertex])
    }

    pub(super) fn greatest_degree(&self, vertex: usize) -> usize {
        self.graph.degree(vertex).min(self.degree_rule(vertex).limit)
    }

    /// Whether the degree of a vertex neither costs anything nor can break a side constraint.
    fn is_free(&self, vertex: usize) -> bool {
        self.penalties[vertex].is_free() && self.degree_rule(vertex) == DegreeRule::NONE
    }

    /// Whether a spanning tree meets the side constraints.
    pub(super) fn allows(&self, tree: &[usize]) -> bool {
        self.restrictions.as_ref().is_none_or(|own| own.allows(tree))
    }

    /// A vertex of the group from which the tree is directed. A free one has no degree rows, which
    /// are weaker at the root than elsewhere.
    pub(super) fn root(&self) -> usize {
        let groups = &self.groups;
        let rank = |&v: &usize| (self.is_free(v), groups.graph.degree(groups.of_vertex[v]));
        self.given_root.or_else(|| (0..self.vertex_count()).max_by_key(rank)).unwrap_or(0)
    }

    /// The anchors, the required edges, and then those of the edges, in their order, that close no cycle.
    pub(super) fn anchored_tree(&self, edges: impl Iterator<Item = usize>) -> Tree {
        let required = self.restrictions.iter().flat_map(Restrictions::required);
        self.greedy_tree(self.groups.anchor_edges().chain(required).chain(edges))
    }

    /// A tree with every anchor that is no worse than `tree`. It takes quadratic time.
    pub(super) fn with_anchors(&self, tree: &[usize]) -> Tree {
        let mut is_in_tree = self.membership(tree);
        for (vertex, anchor) in self.groups.anchors.iter().enumerate() {
            let Some(anchor) = anchor.filter(|&edge| !is_in_tree[edge]) else { continue };
            let free_end = self.links[anchor].u + self.links[anchor].v - vertex;
            let reached = self.graph.breadth_first(free_end, |edge| is_in_tree[edge]);
            if let Some((_, back)) = reached.into_iter().find(|&(other, _)| other == vertex) {
                is_in_tree[back.edge] = false;
                is_in_tree[anchor] = true;
            }
        }
        (0..is_in_tree.len()).filter(|&edge| is_in_tree[edge]).collect()
    }

    /// A tree's degrees sum to twice its edges. What the thresholds leave of that must be
    /// excess, which is cheapest where a fixed charge is spread over the most edges.
    fn degree_sum_bound(&self) -> f64 {
        let capacity =
            |vertex: usize| self.penalties[vertex].threshold.min(self.graph.degree(vertex));
        let threshold: usize = (0..self.vertex_count()).map(capacity).sum();
        let mut missing = (2 * self.vertex_count() - 2).saturating_sub(threshold);
        if missing == 0 {
            return 0.0;
        }
        let cost_per_edge = |(vertex, penalty): (usize, Penalty)| {
            let edges = (self.graph.degree(vertex) - penalty.threshold).min(missing);
            (penalty.unit_cost + penalty.fixed_charge / edges as f64, edges)
        };
        let mut unit_costs: Vec<(f64, usize)> = self.paying().map(cost_per_edge).collect();
        unit_costs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut total = 0.0;
        for (cost, edges) in unit_costs {
            total += cost * edges.min(missing) as f64;
            missing = missing.saturating_sub(edges);
        }
        total * (1.0 - SAFETY_MARGIN)
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.penalties.len()
    }

    /// The vertices that can have to pay.
    pub(super) fn paying(&self) -> impl Iterator<Item = (usize, Penalty)> {
        self.penalties.iter().copied().enumerate().filter(|(_, penalty)| !penalty.is_free())
    }

    /// The mean of what a vertex pays for its first edge too many: the scale of the objective.
    /// Where only side constraints are left, it is the cost of the dearest edge, and at least 1.
    pub(super) fn typical_penalty(&self) -> f64 {
        let total: f64 =
            self.paying().map(|(_, penalty)| penalty.fixed_charge + penalty.unit_cost).sum();
        if total == 0.0 && self.restrictions.is_some() {
            return self.links.iter().map(|link| link.cost).fold(1.0, f64::max);
        }
        total / self.paying().count().max(1) as f64
    }

    pub(super) fn lightest_tree(&self, weight: impl Fn(usize) -> f64) -> Tree {
        let mut order: Vec<(f64, usize)> =
            (0..self.links.len()).map(|edge| (weight(edge), edge)).collect();
        order.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.greedy_tree(order.into_iter().map(|(_, edge)| edge))
    }

    /// The edges, in their order, that close no cycle.
    pub(super) fn greedy_tree(&self, edges: impl Iterator<Item = usize>) -> Tree {
        greedy_forest(
            self.vertex_count(),
            edges.map(|edge| (edge, self.links[edge].u, self.links[edge].v)),
        )
    }

    pub(super) fn degrees(&self, tree: &[usize]) -> Vec<usize> {
        let mut degrees = vec![0; self.vertex_count()];
        for link in tree.iter().map(|&edge| &self.links[edge]) {
            degrees[link.u] += 1;
            degrees[link.v] += 1;
        }
        degrees
    }

    /// For each edge, whether the tree has it.
    pub(super) fn membership(&self, tree: &[usize]) -> Vec<bool> {
        let mut is_in_tree = vec![false; self.links.len()];
        tree.iter().for_each(|&edge| is_in_tree[edge] = true);
        is_in_tree
    }

    pub(super) fn evaluate(&self, tree: &[usize]) -> Result<f64, String> {
        if let Some(edge) = tree.iter().find(|&&edge| edge >= self.links.len()) {
            return Err(format!("there is no edge {edge}"));
        }
        let ends = tree.iter().map(|&edge| (self.links[edge].u, self.links[edge].v));
        let degrees = tree_degrees(self.vertex_count(), ends)?;
        if !self.allows(tree) {
            return Err("it breaks a side constraint".into());
        }
        Ok(self.value(tree, &degrees))
    }

    /// The value of a tree that is known to be one.
    pub(super) fn value(&self, tree: &[usize], degrees: &[usize]) -> f64 {
        exact_sum(self.terms(tree, degrees))
    }

    /// The penalty of each vertex and the cost of each edge of a tree.
    pub(super) fn terms(&self, tree: &[usize], degrees: &[usize]) -> impl Iterator<Item = f64> {
        let penalties =
            self.penalties.iter().zip(degrees).map(|(penalty, &degree)| penalty.at(degree));
        penalties.chain(tree.iter().map(|&edge| self.links[edge].cost))
    }
}
