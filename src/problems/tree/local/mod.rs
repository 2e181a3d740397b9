//! Heuristics: a greedy tree in the order of the Lagrangian costs, and a local search that both
//! repairs and improves it.

mod chains;
mod exchange;
mod greedy;
mod guide;
mod improver;
mod tally;

pub(super) use greedy::Greedy;
pub(super) use guide::{Guide, typical_difference};
pub(super) use improver::Improver;
