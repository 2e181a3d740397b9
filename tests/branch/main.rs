//! Branch vertices, degree sum and leaves.

mod brute_force;
mod cases;
mod larger;
mod papers;
#[path = "../support/mod.rs"]
mod support;

use spanwright::Network;

fn unweighted(size: usize, ends: impl IntoIterator<Item = (usize, usize)>) -> Network {
    Network::new(size, ends.into_iter().map(|(u, v)| (u, v, 1.0))).unwrap()
}
