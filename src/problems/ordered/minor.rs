//! Required and forbidden edges, as a graph that has no such edge.
//!
//! Delete the forbidden edges, contract the required ones, and delete the loops. Then give each
//! required edge back as a bridge to the vertex that its contraction has freed. The spanning trees
//! of that graph are the trees that meet both rules, edge for edge and with the same weights. So an
//! algorithm that looks only at cycles and weights is exact on it. Degrees are not kept, and the
//! [`Restrictions`] have the true ends.

use petgraph::unionfind::UnionFind;

use super::instance::Instance;
use crate::solve::{Restrictions, Rules};
use crate::{Edge, Network};

impl Instance {
    /// None if no spanning tree avoids the forbidden edges.
    pub(super) fn minor(self, rules: &Rules) -> Option<Self> {
        if rules.required.is_empty() && rules.forbidden.is_empty() {
            return Some(self);
        }
        let mut sets = UnionFind::new(self.vertex_count);
        let mut ends = vec![None; self.edges.len()];
        for edge in (0..ends.len()).filter(|&edge| rules.is_required(self.indices[edge])) {
            let (u, v) = self.ends(edge);
            ends[edge] = Some((sets.find_mut(u), sets.find_mut(v)));
            sets.union(u, v);
        }
        // Of the two representatives that an edge has joined, one is never a representative again.
        // So the required edges form a tree on each set, and no other edge meets that but at its root.
        for edge in (0..ends.len()).filter(|&edge| !rules.is_forbidden(self.indices[edge])) {
            let (u, v) = self.ends(edge);
            let contracted = Some((sets.find_mut(u), sets.find_mut(v))).filter(|(u, v)| u != v);
            ends[edge] = ends[edge].or(contracted);
        }
        self.rewired(|edge| ends[edge])
    }

    /// The instance on the edges that `ends` gives ends to. None if they do not connect it.
    pub(super) fn rewired(&self, ends: impl Fn(usize) -> Option<(usize, usize)>) -> Option<Self> {
        let (mut edges, mut indices, mut weights) = (Vec::new(), Vec::new(), Vec::new());
        for (edge, (u, v)) in (0..self.edges.len()).filter_map(|edge| Some((edge, ends(edge)?))) {
            edges.push(Edge { u, v, ..self.edges[edge] });
            indices.push(self.indices[edge]);
            weights.push(self.weights[edge]);
        }
        let (lightest, heaviest) = (Vec::new(), Vec::new());
        let coefficients = self.coefficients.clone();
        Self {
            edges,
            indices,
            weights,
            coefficients,
            lightest,
            heaviest,
            restrictions: None,
            ..*self
        }
        .with_greedy_trees()
    }

    /// The rules on this instance's edges.
    pub(super) fn restrictions(&self, rules: &Rules, network: &Network) -> Restrictions {
        let edges: Vec<_> = self.indices.iter().filter_map(|&index| network.edge(index)).collect();
        let mut degrees = vec![0; self.vertex_count];
        edges.iter().flat_map(|edge| [edge.u, edge.v]).for_each(|end| degrees[end] += 1);
        let rule = |vertex| rules.degree_rule(vertex).within(degrees[vertex]);
        let degree_rules = (0..self.vertex_count).map(rule).collect();
        let edges = self.indices.iter().copied().zip(edges.iter().map(|edge| (edge.u, edge.v)));
        let most = rules.max_branch_vertices.unwrap_or(usize::MAX);
        Restrictions::new(rules, edges, &[], degree_rules, most)
    }
}
