//! The methods of Carrabs, Cerulli, Gaudioso and Gentili, and of Cerulli, Gentili and Iossa, as
//! they were published and on the whole network: no reduction runs before them.
//!
//! Equations and algorithms are cited by their numbers in the first paper, unless Cerulli is named.
//! Both papers fix the threshold at 2 and give each vertex the cost 1; here those are the problem's.

mod exact;
mod formulation;
mod greedy;
mod multipliers;
mod options;
mod relaxations;
mod solve;
mod spanning;
mod subsets;
mod whole;

pub use options::{Heuristic, Relaxation};
pub(crate) use spanning::Strengthening;
