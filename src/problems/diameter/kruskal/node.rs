//! The nodes of the search, and the list of edges that they refer to.

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::super::instance::{IndexedTree, Instance, Subproblem};

pub(in super::super) type KruskalSearch<'a> = Subproblem<'a, Fixings, SortedEdges>;

pub(in super::super) struct SortedEdges {
    /// Every edge as `(u, v, weight)`, the lightest first.
    pub(super) edges: Vec<(u32, u32, f64)>,
    /// If the instance is indexed, each one's index in the network.
    pub(super) indices: Vec<usize>,
    /// The places of the required edges.
    pub(super) required: Vec<u32>,
    /// To read a checkpoint: the places of the edges, sorted by what a checkpoint calls them.
    pub(super) places: OnceLock<Vec<u32>>,
}

/// A node: edges, by their place in the sorted list, that the tree must and must not have.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(in super::super) struct Fixings {
    pub(super) forced: Vec<u32>,
    pub(super) forbidden: Vec<u32>,
}

impl SortedEdges {
    pub(in super::super) fn new(instance: &Instance) -> Self {
        let (mut edges, mut indices): (Vec<_>, Vec<_>) = Default::default();
        if instance.is_indexed {
            let mut links: Vec<_> = instance.weights.all_links().collect();
            links.sort_unstable_by(|a, b| a.1.weight.total_cmp(&b.1.weight));
            edges.extend(
                links.iter().map(|(u, link)| (*u as u32, link.neighbour as u32, link.weight)),
            );
            indices.extend(links.iter().map(|(_, link)| link.index));
        } else {
            edges.extend(
                instance.weights.edges().map(|(u, v, weight)| (u as u32, v as u32, weight)),
            );
            edges.sort_unstable_by(|a, b| a.2.total_cmp(&b.2));
        }
        let is_required = |&place: &u32| instance.rules.is_required(indices[place as usize]);
        let required = (0..indices.len() as u32).filter(is_required).collect();
        Self { edges, indices, required, places: OnceLock::new() }
    }

    pub(super) fn ends(&self, edge: u32) -> (usize, usize) {
        let (u, v, _) = self.edges[edge as usize];
        (u as usize, v as usize)
    }

    pub(super) fn tree(&self, edges: &[u32]) -> IndexedTree {
        let ends = edges.iter().map(|&edge| self.ends(edge)).collect();
        let indices = edges.iter().filter_map(|&edge| self.indices.get(edge as usize)).copied();
        IndexedTree { ends, indices: indices.collect() }
    }
}
