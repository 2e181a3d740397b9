//! What `tree` adds to a result.

use super::check::LightTree;
use crate::Network;
use crate::solve::description::{Describe, Description, Focus};

impl Describe for LightTree {
    fn describe(&self, _: &Network, _: f64) -> Description {
        let mut sorted: Vec<_> =
            self.edges.iter().copied().zip(self.edge_indices.iter().copied()).collect();
        sorted.sort_by(|a, b| a.0.weight.total_cmp(&b.0.weight));
        let (edges, indices): (Vec<_>, Vec<_>) = sorted.into_iter().unzip();
        let mut result = Description::of_spanning_tree(&edges, &indices, Focus::Weights);
        result.field("largest_degree", self.largest_degree);
        result.line("largest degree", self.largest_degree);
        result
    }
}
