//! Achuthan and Caccetta's search: a minimum spanning tree is the bound, and a path of it that is
//! too long is branched on.

mod bound;
mod branching;

use serde::{Deserialize, Serialize};

use self::bound::Kruskal;
use super::PathRule;
use super::annealing::{Annealing, Construction};
use super::instance::{Instance, Posed};
use crate::engine::Toolkit;
use crate::solve::digest;

/// Of the sorted list, and of each worker's marks.
pub(super) const BYTES_PER_EDGE: u64 = 32;

pub(super) type KruskalSearch<'a> = Posed<'a, Fixings, SortedEdges>;

/// Every edge as `(u, v, weight)`, the lightest first.
pub(super) struct SortedEdges(Vec<(u32, u32, f64)>);

/// A node: edges, by their place in the sorted list, that the tree must and must not have.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Fixings {
    forced: Vec<u32>,
    forbidden: Vec<u32>,
}

impl SortedEdges {
    pub(super) fn new(instance: &Instance) -> Self {
        let mut edges: Vec<_> =
            instance.weights.edges().map(|(u, v, weight)| (u as u32, v as u32, weight)).collect();
        edges.sort_unstable_by(|a, b| a.2.total_cmp(&b.2));
        Self(edges)
    }

    /// Nodes name edges by their places, so they fit only this very order.
    pub(super) fn digest(&self) -> u64 {
        digest(&self.0)
    }

    fn ends(&self, edge: u32) -> (usize, usize) {
        let (u, v, _) = self.0[edge as usize];
        (u as usize, v as usize)
    }
}

pub(super) fn toolkit<'p, 'a>(
    search: &'p KruskalSearch<'a>,
    rule: PathRule,
) -> Toolkit<'p, KruskalSearch<'a>, Kruskal> {
    Toolkit::new(Kruskal::default(), rule)
        .heuristic(Construction(search.instance))
        .heuristic(Annealing::new(search.instance, 0.2))
}
