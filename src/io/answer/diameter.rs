//! What the diameter and hop problems add to an answer.

use super::{Answer, Describe, Focus, ids};
use crate::Network;
use crate::problems::diameter::ShallowTree;

impl Describe for ShallowTree {
    fn describe(&self, network: &Network, answer: &mut Answer) {
        answer.set_tree(network, &self.edges);
        for (name, count) in [("hops", self.hops), ("diameter", Some(self.diameter()))] {
            if let Some(count) = count {
                answer.details.insert(name.into(), count.into());
                answer.lines.push((name, count.to_string()));
            }
        }
        answer.add_vertices("centre", "centre", network, &self.centre);
        answer.details.insert("longest_path".into(), ids(network, &self.longest_path));
        let (centre, longest_path) = (self.centre.clone(), self.longest_path.clone());
        answer.overlay.focus = Focus::Depth { centre, longest_path };
    }
}
