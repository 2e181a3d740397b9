//! Branch-and-cut on the Lagrangian relaxation, for kernels with many facilities.
//!
//! There the gap of the LP is a sum of small gaps in separate places, and one tree would multiply
//! their choices. Odd-set cuts close them side by side. They are priced like the assignment rows
//! (relax-and-cut), so no LP solver is needed. A node whose sites fall into components is solved
//! component by component.

mod ascent;
mod base;
mod block;
mod bounder;
mod branching;
mod centring;
mod counts;
mod decomposition;
mod dive;
mod elimination;
mod loading;
mod model;
mod odd_set;
mod parity_rows;
mod part;
mod pricing;
mod relaxation;
mod separation;
mod tailing;
#[cfg(test)]
mod tests;
pub(super) mod warm_start;

pub(super) use base::Base;
pub(super) use bounder::BYTES_PER_ENTRY;
pub(super) use decomposition::toolkit;
