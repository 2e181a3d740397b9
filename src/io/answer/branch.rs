//! What the branch-vertex problems add to an answer.

use super::{Answer, Describe};
use crate::Network;
use crate::problems::branch::BranchTree;

impl Describe for BranchTree {
    fn describe(&self, network: &Network, answer: &mut Answer) {
        answer.set_tree(network, &self.edges);
        answer.add_vertices("branch_vertices", "branch vertices", network, &self.branch_vertices);
        answer.add_vertices("leaves", "leaves", network, &self.leaves);
    }
}
