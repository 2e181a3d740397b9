//! What the root leaves for the search: the sites and the entries of the lists that a solution
//! better than its incumbent could use. Checkpoints hold it.

use super::augmented::Iterate;
use super::groups::Groups;
use super::table::Table;

/// A split moves the sites' values far and the multipliers little, so nodes have a smaller penalty
/// than the root.
pub(super) const NODE_PENALTY: f64 = 0.04;
/// With opening costs, the multipliers of the clients that a split concerns share a whole cost
/// anew, and so must move far too.
pub(super) const OPENING_NODE_PENALTY: f64 = 0.25;
/// In a maximal cover, a split moves some multipliers through their whole range, from 0 to a demand.
pub(super) const COVERAGE_NODE_PENALTY: f64 = 0.08;

pub(super) struct Kernel {
    pub(super) table: Table,
    pub(super) groups: Groups,
    /// The root's last multipliers.
    pub(super) iterate: Iterate,
    /// A fallback of this much means that a client must be served from its list.
    pub(super) prohibitive: f64,
    /// The value of the incumbent when the search begins. Under lazy rows it may be infinite.
    pub(super) incumbent: f64,
}
