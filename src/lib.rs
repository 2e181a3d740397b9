//! An exact solver for spanning-tree and network-location problems.

mod error;
mod graph;
pub mod io;

pub use error::{Error, Result};
pub use graph::{Edge, Metric, Network};
pub use io::read;
