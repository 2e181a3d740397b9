//! The nodes that wait for a worker.

use std::cmp::Ordering;
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BinaryHeap};

use serde::{Deserialize, Serialize};

use super::Standing;

/// A node that is yet to be searched, with what is known of it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct OpenNode<N> {
    pub(crate) node: N,
    pub(crate) part: usize,
    /// Never below `f64::MIN`, as some formats cannot write an infinity.
    pub(super) bound: f64,
    pub(super) estimate: f64,
    pub(super) depth: u32,
    #[serde(skip)]
    pub(super) parent: Option<u64>,
}

impl<N> OpenNode<N> {
    pub(crate) fn new(node: N, part: usize, Standing { bound, estimate, depth }: Standing) -> Self {
        Self { node, part, bound, estimate, depth, parent: None }
    }

    pub(super) fn root(node: N, part: usize, bound: f64) -> Self {
        let bound = bound.max(f64::MIN);
        Self { node, part, bound, estimate: bound, depth: 0, parent: None }
    }

    /// Its bound, estimate and depth.
    pub fn standing(&self) -> Standing {
        Standing { bound: self.bound, estimate: self.estimate.max(self.bound), depth: self.depth }
    }
}

/// A number under its total order.
#[derive(Clone, Copy, Debug)]
struct Key(f64);

struct Ranked<N> {
    priority: Key,
    arrival: u64,
    node: OpenNode<N>,
}

/// A priority queue that also knows its least bound, whatever the node order.
pub(super) struct OpenNodes<N> {
    heap: BinaryHeap<Ranked<N>>,
    bound_counts: BTreeMap<Key, usize>,
    arrivals: u64,
}

impl<N> OpenNodes<N> {
    pub(super) fn new() -> Self {
        Self { heap: BinaryHeap::new(), bound_counts: BTreeMap::new(), arrivals: 0 }
    }

    pub(super) fn len(&self) -> usize {
        self.heap.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.heap.is_empty()
    }

    pub(super) fn least_bound(&self) -> f64 {
        self.bound_counts.first_key_value().map_or(f64::INFINITY, |(bound, _)| bound.0)
    }

    pub(super) fn push(&mut self, node: OpenNode<N>, priority: f64) {
        *self.bound_counts.entry(Key(node.bound)).or_default() += 1;
        self.arrivals += 1;
        self.heap.push(Ranked { priority: Key(priority), arrival: self.arrivals, node });
    }

    pub(super) fn pop(&mut self) -> Option<OpenNode<N>> {
        let node = self.heap.pop()?.node;
        if let Entry::Occupied(mut count) = self.bound_counts.entry(Key(node.bound)) {
            *count.get_mut() -= 1;
            if *count.get() == 0 {
                count.remove();
            }
        }
        Some(node)
    }

    pub(super) fn prune(&mut self, cutoff: f64) {
        if self.bound_counts.last_key_value().is_some_and(|(bound, _)| bound.0 >= cutoff) {
            self.heap.retain(|ranked| ranked.node.bound < cutoff);
            self.bound_counts.retain(|bound, _| bound.0 < cutoff);
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &OpenNode<N>> {
        self.heap.iter().map(|ranked| &ranked.node)
    }

    pub(super) fn into_nodes(self) -> impl Iterator<Item = OpenNode<N>> {
        self.heap.into_iter().map(|ranked| ranked.node)
    }
}

/// Derives the other comparisons from `Ord`.
macro_rules! compare_by_cmp {
    ($type:ty $(, $parameter:ident)?) => {
        impl<$($parameter)?> PartialOrd for $type {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }

        impl<$($parameter)?> PartialEq for $type {
            fn eq(&self, other: &Self) -> bool {
                self.cmp(other).is_eq()
            }
        }

        impl<$($parameter)?> Eq for $type {}
    };
}

compare_by_cmp!(Key);
compare_by_cmp!(Ranked<N>, N);

impl Ord for Key {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl<N> Ord for Ranked<N> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.priority.cmp(&self.priority).then(self.arrival.cmp(&other.arrival))
    }
}
