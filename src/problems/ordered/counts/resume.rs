//! The min-cut method's nodes in a checkpoint.

use super::super::classes::{Classes, Difference};
use super::node::{Counts, Node};
use crate::solve::{Decision, NodeTranslation, Quantity};

impl NodeTranslation for Counts<'_> {
    fn premise(&self) -> Vec<Decision> {
        Vec::new()
    }

    fn describe_node(&self, node: &Node) -> Vec<Decision> {
        node.describe(&self.data)
    }

    fn read_node(&self, decisions: &[Decision]) -> Option<Node> {
        Node::read(&self.data, decisions)
    }
}

impl Node {
    /// A limit is left out if the root has it, or its neighbour implies it as the counts rise.
    pub(in super::super) fn describe(&self, classes: &Classes) -> Vec<Decision> {
        let (Self { lower, upper, differences }, starts) = (self, &classes.starts);
        let count = |from: usize, to: usize| Quantity::Count { from: starts[from], to: starts[to] };
        let mut decisions = Vec::new();
        for at in 0..starts.len() {
            if lower[at] > classes.lower[at] && (at == 0 || lower[at] > lower[at - 1]) {
                decisions.push(Decision::AtLeast(count(0, at), lower[at].into()));
            }
            let is_implied = upper.get(at + 1).is_some_and(|&next| next <= upper[at]);
            if upper[at] < classes.upper[at] && !is_implied {
                decisions.push(Decision::AtMost(count(0, at), upper[at].into()));
            }
        }
        for &Difference { from, to, most } in differences {
            decisions.push(Decision::AtMost(count(from, to), most.into()));
        }
        decisions
    }

    pub(in super::super) fn read(classes: &Classes, decisions: &[Decision]) -> Option<Self> {
        let boundary = |rank| classes.starts.binary_search(&rank).ok();
        let mut node = Self::root(classes);
        for decision in decisions {
            let (from, to, most) = match *decision {
                Decision::AtMost(Quantity::Count { from, to }, most) => (from, to, most),
                Decision::AtLeast(Quantity::Count { from, to }, least) => {
                    (to, from, least.checked_neg()?)
                }
                _ => continue,
            };
            let (Some(from), Some(to)) = (boundary(from), boundary(to)) else { continue };
            let most = i32::try_from(most).ok()?;
            // The count at boundary 0 is 0. The bounder passes these limits on to the neighbours.
            match (from, to) {
                (0, _) => node.upper[to] = node.upper[to].min(most),
                (_, 0) => node.lower[from] = node.lower[from].max(most.checked_neg()?),
                _ => node.differences.push(Difference { from, to, most }),
            }
        }
        Some(node)
    }
}
