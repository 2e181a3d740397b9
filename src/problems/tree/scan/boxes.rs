//! The boxes of a k-d tree, by which a pass over a point set skips nearly all pairs.
//!
//! From a vertex to the points of a box, a reduced cost is at least the distance to the box, plus
//! the vertex's price and the least price in the box, less the greatest bottleneck.

use std::cell::Cell;

use super::super::bottleneck::Bottlenecks;
use crate::Network;
use crate::graph::KdTree;

pub(super) struct Boxes<'a>(KdTree<'a>);

/// What the vertices of a box have under some prices and a forest.
#[derive(Clone, Copy)]
pub(super) struct Summary {
    least_price: f64,
    first_place: u32,
    last_place: u32,
}

impl<'a> Boxes<'a> {
    /// None unless the network is a point set whose distances rise with each coordinate's gap.
    pub(super) fn new(network: &'a Network) -> Option<Self> {
        KdTree::new(network).map(Self)
    }

    /// The vertices, with those of each box side by side.
    pub(super) fn order(&self) -> &[u32] {
        self.0.members(0)
    }

    pub(super) fn summaries(&self, prices: &[f64], bottlenecks: &Bottlenecks) -> Vec<Summary> {
        let of_vertex = |vertex| {
            let place = bottlenecks.place(vertex);
            Summary { least_price: prices[vertex], first_place: place, last_place: place }
        };
        self.0.summaries(of_vertex, Summary::with)
    }

    /// Shows `visit` each vertex to which the reduced cost from `vertex` may be below `limit`,
    /// near ones first. The limit may fall meanwhile.
    pub(super) fn search(
        &self,
        (vertex, price): (usize, f64),
        (summaries, bottlenecks): (&[Summary], &Bottlenecks),
        limit: &Cell<f64>,
        visit: impl FnMut(usize),
    ) {
        let place = bottlenecks.place(vertex);
        let is_wanted = |number: usize, distance: f64| {
            let Summary { least_price, first_place, last_place } = summaries[number];
            let bottleneck = bottlenecks.within(first_place.min(place), last_place.max(place));
            // Rounding is monotone, and an edge's reduced cost is summed in the same order.
            let is_too_far = distance + (price + least_price) - bottleneck >= limit.get();
            !is_too_far
        };
        self.0.search(vertex, is_wanted, visit);
    }
}

impl Summary {
    fn with(self, other: Self) -> Self {
        Self {
            least_price: self.least_price.min(other.least_price),
            first_place: self.first_place.min(other.first_place),
            last_place: self.last_place.max(other.last_place),
        }
    }
}
