//! The private kernels and generators that `benches/kernels.rs` times. This is no part of the API.

use crate::generate::Generator;
use crate::graph::{CsrGraph, PathSearch, greedy_forest};
use crate::{Edge, Network, Result};

/// As `generate sparse`, with seed 1.
pub fn sparse(vertices: usize, edges: usize, max_weight: u32) -> Result<Network> {
    Generator::new(1, max_weight).sparse(vertices, edges)
}

/// As `generate streets`, with seed 1.
pub fn streets(side: usize, percent: usize, max_weight: u32) -> Result<Network> {
    Generator::new(1, max_weight).streets(side, percent)
}

/// The forest that Kruskal's rule takes from the edges in this order.
pub fn kruskal(vertex_count: usize, edges: &[Edge], order: &[usize]) -> Vec<usize> {
    greedy_forest(vertex_count, order.iter().map(|&edge| (edge, edges[edge].u, edges[edge].v)))
}

/// A search that is used again for each call: from a source up to a distance, counting vertices.
pub fn shortest_paths(network: &Network) -> impl FnMut(usize, f64) -> usize + use<> {
    let graph = CsrGraph::new(network.vertex_count(), &network.edges().collect::<Vec<_>>());
    let mut search = PathSearch::new(network.vertex_count());
    move |source, limit| {
        search.clear();
        search.start_at(source, 0.0, 0);
        std::iter::from_fn(|| search.settle(&graph, limit)).count()
    }
}
