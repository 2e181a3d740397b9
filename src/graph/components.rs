//! The components of a list of edges or arcs.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::unionfind::UnionFind;

use super::network::Edge;

/// A label below `count` for each vertex. Of arcs, the components are the strongly connected ones,
/// in which a trip leads from every vertex to every other.
pub(crate) fn component_labels(count: usize, edges: &[Edge], are_arcs: bool) -> Vec<usize> {
    if !are_arcs {
        let mut components = UnionFind::<usize>::new(count);
        for edge in edges {
            components.union(edge.u, edge.v);
        }
        return components.into_labeling();
    }
    let mut graph = DiGraph::<(), ()>::with_capacity(count, edges.len());
    let vertices: Vec<NodeIndex> = (0..count).map(|_| graph.add_node(())).collect();
    graph.extend_with_edges(edges.iter().map(|arc| (vertices[arc.u], vertices[arc.v])));
    let mut labels = vec![0; count];
    for (label, component) in kosaraju_scc(&graph).into_iter().enumerate() {
        component.into_iter().for_each(|vertex| labels[vertex.index()] = label);
    }
    labels
}
