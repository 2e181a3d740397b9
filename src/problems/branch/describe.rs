//! What the branch-vertex problems add to a result.

use super::check::BranchTree;
use crate::Network;
use crate::solve::description::{Describe, Description, Field, Focus, vertex_list};

impl Describe for BranchTree {
    fn describe(&self, network: &Network, _: f64) -> Description {
        let (branch_vertices, leaves) = (self.branch_vertices.clone(), self.leaves.clone());
        let focus = Focus::Degrees { branch_vertices, leaves };
        let mut result = Description::of_spanning_tree(&self.edges, &self.edge_indices, focus);
        result.fields.insert("branch_vertices", Field::Vertices(self.branch_vertices.clone()));
        result.fields.insert("leaves", Field::Vertices(self.leaves.clone()));
        result.line("branch vertices", vertex_list(network, &self.branch_vertices));
        result.line("leaves", vertex_list(network, &self.leaves));
        result
    }
}
