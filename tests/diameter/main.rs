//! Bounded diameter and hop limits.

mod brute_force;
mod cases;
mod constrained;
mod forbidden_edges;
mod larger;
#[path = "../support/mixes.rs"]
mod mixes;
#[path = "../support/mod.rs"]
mod support;

use rand::RngExt;
use spanwright::{Metric, Network};

use crate::support::{Random, connected_ends};

/// Sparse, complete or a point set, with weights that are tied, zero, negative, real, tiny or huge.
fn random_network(random: &mut Random, size: usize, extra: Option<usize>) -> Network {
    let kind = random.random_range(0..8);
    if extra.is_none() && random.random_range(0..3) == 0 {
        let metric = if kind < 4 { Metric::Euclidean } else { Metric::Rounded };
        let points = (0..size).map(|_| [(); 2].map(|()| f64::from(random.random_range(0..30))));
        return Network::from_points(points.collect::<Vec<_>>(), metric).unwrap();
    }
    let ends = match extra {
        Some(extra) => connected_ends(random, size, extra),
        None => (0..size).flat_map(|v| (0..v).map(move |u| (u, v))).collect(),
    };
    let mut weight = || match kind {
        0 => f64::from(random.random_range(0..4)),
        1 => f64::from(random.random_range(-9..10)),
        2 => f64::from(random.random_range(1..50)) * 1e-6,
        3 => f64::from(random.random_range(1..50)) * 1e9,
        4 => random.random::<f64>() * 1e-6,
        5 => (random.random::<f64>() - 0.3) * 1e9,
        6 => 10_f64.powf(random.random_range(-3.0..3.0)),
        _ => f64::from(random.random_range(1..100)),
    };
    Network::new(size, ends.into_iter().map(|(u, v)| (u, v, weight()))).unwrap()
}

/// Equal, relative to the size of the weights: a sum of mixed signs may be near 0.
fn assert_same_weight(network: &Network, a: f64, b: f64, context: impl std::fmt::Debug) {
    let has_negative = network.edges().any(|edge| edge.weight < 0.0);
    let largest = network.edges().map(|edge| edge.weight.abs()).fold(0.0, f64::max);
    assert!(
        support::is_close(a, b) || has_negative && (a - b).abs() < 1e-12 * largest,
        "{a} against {b}: {context:?}"
    );
}
