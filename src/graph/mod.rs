//! Networks, and the graph algorithms that several problems share.

mod network;

pub use network::{Edge, Network};
