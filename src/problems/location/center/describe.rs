//! What the spanning-tree heuristics add to the description of their facilities.

use super::trees::BestTree;
use crate::Network;
use crate::solve::description::{Describe, Description};
use crate::text::Number;

impl Describe for BestTree {
    fn describe(&self, network: &Network, objective: f64) -> Description {
        let placed = self.placement.describe(network, objective);
        let mut result = Description { edges: self.edges.clone(), is_tree: true, ..placed };
        result.field("tree_radius", Number(self.radius));
        result.field("roots", self.roots);
        result.field("spanning_trees", &self.spanning_trees);
        result.line("radius on tree", Number(self.radius));
        result.line("roots tried", self.roots);
        if let Some(count) = &self.spanning_trees {
            result.line("spanning trees", count);
        }
        result
    }
}
