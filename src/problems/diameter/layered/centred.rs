//! A node of the layered search whose centre is chosen.

use serde::{Deserialize, Serialize};

use crate::lp::BranchRows;

/// The trees around one centre.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(in super::super) struct Centred {
    /// The ends of the central edge, or the central vertex twice.
    pub(super) centre: [usize; 2],
    /// Whether it has had its first, quick look.
    pub(super) is_screened: bool,
    /// Vertices, each with the least and the greatest depth that branching has left it.
    pub(super) depths: Vec<(usize, usize, usize)>,
    /// The arcs that have survived, as `(tail, head)` copies; None if they are too many to list.
    pub(super) arcs: Option<Vec<(u32, u32)>>,
    /// Edges by their indices, each with whether branching has put it in the tree.
    pub(super) edges: Vec<(usize, bool)>,
    /// Vertices, each with whether its degree is above 2.
    pub(super) branch_vertices: Vec<(usize, bool)>,
    /// The rows on which a plug-in has branched.
    pub(super) rows: BranchRows,
}

impl Centred {
    pub(super) fn new(first: usize, second: usize) -> Self {
        Self { centre: [first, second], ..Self::default() }
    }

    /// For each vertex, its least and its greatest depth.
    pub(super) fn depth_ranges(&self, size: usize, layers: usize) -> Vec<(usize, usize)> {
        let mut ranges = vec![(1, layers); size];
        self.centre.iter().for_each(|&vertex| ranges[vertex] = (0, 0));
        for &(vertex, least, most) in &self.depths {
            ranges[vertex] = (ranges[vertex].0.max(least), ranges[vertex].1.min(most));
        }
        ranges
    }
}
