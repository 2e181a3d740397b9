//! What the root leaves for the search: the sites and the entries of the lists that a solution
//! better than its incumbent could use. Checkpoints hold it.

use serde::{Deserialize, Serialize};

use super::multipliers::Iterate;
use super::table::Table;

#[derive(Serialize, Deserialize)]
pub(super) struct Kernel {
    pub(super) table: Table,
    /// The root's last prices.
    pub(super) iterate: Iterate,
    /// A fallback of this much means that a client must be served from its list.
    pub(super) prohibitive: f64,
    /// The value of the root's incumbent.
    pub(super) incumbent: f64,
}
