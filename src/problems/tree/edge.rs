//! An edge that knows its place in the network.

use crate::{Edge, Network};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct IndexedEdge {
    pub(super) u: u32,
    pub(super) v: u32,
    /// Its place in [`Network::edges`].
    pub(super) index: usize,
    pub(super) weight: f64,
}

impl IndexedEdge {
    pub(super) fn new(index: usize, edge: Edge) -> Self {
        Self { u: edge.u as u32, v: edge.v as u32, index, weight: edge.weight }
    }

    /// The network's edges with these indices.
    pub(super) fn look_up(network: &Network, indices: &[usize]) -> Vec<Self> {
        indices.iter().filter_map(|&index| Some(Self::new(index, network.edge(index)?))).collect()
    }

    pub(super) fn all(network: &Network) -> Vec<Self> {
        network.edges().enumerate().map(|(index, edge)| Self::new(index, edge)).collect()
    }

    /// The edge between two vertices of a complete network.
    #[inline]
    pub(super) fn between(network: &Network, u: usize, v: usize) -> Self {
        let (u, v) = (u.min(v), u.max(v));
        let weight = network.distance(u, v).unwrap_or(f64::INFINITY);
        Self::new(network.pair_index(u, v), Edge { u, v, weight })
    }

    pub(super) fn ends(&self) -> [usize; 2] {
        [self.u as usize, self.v as usize]
    }
}

pub(super) fn indices(edges: &[IndexedEdge]) -> Vec<usize> {
    edges.iter().map(|edge| edge.index).collect()
}

/// Puts edges in the network's order, each once.
pub(super) fn sort_distinct(edges: &mut Vec<IndexedEdge>) {
    edges.sort_by_key(|edge| edge.index);
    edges.dedup_by_key(|edge| edge.index);
}
