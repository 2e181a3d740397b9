//! The number of spanning trees, which is the product of those of the blocks.
//!
//! It is exact where the blocks are small. Its logarithm goes much further: taking out a vertex and
//! joining its neighbours by the star-mesh rule divides the count by that vertex's total weight,
//! and a sparse network stays sparse if the least degree always goes first.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use num_bigint::BigInt;
use serde::Serialize;

use crate::graph::{Blocks, spanning_tree_count};

/// The cubes of the blocks' sizes may add up to this for an exact count, which takes under a second.
const EXACT_WORK: usize = 200_usize.pow(3);
/// The most pairs of neighbours that are joined for the logarithm, for the same reason.
const JOINS: usize = 10_000_000;
/// Beyond these many digits, nobody wants them all.
const MOST_DIGITS: f64 = 1000.0;

#[derive(Serialize)]
pub(super) struct TreeCount {
    /// In decimal digits, since it soon passes what a JSON number holds.
    pub(super) spanning_trees: Option<String>,
    pub(super) spanning_trees_log10: Option<f64>,
}

impl TreeCount {
    pub(super) fn none() -> Self {
        Self { spanning_trees: Some("0".into()), spanning_trees_log10: None }
    }

    /// By Cayley's formula.
    pub(super) fn complete(count: usize) -> Self {
        let power = count.saturating_sub(2);
        let logarithm = power as f64 * (count as f64).log10();
        let exact = || BigInt::from(count).pow(power as u32).to_string();
        let spanning_trees = (logarithm < MOST_DIGITS).then(exact);
        Self { spanning_trees, spanning_trees_log10: Some(logarithm) }
    }

    /// Of a connected network.
    pub(super) fn of(ends: &[(usize, usize)], blocks: &Blocks) -> Self {
        let logarithm = logarithm(blocks.count_at.len(), ends);
        let is_short = logarithm.is_some_and(|digits| digits < MOST_DIGITS);
        let spanning_trees = is_short.then(|| exact(ends, blocks)).flatten();
        Self {
            spanning_trees: spanning_trees.map(|count| count.to_string()),
            spanning_trees_log10: logarithm,
        }
    }
}

fn exact(ends: &[(usize, usize)], blocks: &Blocks) -> Option<BigInt> {
    let mut parts: BTreeMap<usize, (BTreeMap<usize, usize>, Vec<_>)> = BTreeMap::new();
    for (edge, &(u, v)) in ends.iter().enumerate().filter(|&(edge, _)| !blocks.is_bridge(edge)) {
        let (numbers, edges) = parts.entry(blocks.of_edge[edge]).or_default();
        let mut number = |vertex| {
            let next = numbers.len();
            *numbers.entry(vertex).or_insert(next)
        };
        edges.push((number(u), number(v)));
    }
    let cubes = parts.values().map(|(numbers, _)| numbers.len().saturating_pow(3));
    if cubes.fold(0, usize::saturating_add) > EXACT_WORK {
        return None;
    }
    let count =
        |(numbers, edges): (BTreeMap<_, _>, _)| spanning_tree_count(numbers.len(), edges, || false);
    parts.into_values().map(count).product()
}

fn logarithm(count: usize, ends: &[(usize, usize)]) -> Option<f64> {
    if ends.len() + 1 == count {
        return Some(0.0);
    }
    let mut joins_left = JOINS.checked_sub(10 * ends.len())?;
    let mut rows = vec![BTreeMap::<usize, f64>::new(); count];
    for (u, v) in ends.iter().flat_map(|&(u, v)| [(u, v), (v, u)]) {
        *rows[u].entry(v).or_default() += 1.0;
    }
    let mut queue: BinaryHeap<_> = (0..count).map(|v| Reverse((rows[v].len(), v))).collect();
    let mut sum = 0.0;
    while let Some(Reverse((degree, vertex))) = queue.pop() {
        if degree == 0 || degree != rows[vertex].len() {
            continue;
        }
        joins_left = joins_left.checked_sub(degree * degree)?;
        let star = std::mem::take(&mut rows[vertex]);
        let total: f64 = star.values().sum();
        sum += total.log10();
        for (&u, &weight) in &star {
            rows[u].remove(&vertex);
            for (&v, &other) in star.iter().filter(|&(&v, _)| v != u) {
                *rows[u].entry(v).or_default() += weight * other / total;
            }
            queue.push(Reverse((rows[u].len(), u)));
        }
    }
    Some(sum)
}
