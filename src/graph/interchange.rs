//! Networks from the forms in which programs hold graphs.

use std::collections::HashMap;

use petgraph::visit::{EdgeRef, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};

use super::network::Network;
use crate::Result;

impl Network {
    /// Builds a network from `(id, id, weight)` triples. The vertices are numbered in the order in
    /// which their ids first appear, and [`Network::id`] leads back.
    ///
    /// ```
    /// use spanwright::{Median, Network, Settings};
    /// use spanwright::problems::location::Facility;
    ///
    /// let network = Network::from_edges([("Oslo", "Gjøvik", 125.0), ("Gjøvik", "Otta", 155.0)])?;
    /// let placement = Median::new(&network, 1).solve(&Settings::default())?.solution.unwrap();
    /// let Facility::Vertex(site) = placement.facilities[0] else { unreachable!() };
    /// assert_eq!(network.id(site), Some("Gjøvik"));
    /// # Ok::<(), spanwright::Error>(())
    /// ```
    pub fn from_edges<I: ToString>(edges: impl IntoIterator<Item = (I, I, f64)>) -> Result<Self> {
        let (mut ids, mut vertices) = (Vec::new(), HashMap::new());
        let mut number = |id: I| {
            *vertices.entry(id.to_string()).or_insert_with_key(|id| {
                ids.push(id.clone());
                ids.len() - 1
            })
        };
        let edges: Vec<_> =
            edges.into_iter().map(|(u, v, weight)| (number(u), number(v), weight)).collect();
        Self::with_ids(ids, edges)
    }

    /// Builds a network from any `petgraph` graph, whose directions are ignored. It also returns
    /// the graph's own node for each vertex, which leads from a solution back to the graph. A
    /// vertex's id is its node's index.
    ///
    /// ```
    /// use spanwright::petgraph::graph::UnGraph;
    /// use spanwright::{BranchVertices, Network, Settings};
    ///
    /// let mut graph = UnGraph::<&str, f32>::new_undirected();
    /// let [a, hub, b, c] = ["a", "hub", "b", "c"].map(|name| graph.add_node(name));
    /// graph.extend_with_edges([(hub, a, 1.0), (hub, b, 2.0), (hub, c, 3.0)]);
    ///
    /// let (network, nodes) = Network::from_petgraph(&graph, |edge| f64::from(*edge.weight()))?;
    /// let tree = BranchVertices::new(&network).solve(&Settings::default())?.solution.unwrap();
    /// assert_eq!(graph[nodes[tree.branch_vertices[0]]], "hub");
    /// # Ok::<(), spanwright::Error>(())
    /// ```
    pub fn from_petgraph<G>(
        graph: G,
        mut weight: impl FnMut(G::EdgeRef) -> f64,
    ) -> Result<(Self, Vec<G::NodeId>)>
    where
        G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable,
    {
        let nodes: Vec<_> = graph.node_identifiers().collect();
        // A graph from which nodes were removed has gaps in its indices.
        let vertices: HashMap<_, _> =
            nodes.iter().map(|&node| graph.to_index(node)).zip(0..).collect();
        let vertex = |node| vertices.get(&graph.to_index(node)).copied().unwrap_or(usize::MAX);
        let triple =
            |edge: G::EdgeRef| (vertex(edge.source()), vertex(edge.target()), weight(edge));
        let ids = nodes.iter().map(|&node| graph.to_index(node).to_string());
        Ok((Self::with_ids(ids, graph.edge_references().map(triple))?, nodes))
    }
}
