//! Seeded graphs and their spanning trees, for the tests of private algorithms.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::spanning::tree_degrees;

pub(crate) type Random = Xoshiro256PlusPlus;

pub(crate) fn seeded(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

/// The ends of a random tree's edges and of `extra` more, which may be parallel.
pub(crate) fn connected(random: &mut Random, size: usize, extra: usize) -> Vec<(usize, usize)> {
    let edge = |index: usize| {
        let v = if index < size { index } else { random.random_range(1..size) };
        (random.random_range(0..v), v)
    };
    (1..size + extra).map(edge).collect()
}

/// Each subset of `0..count`, as a rising list.
pub(crate) fn subsets(count: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..1_u32 << count).map(move |mask| (0..count).filter(|at| mask >> at & 1 == 1).collect())
}

/// Every spanning tree, as its edges and its degrees.
pub(crate) fn spanning_trees(size: usize, ends: &[(usize, usize)]) -> Vec<[Vec<usize>; 2]> {
    let with_degrees = |edges: Vec<usize>| {
        let degrees = tree_degrees(size, edges.iter().map(|&edge| ends[edge])).ok()?;
        Some([edges, degrees])
    };
    subsets(ends.len()).filter(|edges| edges.len() + 1 == size).filter_map(with_degrees).collect()
}
