//! Branch vertices, degree sum and leaves.

mod brute_force;
mod cases;
mod constrained;
mod extension;
mod larger;
#[allow(dead_code, reason = "each test binary uses a part of it")]
#[path = "../support/mixes.rs"]
mod mixes;
#[path = "../support/outcomes.rs"]
mod outcomes;
mod papers;
#[path = "../support/mod.rs"]
mod support;

use spanwright::Network;

fn unweighted(size: usize, ends: impl IntoIterator<Item = (usize, usize)>) -> Network {
    Network::new(size, ends.into_iter().map(|(u, v)| (u, v, 1.0))).unwrap()
}
