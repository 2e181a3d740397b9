//! The nodes of the search, and the list of edges that they refer to.

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::super::instance::{Instance, Subproblem};

pub(in super::super) type KruskalSearch<'a> = Subproblem<'a, Fixings, SortedEdges>;

/// Every edge as `(u, v, weight)`, the lightest first. To read a checkpoint, also every edge as
/// `(u, v, place)`, by its ends.
pub(in super::super) struct SortedEdges(
    pub(super) Vec<(u32, u32, f64)>,
    pub(super) OnceLock<Vec<(u32, u32, u32)>>,
);

/// A node: edges, by their place in the sorted list, that the tree must and must not have.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(in super::super) struct Fixings {
    pub(super) forced: Vec<u32>,
    pub(super) forbidden: Vec<u32>,
}

impl SortedEdges {
    pub(in super::super) fn new(instance: &Instance) -> Self {
        let mut edges: Vec<_> =
            instance.weights.edges().map(|(u, v, weight)| (u as u32, v as u32, weight)).collect();
        edges.sort_unstable_by(|a, b| a.2.total_cmp(&b.2));
        Self(edges, OnceLock::new())
    }

    pub(super) fn ends(&self, edge: u32) -> (usize, usize) {
        let (u, v, _) = self.0[edge as usize];
        (u as usize, v as usize)
    }
}
