//! Passes over all edges of the network, in memory that is linear in its vertices.
//!
//! A point set stands for too many edges to store. So the methods work on a few of them, and a pass
//! prices the others. Against a forest, the *reduced cost* of an edge is its cost less the greatest
//! cost on the forest's path between its ends: what it would add in the place of that edge.

mod boxes;
mod passes;
mod scanner;

pub(super) use passes::{Forest, poll};
pub(super) use scanner::{Costed, Prices, Scanner};
