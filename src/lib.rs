//! An exact solver for spanning-tree and network-location problems.

mod error;
mod graph;

pub use error::{Error, Result};
pub use graph::{Edge, Network};
