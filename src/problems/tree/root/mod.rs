//! The Lagrangian root: a bound, good trees, and the kernel that is left to search.
//!
//! It works in rounds of subgradient steps. On a dense network those see only a few *candidate*
//! edges, and each round ends with [pricing]. Once the kernel is exact, a round ends with fixing.

mod pricing;
mod rounds;
mod state;
mod trees;

pub(super) use state::{End, Root};
