//! The plug-in that picks the next node.

use crate::Result;
use crate::choice::choice;

/// What a node order may know of a node.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Standing {
    /// No solution of the node is worth less.
    pub bound: f64,
    /// A guess at its best solution, never below the bound.
    pub estimate: f64,
    /// The root has depth 0.
    pub depth: u32,
}

/// Decides which open node is next.
pub trait NodeOrder: Sync {
    /// The open node of least priority is taken first, and among equals the newest.
    fn priority(&self, node: Standing) -> f64;

    /// The priority, for an order that can fail. The search calls this, and an error ends it.
    fn try_priority(&self, node: Standing) -> Result<f64> {
        Ok(self.priority(node))
    }

    /// Whether a worker goes straight on to `node`, which it has made itself, without a look at
    /// the other open nodes. `bound` is the least bound of those, and `cutoff` the value above
    /// which nodes are pruned. Staying in one subtree keeps the bounder's state warm.
    fn plunges(&self, node: Standing, bound: f64, cutoff: f64) -> bool;
}

choice! {
    /// The node orders that come with the engine.
    #[derive(Default)]
    pub enum Order: "node order" {
        /// The least bound, and then down its subtree while the bounds there stay low.
        #[default]
        Plunging = "plunging",
        /// Always the least bound: the fewest nodes, and the most memory.
        BestBound = "best-bound",
        /// The deepest node: the least memory.
        DepthFirst = "depth-first",
        /// The least estimate, with plunging.
        BestEstimate = "best-estimate",
    }
}

/// A plunge goes on within this part of the gap. Nodes so far below the cutoff are likely to need
/// bounding whichever incumbent is found later.
const PLUNGE_REACH: f64 = 0.5;

impl NodeOrder for Order {
    fn priority(&self, node: Standing) -> f64 {
        match self {
            Self::Plunging | Self::BestBound => node.bound,
            Self::DepthFirst => -f64::from(node.depth),
            Self::BestEstimate => node.estimate,
        }
    }

    fn plunges(&self, node: Standing, bound: f64, cutoff: f64) -> bool {
        match self {
            Self::BestBound => false,
            Self::DepthFirst => true,
            Self::Plunging | Self::BestEstimate => {
                node.bound <= bound || node.bound - bound <= PLUNGE_REACH * (cutoff - bound)
            }
        }
    }
}
