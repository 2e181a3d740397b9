//! The solution's type, and its check from the input alone.

use crate::graph::{exact_sum, tree_degrees};
use crate::solve::{Candidate, Rules, Solution, TreeSolution};
use crate::{Edge, Network, Start};

/// A spanning tree that meets the constraints.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LightTree {
    /// The tree's edges, in the network's order.
    pub edges: Vec<Edge>,
    /// The place of each of them in [`Network::edges`].
    pub edge_indices: Vec<usize>,
    /// The most edges at any vertex.
    pub largest_degree: usize,
}

impl Solution for LightTree {
    fn to_start(&self) -> Start {
        Start::indexed(&self.edges, &self.edge_indices)
    }
}

impl TreeSolution for LightTree {
    fn edge_indices(&self) -> &[usize] {
        &self.edge_indices
    }
}

/// The indices of edges that are to be a spanning tree within the rules.
pub(super) struct TreeCandidate<'a> {
    pub(super) network: &'a Network,
    pub(super) rules: &'a Rules,
    pub(super) edge_indices: Vec<usize>,
}

impl Candidate for TreeCandidate<'_> {
    type Solution = LightTree;

    fn check(self) -> Result<(LightTree, f64), String> {
        let Self { network, rules, mut edge_indices } = self;
        edge_indices.sort_unstable();
        let edges: Option<Vec<_>> = edge_indices.iter().map(|&index| network.edge(index)).collect();
        let edges = edges.ok_or("it has an edge that the network lacks")?;
        let degrees = tree_degrees(network.vertex_count(), edges.iter().map(|e| (e.u, e.v)))?;
        rules.check(network, &edge_indices)?;
        let weight = exact_sum(edges.iter().map(|edge| edge.weight));
        let largest_degree = degrees.into_iter().max().unwrap_or(0);
        Ok((LightTree { edges, edge_indices, largest_degree }, weight))
    }
}
