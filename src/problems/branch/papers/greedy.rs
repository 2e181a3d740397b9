//! Cerulli's three constructions (Algorithms 1 and 2, and section 3.3).
//!
//! Each is Kruskal's algorithm with priorities that follow the tree's degrees. An edge's weight is
//! the number of tree edges at its ends. An end is yellow if one more edge would make it branch,
//! and blue if one more would make it yellow. Ties that the paper leaves go to the last edge
//! when weights count and to the first when only colours do, which gives the authors' own values.

use std::cmp::Reverse;

use petgraph::unionfind::UnionFind;
use priority_queue::PriorityQueue;

use super::super::kernel::Tree;
use super::super::options::Objective;
use super::whole::Whole;
use crate::Stop;
use crate::engine::Limits;

/// The limits are looked at after this many changes of priority.
const CHANGES_PER_CHECK: usize = 100_000;

#[derive(Clone, Copy)]
pub(super) enum Rule {
    EdgeWeighting,
    NodeColouring,
    Combined,
}

struct Forest<'a> {
    whole: &'a Whole<'a>,
    rule: Rule,
    /// Whether further edges at a branch vertex are free, so that the rules seek them.
    likes_hubs: bool,
    sets: UnionFind<usize>,
    degrees: Vec<usize>,
    tree: Tree,
}

/// The rule's tree. If a limit is reached, the remaining edges are taken in the input's order.
pub(super) fn construct(whole: &Whole, rule: Rule, limits: &Limits) -> (Tree, Option<Stop>) {
    let (kernel, size) = (&whole.kernel, whole.kernel.vertex_count());
    let mut forest = Forest {
        whole,
        rule,
        likes_hubs: whole.problem.model.objective == Objective::BranchVertices,
        sets: UnionFind::new(size),
        degrees: vec![0; size],
        tree: Vec::new(),
    };
    let edges = 0..kernel.links.len();
    let mut waiting: PriorityQueue<_, _> = edges.clone().map(|e| (e, forest.priority(e))).collect();
    let mut changes = 0;
    while forest.tree.len() + 1 < size
        && let Some((edge, _)) = waiting.pop()
    {
        for vertex in forest.select(edge) {
            for at in kernel.graph.at(vertex) {
                waiting.change_priority(&at.edge, forest.priority(at.edge));
            }
            changes += kernel.graph.degree(vertex);
        }
        changes += 1;
        if changes >= CHANGES_PER_CHECK {
            changes = 0;
            if let Some(reason) = limits.reached() {
                return (kernel.greedy_tree(forest.tree.into_iter().chain(edges)), Some(reason));
            }
        }
    }
    (forest.tree, None)
}

impl Forest<'_> {
    fn ends(&self, edge: usize) -> [usize; 2] {
        let link = &self.whole.kernel.links[edge];
        [link.u, link.v]
    }

    fn priority(&self, edge: usize) -> Reverse<[usize; 4]> {
        let (threshold, degrees) =
            (self.whole.problem.model.max_degree, self.ends(edge).map(|v| self.degrees[v]));
        let weight = degrees[0] + degrees[1];
        let yellow = degrees.iter().filter(|&&degree| degree == threshold).count();
        let blue = degrees.iter().filter(|&&degree| degree + 1 == threshold).count();
        let largest = degrees[0].max(degrees[1]);
        let by_degree = if self.likes_hubs { usize::MAX - largest } else { largest };
        Reverse(match self.rule {
            Rule::EdgeWeighting => [weight, by_degree, 0, usize::MAX - edge],
            Rule::NodeColouring => [yellow, blue, 0, edge],
            Rule::Combined => [weight, blue, by_degree, usize::MAX - edge],
        })
    }

    /// Takes an edge unless it closes a cycle.
    fn take(&mut self, edge: usize) -> bool {
        let [u, v] = self.ends(edge);
        let joins = self.sets.union(u, v);
        if joins {
            self.tree.push(edge);
            self.degrees[u] += 1;
            self.degrees[v] += 1;
        }
        joins
    }

    /// Takes an edge, and then the paper's cover: at an end that now branches, every edge that
    /// makes no further branch vertex. Returns the vertices whose degree has changed.
    fn select(&mut self, edge: usize) -> Vec<usize> {
        if !self.take(edge) {
            return Vec::new();
        }
        let (whole, mut changed) = (self.whole, self.ends(edge).to_vec());
        let threshold = whole.problem.model.max_degree;
        for end in self.ends(edge) {
            if self.likes_hubs && self.degrees[end] > threshold {
                for at in whole.kernel.graph.at(end) {
                    if self.degrees[at.neighbour] != threshold && self.take(at.edge) {
                        changed.push(at.neighbour);
                    }
                }
            }
        }
        changed
    }
}
