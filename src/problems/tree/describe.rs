//! What `tree` adds to a result.

use super::check::LightTree;
use crate::Network;
use crate::solve::description::{Describe, Description, Focus};

impl Describe for LightTree {
    fn describe(&self, _: &Network, _: f64) -> Description {
        let mut result =
            Description::of_spanning_tree(&self.edges, &self.edge_indices, Focus::Weights);
        result.field("largest_degree", self.largest_degree);
        result.line("largest degree", self.largest_degree);
        result
    }
}
