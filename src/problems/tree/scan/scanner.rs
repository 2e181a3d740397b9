//! The edges whose reduced cost is below a limit, batch by batch.

use std::cell::Cell;

use super::super::bottleneck::Bottlenecks;
use super::super::edge::IndexedEdge;
use super::boxes::{Boxes, Summary};
use crate::Network;
use crate::graph::Links;
use crate::solve::Rules;

/// The edges of a list in one batch. In a complete network, a batch is the edges of one vertex.
const BATCH_SIZE: usize = 2048;
/// With fewer points, a look at each pair is as quick as the k-d tree.
const MIN_BOXED_POINTS: usize = 64;
/// Each point is first joined to these many successors in the k-d tree's order.
const FIRST_NEIGHBOURS: usize = 3;

/// What is added to the weights: an edge costs its weight, its ends' prices and its own.
#[derive(Clone, Debug)]
pub(in super::super) struct Prices {
    pub(in super::super) vertices: Vec<f64>,
    /// By the edges' indices, or empty if all are 0.
    pub(in super::super) edges: Vec<f64>,
}

impl Prices {
    pub(in super::super) fn none(vertex_count: usize) -> Self {
        Self { vertices: vec![0.0; vertex_count], edges: Vec::new() }
    }

    #[inline]
    fn cost(&self, edge: &IndexedEdge) -> f64 {
        let [u, v] = edge.ends();
        let cost = edge.weight + (self.vertices[u] + self.vertices[v]);
        self.edges.get(edge.index).map_or(cost, |own| cost + own)
    }
}

/// An edge with its cost. That of a required edge is minus infinity.
#[derive(Clone, Copy, Debug)]
pub(in super::super) struct Costed {
    pub(in super::super) edge: IndexedEdge,
    pub(in super::super) cost: f64,
}

pub(in super::super) struct Scanner<'a> {
    pub(super) network: &'a Network,
    rules: &'a Rules,
    boxes: Option<Boxes<'a>>,
}

/// Reduced costs under some prices, against one forest.
pub(super) struct Filter<'p> {
    prices: &'p Prices,
    bottlenecks: Bottlenecks,
    /// Empty unless boxes can be skipped.
    summaries: Vec<Summary>,
}

impl<'a> Scanner<'a> {
    pub(in super::super) fn new(network: &'a Network, rules: &'a Rules) -> Self {
        let is_large = network.vertex_count() >= MIN_BOXED_POINTS;
        Self { network, rules, boxes: is_large.then(|| Boxes::new(network)).flatten() }
    }

    /// Some short edges of a point set, against which a first pass finds few better ones.
    pub(super) fn short_edges(&self, prices: &Prices) -> Vec<Costed> {
        let order = self.boxes.as_ref().map_or(&[][..], Boxes::order);
        let pairs = (1..=FIRST_NEIGHBOURS).flat_map(|gap| order.iter().zip(order.iter().skip(gap)));
        let edges =
            pairs.map(|(&u, &v)| IndexedEdge::between(self.network, u as usize, v as usize));
        let allowed = edges.filter(|edge| !self.rules.is_forbidden(edge.index));
        allowed.map(|edge| Costed { edge, cost: prices.cost(&edge) }).collect()
    }

    /// `forest` comes by rising cost.
    pub(super) fn filter<'p>(&self, prices: &'p Prices, forest: &[Costed]) -> Filter<'p> {
        let costs = forest.iter().map(|own| (own.edge.ends(), own.cost));
        let bottlenecks = Bottlenecks::new(self.network.vertex_count(), costs);
        let boxes = self.boxes.as_ref().filter(|_| prices.edges.is_empty());
        let summaries = boxes.map(|boxes| boxes.summaries(&prices.vertices, &bottlenecks));
        Filter { prices, bottlenecks, summaries: summaries.unwrap_or_default() }
    }

    pub(super) fn batch_count(&self) -> usize {
        match self.network.is_complete() {
            true => self.network.vertex_count(),
            false => self.network.edge_count().div_ceil(BATCH_SIZE),
        }
    }

    /// Shows `take` edges that are not forbidden, with their reduced costs. Over all batches it
    /// sees each edge that stays below the limit of one of its ends, and may see it twice.
    pub(super) fn visit(
        &self,
        batch: usize,
        filter: &Filter<'_>,
        limits: &[Cell<f64>],
        mut take: impl FnMut(Costed, f64),
    ) {
        let mut price = |edge: IndexedEdge| {
            let ([u, v], cost) = (edge.ends(), filter.prices.cost(&edge));
            let reduced = cost - filter.bottlenecks.between([u, v]);
            let is_below = reduced < limits[u].get() || reduced < limits[v].get();
            if is_below && !self.rules.is_forbidden(edge.index) {
                take(Costed { edge, cost }, reduced);
            }
        };
        if let Links::Listed(edges) = &self.network.links {
            let own = edges.iter().enumerate().skip(batch * BATCH_SIZE).take(BATCH_SIZE);
            return own.for_each(|(index, &edge)| price(IndexedEdge::new(index, edge)));
        }
        let size = self.network.vertex_count();
        match self.boxes.as_ref().filter(|_| !filter.summaries.is_empty()) {
            Some(boxes) => {
                let u = scattered(batch, size);
                let (from, forest) = (filter.prices.vertices[u], &filter.bottlenecks);
                let to = |v| price(IndexedEdge::between(self.network, u, v));
                boxes.search((u, from), (&filter.summaries, forest), &limits[u], to);
            }
            None => {
                (batch + 1..size).for_each(|v| price(IndexedEdge::between(self.network, batch, v)))
            }
        }
    }
}

/// A permutation of `0..size` without locality, so that a forest improves everywhere at once.
fn scattered(number: usize, size: usize) -> usize {
    const PRIME_ABOVE_ANY_SIZE: u128 = 0x9E37_79B9_7F4A_7C55;
    (number as u128 * PRIME_ABOVE_ANY_SIZE % size as u128) as usize
}
