//! The built-in problems. Each is set up from a [`Network`](crate::Network) and gives a [`Report`].

pub mod branch;
pub mod diameter;
pub mod location;
pub mod milp;
pub mod ordered;
pub mod tree;

pub use crate::solve::{Alternative, Checkpoint, Constraint, Dispatcher, Hooks, Infeasibility};
pub use crate::solve::{Report, Start};
