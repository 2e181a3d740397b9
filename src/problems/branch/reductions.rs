//! Presolve: reductions that keep the optimum, and the split into independent kernels.
//!
//! They rest on two facts. A spanning tree has an edge at a vertex for each block that meets there.
//! And no penalty falls as a degree grows, so an edge between two free vertices can be swapped in
//! for any edge that costs as much, as in a minimum spanning tree. A vertex is *free* if its degree
//! can neither cost anything nor break a side constraint.

use std::time::Instant;

use petgraph::unionfind::UnionFind;

use super::anchors::anchor_of;
use super::costs::{Link, Penalty};
use super::kernel::Kernel;
use super::options::Reduce;
use crate::engine::{Limits, Role, Statistics};
use crate::graph::{Adjacency, Blocks, greedy_forest};
use crate::solve::{DegreeRule, Rules};
use crate::{Error, Result};

/// Each round reads the whole graph. Real networks are done in about ten; the cap stops a contrived
/// one, in which each round frees a single vertex, from taking quadratic time.
const MAX_ROUNDS: usize = 100;

/// A problem in the course of being reduced. Contracted vertices keep their numbers, unused.
pub(super) struct Reduction {
    pub(super) penalties: Vec<Penalty>,
    pub(super) links: Vec<Link>,
    /// What is paid whatever the kernels' trees are.
    pub(super) constant: f64,
    /// The network's edges that are in the tree for certain.
    pub(super) fixed: Vec<usize>,
    /// The vertices whose payment is certain, each with the least excess of its degree: 0 or 1.
    pub(super) settled: Vec<(usize, i64)>,
    pub(super) rules: Rules,
    /// What is left of their demands on each vertex, and of their limit on branch vertices.
    pub(super) degree_rules: Vec<DegreeRule>,
    pub(super) max_branch_vertices: usize,
    /// As in [`Presolve`](super::plan::Presolve).
    pub(super) keeps_every_tree: bool,
    pub(super) is_one_part: bool,
    /// The value of the known optimum, if its links are marked.
    known_value: Option<f64>,
    pub(super) statistics: Statistics,
}

impl Reduction {
    /// The links must connect all the vertices.
    pub(super) fn new(
        constant: f64,
        penalties: Vec<Penalty>,
        links: Vec<Link>,
        known_value: Option<f64>,
    ) -> Self {
        Self {
            rules: Rules::default(),
            degree_rules: vec![DegreeRule::NONE; penalties.len()],
            max_branch_vertices: usize::MAX,
            keeps_every_tree: false,
            is_one_part: false,
            penalties,
            links,
            constant,
            fixed: Vec::new(),
            settled: Vec::new(),
            known_value,
            statistics: Statistics::default(),
        }
    }

    /// Applies the rules until none changes anything or a limit is reached, and returns the
    /// kernels, the smallest first. None if the side constraints cannot be met.
    pub(super) fn run(&mut self, rules: &[Reduce], limits: &Limits) -> Result<Option<Vec<Kernel>>> {
        let is_on = |rule| rules.contains(&rule);
        for round in 1.. {
            if !self.keeps_every_tree {
                self.apply("parallel-edges", Self::merge_parallel_links)?;
            }
            let graph = self.graph();
            let blocks = Blocks::new(&graph);
            let mut least = self.least_degrees(&blocks);
            if !is_on(Reduce::ForcedVertices) {
                // Every vertex has an edge. That much is needed for a kernel to be sound.
                least.iter_mut().for_each(|count| *count = 1.min(*count));
            }
            if !self.rules.only_fix_edges() && !self.settle_degree_rules(&graph, &least) {
                return Ok(None);
            }
            self.apply(Reduce::ForcedVertices.name(), |this| this.settle_vertices(&graph, &least))?;
            if is_on(Reduce::Bridges) {
                self.apply(Reduce::Bridges.name(), |this| this.fix_bridges(&graph, &blocks))?;
            }
            if round == MAX_ROUNDS || limits.reached().is_some() {
                break;
            }
            let mut decided = 0;
            if is_on(Reduce::Anchors) {
                decided += self.apply(Reduce::Anchors.name(), Self::drop_bypassed_links)?;
            }
            if is_on(Reduce::FreeEdges) {
                decided += self.apply(Reduce::FreeEdges.name(), Self::decide_free_links)?;
            }
            if decided == 0 {
                break;
            }
        }
        let kernels = self.kernels(is_on(Reduce::Blocks)).into_iter();
        let anchor =
            |kernel: Kernel| if is_on(Reduce::Anchors) { kernel.anchored() } else { kernel };
        Ok(Some(kernels.map(anchor).collect()))
    }

    /// Runs a rule, which returns how many vertices or links it has decided.
    fn apply(
        &mut self,
        name: &'static str,
        rule: impl FnOnce(&mut Self) -> usize,
    ) -> Result<usize> {
        let start = Instant::now();
        let effect = rule(self);
        self.statistics.record(Role::Reduction, name, start.elapsed().as_secs_f64(), effect as u64);
        if let Some(known) = self.known_value {
            let value = self.follow_known_optimum();
            if (value - known).abs() > 1e-9 * known.abs() {
                return Err(Error::OptimumRemoved(format!(
                    "the reduction {name}, after which it is worth {value} in place of {known}"
                )));
            }
        }
        Ok(effect)
    }

    fn graph(&self) -> Adjacency {
        Adjacency::new(self.penalties.len(), self.links.iter().map(|link| (link.u, link.v)))
    }

    fn is_free(&self, vertex: usize) -> bool {
        self.penalties[vertex].is_free() && self.degree_rules[vertex] == DegreeRule::NONE
    }

    fn has_free_ends(&self, link: &Link) -> bool {
        self.is_free(link.u) && self.is_free(link.v)
    }

    /// Frees each vertex that can never pay, and each whose payment is certain: the fixed charge
    /// goes into the constant, and the unit cost onto its edges.
    fn settle_vertices(&mut self, graph: &Adjacency, least_degrees: &[usize]) -> usize {
        let mut freed = 0;
        for (vertex, penalty) in self.penalties.iter_mut().enumerate() {
            let least_degree = least_degrees[vertex];
            let greatest_degree = graph.degree(vertex).min(self.degree_rules[vertex].limit);
            let is_certain = least_degree > penalty.threshold
                || (least_degree == penalty.threshold && penalty.fixed_charge == 0.0);
            if is_certain {
                self.settled.push((vertex, (least_degree > penalty.threshold).into()));
                self.constant +=
                    penalty.fixed_charge - penalty.unit_cost * penalty.threshold as f64;
                graph
                    .at(vertex)
                    .iter()
                    .for_each(|at| self.links[at.edge].cost += penalty.unit_cost);
            }
            if is_certain || greatest_degree <= penalty.threshold || penalty.is_free() {
                freed += usize::from(!penalty.is_free());
                *penalty = Penalty::FREE;
            }
        }
        freed
    }

    /// A vertex that is not yet settled has a threshold of at least its blocks, and so of its
    /// bridges. The same holds of its limit.
    fn fix_bridges(&mut self, graph: &Adjacency, blocks: &Blocks) -> usize {
        let is_kept = if self.is_one_part { self.two_core(graph) } else { Vec::new() };
        let is_fixed = |edge: usize| blocks.is_bridge(edge) && is_kept.get(edge) != Some(&true);
        let (mut edges, before) = (0.., self.fixed.len());
        for bridge in self.links.extract_if(.., |_| edges.next().is_some_and(is_fixed)) {
            self.constant += bridge.cost;
            self.fixed.push(bridge.original);
            for end in [bridge.u, bridge.v] {
                if !self.penalties[end].is_free() {
                    self.penalties[end].threshold -= 1;
                }
                let DegreeRule { limit, branches_above } = &mut self.degree_rules[end];
                for degree in [limit, branches_above] {
                    *degree -= usize::from(*degree < usize::MAX);
                }
            }
        }
        self.fixed.len() - before
    }

    /// A link between free vertices is contracted if it is the cheapest across some cut, and is
    /// deleted if it is the most expensive on a cycle of such links.
    fn decide_free_links(&mut self) -> usize {
        let mut links = std::mem::take(&mut self.links);
        links.sort_by(|a, b| a.exchange_cost().total_cmp(&b.exchange_cost()));
        let sets = || UnionFind::<usize>::new(self.penalties.len());
        // Joined by contracted links; by those and all cheaper links; by the free links so far.
        let (mut contracted, mut cheaper, mut free) = (sets(), sets(), sets());
        for class in links.chunk_by(|a, b| a.exchange_cost() == b.exchange_cost()) {
            for link in class {
                if !self.has_free_ends(link) {
                    self.links.push(*link);
                } else if free.union(link.u, link.v) {
                    if cheaper.union(link.u, link.v) {
                        contracted.union(link.u, link.v);
                        self.constant += link.cost;
                        self.fixed.push(link.original);
                    } else {
                        self.links.push(*link);
                    }
                }
            }
            for link in class {
                cheaper.union(link.u, link.v);
            }
        }
        for link in &mut self.links {
            (link.u, link.v) = (contracted.find_mut(link.u), contracted.find_mut(link.v));
        }
        links.len() - self.links.len()
    }

    /// Deletes each link between vertices that are not free and both have a link to one free vertex,
    /// at no greater cost. Without it a tree falls in two, and one of those two links joins it again.
    fn drop_bypassed_links(&mut self) -> usize {
        let (graph, size) = (self.graph(), self.penalties.len());
        let anchors: Vec<_> =
            (0..size).map(|v| anchor_of(v, &graph, &self.links, |v| self.is_free(v))).collect();
        let mut bypasses = vec![None; self.links.len()];
        // For each vertex, the last that was its neighbour, and their link.
        let mut beside = vec![(usize::MAX, 0); size];
        for vertex in (0..size).filter(|&vertex| !self.is_free(vertex)) {
            graph.at(vertex).iter().for_each(|at| beside[at.neighbour] = (vertex, at.edge));
            for at in graph.at(vertex) {
                let Some(anchor) = anchors[at.neighbour] else { continue };
                let (last, link) = beside[anchor.neighbour];
                if last == vertex
                    && self.links[link].exchange_cost() <= self.links[at.edge].exchange_cost()
                {
                    bypasses[at.edge] = Some([anchor.edge, link]);
                }
            }
        }
        for (edge, bypass) in bypasses.iter().enumerate() {
            if let Some(bypass) = bypass.filter(|_| self.links[edge].is_known) {
                self.links[edge].is_known = false;
                let known = (0..self.links.len()).filter(|&edge| self.links[edge].is_known);
                let ends = known.chain(bypass).map(|e| (e, self.links[e].u, self.links[e].v));
                greedy_forest(size, ends).into_iter().for_each(|e| self.links[e].is_known = true);
            }
        }
        let mut bypass = bypasses.iter();
        self.links.retain(|_| bypass.next() == Some(&None));
        bypasses.len() - self.links.len()
    }

    /// Keeps the cheapest link between each two vertices.
    fn merge_parallel_links(&mut self) -> usize {
        let before = self.links.len();
        let ends = |link: &Link| (link.u.min(link.v), link.u.max(link.v));
        self.links.sort_by(|a, b| {
            ends(a).cmp(&ends(b)).then(a.exchange_cost().total_cmp(&b.exchange_cost()))
        });
        self.links.dedup_by(|next, kept| {
            kept.is_known |= next.is_known && ends(next) == ends(kept);
            ends(next) == ends(kept)
        });
        before - self.links.len()
    }

    /// Makes the marked links a spanning forest again, by the swaps that justify the rules, and
    /// returns its value.
    fn follow_known_optimum(&mut self) -> f64 {
        let vertex_count = self.penalties.len();
        let mut order: Vec<usize> = (0..self.links.len()).collect();
        let triple = |edge: usize| (edge, self.links[edge].u, self.links[edge].v);
        let size_needed = greedy_forest(vertex_count, order.iter().copied().map(triple)).len();
        let may_enter = |link: &Link| !self.keeps_every_tree && self.has_free_ends(link);
        order.retain(|&edge| self.links[edge].is_known || may_enter(&self.links[edge]));
        order.sort_by(|&a, &b| {
            self.links[a].exchange_cost().total_cmp(&self.links[b].exchange_cost())
        });
        let forest = greedy_forest(vertex_count, order.into_iter().map(triple));
        let (mut value, mut degrees) = (self.constant, vec![0; vertex_count]);
        self.links.iter_mut().for_each(|link| link.is_known = false);
        for &edge in &forest {
            let link = &mut self.links[edge];
            link.is_known = true;
            value += link.cost;
            degrees[link.u] += 1;
            degrees[link.v] += 1;
        }
        value += self
            .penalties
            .iter()
            .zip(degrees)
            .map(|(penalty, degree)| penalty.at(degree))
            .sum::<f64>();
        if forest.len() == size_needed { value } else { f64::INFINITY }
    }

    /// Blocks affect each other only where they meet in a vertex that is not free.
    fn kernels(&self, splits_blocks: bool) -> Vec<Kernel> {
        let graph = self.graph();
        let blocks = Blocks::new(&graph);
        let mut coupled = UnionFind::new(blocks.sizes.len());
        for vertex in
            (0..self.penalties.len()).filter(|&vertex| !splits_blocks || !self.is_free(vertex))
        {
            for pair in graph.at(vertex).windows(2) {
                coupled.union(blocks.of_edge[pair[0].edge], blocks.of_edge[pair[1].edge]);
            }
        }
        let mut groups = vec![Vec::new(); blocks.sizes.len()];
        for (link, &block) in self.links.iter().zip(&blocks.of_edge) {
            groups[coupled.find_mut(block)].push(*link);
        }
        groups.retain(|links| !links.is_empty());
        groups.sort_by_key(Vec::len);
        self.kernels_of(groups)
    }

    pub(super) fn kernels_of(&self, groups: Vec<Vec<Link>>) -> Vec<Kernel> {
        let mut numbers = vec![(usize::MAX, 0); self.penalties.len()];
        let groups = groups.into_iter().enumerate();
        groups.map(|(group, links)| self.renumbered(group, links, &mut numbers)).collect()
    }

    /// The kernel of a group of links, with its vertices numbered from 0. `numbers` has for each
    /// vertex the last group that it was seen in, and its number there.
    fn renumbered(
        &self,
        group: usize,
        mut links: Vec<Link>,
        numbers: &mut [(usize, usize)],
    ) -> Kernel {
        let mut originals = Vec::new();
        for end in links.iter_mut().flat_map(|link| [&mut link.u, &mut link.v]) {
            if numbers[*end].0 != group {
                numbers[*end] = (group, originals.len());
                originals.push(*end);
            }
            *end = numbers[*end].1;
        }
        let penalties = originals.iter().map(|&vertex| self.penalties[vertex]).collect();
        let restrictions = self.restrictions(&links, &originals);
        Kernel { originals, restrictions, ..Kernel::new(penalties, links) }
    }
}
