//! What the branch-vertex problems add to an answer.

use super::{Answer, Describe, Focus};
use crate::Network;
use crate::problems::branch::BranchTree;

impl Describe for BranchTree {
    fn describe(&self, network: &Network, answer: &mut Answer) {
        answer.set_tree(network, &self.edges);
        answer.add_vertices("branch_vertices", "branch vertices", network, &self.branch_vertices);
        answer.add_vertices("leaves", "leaves", network, &self.leaves);
        let (branch_vertices, leaves) = (self.branch_vertices.clone(), self.leaves.clone());
        answer.overlay.focus = Focus::Degrees { branch_vertices, leaves };
    }
}
