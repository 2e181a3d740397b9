//! Networks, and the graph algorithms that several problems share.

mod metric;
mod network;

pub use metric::Metric;
pub(crate) use metric::is_on_globe;
pub(crate) use network::{Appearance, Links, pairs};
pub use network::{Edge, Network};
