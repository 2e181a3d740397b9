//! The built-in problems. Each is set up from a [`Network`](crate::Network) and gives a [`Report`].

pub mod branch;
mod crew;
pub mod diameter;
mod halt;
pub mod location;
pub mod ordered;
mod report;

pub use crate::solve::{Checkpoint, Dispatcher, Hooks, Start};
pub use report::{Infeasibility, Report};

/// Why no model is made of a disconnected network.
fn no_tree_to_model() -> crate::Error {
    crate::Error::Invalid("the network is disconnected, so it has no spanning tree to model".into())
}
