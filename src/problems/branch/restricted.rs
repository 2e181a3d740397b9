//! The part of the reductions that follows from the side constraints. It keeps every allowed tree.

use petgraph::unionfind::UnionFind;

use super::costs::Link;
use super::reductions::Reduction;
use crate::graph::{Adjacency, Blocks};
use crate::solve::{DegreeRule, Restrictions, Rules};

impl Reduction {
    /// Puts the rules on a problem that has none of their forbidden edges. An edge that closes a
    /// cycle with required ones is deleted.
    pub(super) fn restrict(&mut self, rules: &Rules) {
        let mut joined = UnionFind::new(self.penalties.len());
        for link in self.links.iter_mut().filter(|link| rules.is_required(link.original)) {
            link.is_required = true;
            joined.union(link.u, link.v);
        }
        self.links.retain(|link| link.is_required || !joined.equiv(link.u, link.v));
        self.degree_rules = (0..self.penalties.len()).map(|v| rules.degree_rule(v)).collect();
        self.max_branch_vertices = rules.max_branch_vertices.unwrap_or(usize::MAX);
        self.rules = rules.clone();
    }

    /// The least degree of each vertex: an edge in each of its blocks, and its required edges.
    pub(super) fn least_degrees(&self, blocks: &Blocks) -> Vec<usize> {
        let required = self.links.iter().zip(&blocks.of_edge).filter(|(link, _)| link.is_required);
        let mut places: Vec<_> =
            required.flat_map(|(link, &block)| [(link.u, block), (link.v, block)]).collect();
        places.sort_unstable();
        let mut least = blocks.count_at.clone();
        for same in places.chunk_by(|a, b| a == b) {
            least[same[0].0] += same.len() - 1;
        }
        least
    }

    /// Counts the vertices that branch for certain, and drops each rule that cannot be broken.
    /// False if a rule cannot be met.
    pub(super) fn settle_degree_rules(&mut self, graph: &Adjacency, least: &[usize]) -> bool {
        for (vertex, rule) in self.degree_rules.iter_mut().enumerate() {
            if least[vertex] > rule.branches_above {
                let Some(left) = self.max_branch_vertices.checked_sub(1) else { return false };
                self.max_branch_vertices = left;
                rule.branches_above = usize::MAX;
            }
        }
        for (vertex, rule) in self.degree_rules.iter_mut().enumerate() {
            if self.max_branch_vertices == 0 {
                rule.limit = rule.limit.min(rule.branches_above);
            }
            if least[vertex] > rule.limit {
                return false;
            }
            *rule = rule.within(graph.degree(vertex));
        }
        let counted = self.degree_rules.iter().filter(|rule| rule.branches_above < usize::MAX);
        if counted.count() <= self.max_branch_vertices {
            self.degree_rules.iter_mut().for_each(|rule| rule.branches_above = usize::MAX);
        }
        true
    }

    /// For each link, whether it lies on a cycle or on a path between two. The others are the
    /// bridges whose removal leaves the rest in one piece.
    pub(super) fn two_core(&self, graph: &Adjacency) -> Vec<bool> {
        let mut degrees: Vec<_> = (0..graph.vertex_count()).map(|v| graph.degree(v)).collect();
        let mut leaves: Vec<_> = (0..degrees.len()).filter(|&v| degrees[v] == 1).collect();
        let mut is_in_core = vec![true; self.links.len()];
        while let Some(leaf) = leaves.pop() {
            let Some(at) = graph.at(leaf).iter().find(|at| is_in_core[at.edge]) else { continue };
            is_in_core[at.edge] = false;
            degrees[at.neighbour] -= 1;
            leaves.extend((degrees[at.neighbour] == 1).then_some(at.neighbour));
        }
        is_in_core
    }

    /// What the rules ask of a kernel with these links and vertices, if anything.
    pub(super) fn restrictions(&self, links: &[Link], vertices: &[usize]) -> Option<Restrictions> {
        if self.rules.only_fix_edges() && self.rules.required.is_empty() {
            return None;
        }
        let degree_rules: Vec<_> = vertices.iter().map(|&v| self.degree_rules[v]).collect();
        let is_plain = self.rules.rows.is_empty()
            && !links.iter().any(|link| link.is_required)
            && degree_rules.iter().all(|&rule| rule == DegreeRule::NONE);
        let edges = links.iter().map(|link| (link.original, (link.u, link.v)));
        let most = self.max_branch_vertices;
        (!is_plain).then(|| Restrictions::new(&self.rules, edges, &self.fixed, degree_rules, most))
    }
}
