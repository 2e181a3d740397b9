//! What the diameter and hop problems add to a result.

use super::check::ShallowTree;
use crate::Network;
use crate::solve::description::{Describe, Description, Field, Focus, vertex_list};

impl Describe for ShallowTree {
    fn describe(&self, network: &Network, _: f64) -> Description {
        let (centre, longest_path) = (self.centre.clone(), self.longest_path.clone());
        let focus = Focus::Depth { centre, longest_path };
        let mut result = Description::of_spanning_tree(&self.edges, &self.edge_indices, focus);
        for (name, count) in [("hops", self.hops), ("diameter", Some(self.diameter()))] {
            if let Some(count) = count {
                result.field(name, count);
                result.line(name, count);
            }
        }
        result.fields.insert("centre", Field::Vertices(self.centre.clone()));
        result.fields.insert("longest_path", Field::Vertices(self.longest_path.clone()));
        result.line("centre", vertex_list(network, &self.centre));
        result
    }
}
