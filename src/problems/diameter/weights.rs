//! The network's weights, in the form that the methods read fastest.
//!
//! A point set stays a point set: its distances are computed on demand, or kept in a matrix while
//! that is small. Of parallel edges only the lightest matters.

use std::sync::OnceLock;

use crate::{Edge, Network};

/// The matrix of this many vertices takes 32 MB.
const MAX_MATRIX_VERTICES: usize = 2000;
/// In a complete graph, a vertex's parent is nearly always among this many nearest vertices.
const NEAREST: usize = 40;

/// A vertex, and the weight of the edge to it.
pub(super) type Neighbour = (usize, f64);

pub(super) struct Weights<'a> {
    network: &'a Network,
    /// For listed edges: the neighbours of each vertex, by number.
    stars: Vec<Vec<Neighbour>>,
    matrix: Vec<f64>,
    nearest: Vec<OnceLock<Box<[Neighbour]>>>,
}

impl<'a> Weights<'a> {
    pub(super) fn new(network: &'a Network) -> Self {
        let size = network.vertex_count();
        let (mut stars, mut matrix) = (Vec::new(), Vec::new());
        if !network.is_complete() {
            stars = vec![Vec::new(); size];
            for Edge { u, v, weight } in network.edges() {
                stars[u].push((v, weight));
                stars[v].push((u, weight));
            }
            for star in &mut stars {
                star.sort_by(|a: &Neighbour, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
                star.dedup_by_key(|neighbour| neighbour.0);
            }
        } else if size <= MAX_MATRIX_VERTICES {
            matrix = vec![0.0; size * size];
            for Edge { u, v, weight } in network.edges() {
                (matrix[u * size + v], matrix[v * size + u]) = (weight, weight);
            }
        }
        Self { network, stars, matrix, nearest: (0..size).map(|_| OnceLock::new()).collect() }
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.nearest.len()
    }

    pub(super) fn edge_count(&self) -> usize {
        self.network.edge_count()
    }

    pub(super) fn is_complete(&self) -> bool {
        self.stars.is_empty()
    }

    /// The weight between two different vertices; infinite if they are not adjacent.
    pub(super) fn between(&self, u: usize, v: usize) -> f64 {
        if let Some(&weight) = self.matrix.get(u * self.vertex_count() + v) {
            return weight;
        }
        let Some(star) = self.stars.get(u) else {
            return self.network.distance(u.min(v), u.max(v)).unwrap_or(f64::INFINITY);
        };
        star.binary_search_by_key(&v, |neighbour| neighbour.0)
            .map_or(f64::INFINITY, |at| star[at].1)
    }

    /// Every neighbour, by number.
    pub(super) fn around(&self, vertex: usize) -> impl Iterator<Item = Neighbour> {
        self.around_if(vertex, |_| true)
    }

    /// The wanted neighbours. No distance is computed for the others.
    pub(super) fn around_if(
        &self,
        vertex: usize,
        is_wanted: impl Fn(usize) -> bool + Copy,
    ) -> impl Iterator<Item = Neighbour> {
        let listed = self.stars.get(vertex).map_or(&[][..], Vec::as_slice);
        let others = 0..if self.is_complete() { self.vertex_count() } else { 0 };
        let others = others
            .filter(move |&u| u != vertex && is_wanted(u))
            .map(move |u| (u, self.between(vertex, u)));
        listed.iter().copied().filter(move |neighbour| is_wanted(neighbour.0)).chain(others)
    }

    /// The neighbours by rising weight: all of them, or in a complete graph the first few.
    pub(super) fn nearest(&self, vertex: usize) -> &[Neighbour] {
        self.nearest[vertex].get_or_init(|| {
            let order = |a: &Neighbour, b: &Neighbour| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0));
            let mut all: Vec<Neighbour> = self.around(vertex).collect();
            if self.is_complete() && all.len() > NEAREST {
                all.select_nth_unstable_by(NEAREST, order);
                all.truncate(NEAREST);
            }
            all.sort_unstable_by(order);
            all.as_slice().into()
        })
    }

    /// Every edge once, as `(u, v, weight)` with `u < v`.
    pub(super) fn edges(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        (0..self.vertex_count()).flat_map(move |u| {
            self.around_if(u, move |v| u < v).map(move |(v, weight)| (u, v, weight))
        })
    }
}
