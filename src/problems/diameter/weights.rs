//! The network's weights, in the form that the methods read fastest.
//!
//! A point set stays a point set: its distances are computed on demand, or kept in a matrix while
//! that is small. Forbidden edges are left out, and so are those parallel to a required one.
//! Between two vertices the lightest edge counts, and [links](Weights::links) tell parallel edges
//! apart.

use std::sync::OnceLock;

use crate::graph::KdTree;
use crate::solve::Rules;
use crate::{Edge, Network};

/// The matrix of this many vertices takes 32 MB.
const MAX_MATRIX_VERTICES: usize = 2000;
/// In a complete graph, a vertex's parent is nearly always among this many nearest vertices.
const NEAREST: usize = 40;

/// A vertex, and the weight of the edge to it.
pub(super) type Neighbour = (usize, f64);

/// An edge, as one of its ends sees it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub(super) neighbour: usize,
    pub(super) weight: f64,
    /// The edge's index in the network.
    pub(super) index: usize,
}

pub(super) struct Weights<'a> {
    pub(super) network: &'a Network,
    /// The indices of the edges that are left out, in rising order.
    barred: Vec<usize>,
    lightest_parallel: bool,
    /// For listed edges: the links of each vertex, by neighbour and then by weight.
    links: OnceLock<Vec<Vec<Link>>>,
    /// For listed edges: the neighbours of each vertex, by number.
    stars: Vec<Vec<Neighbour>>,
    matrix: Vec<f64>,
    nearest: Vec<OnceLock<Box<[Neighbour]>>>,
    /// For a point set that is too large for the matrix.
    pub(super) points: Option<KdTree<'a>>,
}

impl<'a> Weights<'a> {
    /// With `lightest_parallel`, two vertices have one link at most.
    pub(super) fn new(network: &'a Network, rules: &Rules, lightest_parallel: bool) -> Self {
        let size = network.vertex_count();
        let required = rules.required.iter().filter_map(|&index| network.edge(index));
        let mut barred = network.edges_between(required.map(|edge| (edge.u, edge.v))).concat();
        barred.retain(|&index| !rules.is_required(index));
        barred.extend(&rules.forbidden);
        barred.sort_unstable();
        let (mut stars, mut matrix) = (Vec::new(), Vec::new());
        if !network.is_complete() {
            stars = vec![Vec::new(); size];
            for (_, Edge { u, v, weight }) in unbarred(network, &barred) {
                stars[u].push((v, weight));
                stars[v].push((u, weight));
            }
            for star in &mut stars {
                star.sort_by(|a: &Neighbour, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
                star.dedup_by_key(|neighbour| neighbour.0);
            }
        } else if size <= MAX_MATRIX_VERTICES {
            matrix = vec![f64::INFINITY; size * size];
            (0..size).for_each(|vertex| matrix[vertex * size + vertex] = 0.0);
            for (_, Edge { u, v, weight }) in unbarred(network, &barred) {
                (matrix[u * size + v], matrix[v * size + u]) = (weight, weight);
            }
        }
        let nearest = (0..size).map(|_| OnceLock::new()).collect();
        let points = (size > MAX_MATRIX_VERTICES).then(|| KdTree::new(network)).flatten();
        let links = OnceLock::new();
        Self { network, barred, lightest_parallel, links, stars, matrix, nearest, points }
    }

    #[inline]
    pub(super) fn vertex_count(&self) -> usize {
        self.nearest.len()
    }

    pub(super) fn edge_count(&self) -> usize {
        self.network.edge_count()
    }

    /// Whether the edges are not listed. Some pairs may still be barred.
    #[inline]
    pub(super) fn is_complete(&self) -> bool {
        self.stars.is_empty()
    }

    pub(super) fn has_barred_edges(&self) -> bool {
        !self.barred.is_empty()
    }

    /// Whether the edge between two vertices of a complete network is not left out.
    #[inline]
    pub(super) fn allows(&self, u: usize, v: usize) -> bool {
        self.barred.is_empty() || self.barred.binary_search(&self.network.pair_index(u, v)).is_err()
    }

    /// The network's edges that are not left out, with their indices.
    pub(super) fn allowed_edges(&self) -> impl Iterator<Item = (usize, Edge)> {
        unbarred(self.network, &self.barred)
    }

    /// The weight between two different vertices; infinite if they are not adjacent.
    #[inline]
    pub(super) fn between(&self, u: usize, v: usize) -> f64 {
        if let Some(&weight) = self.matrix.get(u * self.vertex_count() + v) {
            return weight;
        }
        let Some(star) = self.stars.get(u) else {
            if u != v && !self.allows(u, v) {
                return f64::INFINITY;
            }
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
            .map(move |u| (u, self.between(vertex, u)))
            .filter(|neighbour| neighbour.1 < f64::INFINITY);
        listed.iter().copied().filter(move |neighbour| is_wanted(neighbour.0)).chain(others)
    }

    /// The neighbours by rising weight: all of them, or in a complete graph the first few.
    #[inline]
    pub(super) fn nearest(&self, vertex: usize) -> &[Neighbour] {
        self.nearest[vertex].get_or_init(|| {
            if let Some(points) = &self.points {
                return points
                    .nearest(vertex, NEAREST, |_| true, |v| self.allows(vertex, v))
                    .into();
            }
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

    /// The part of the vertices whose two nearest neighbours are near each other too. It is close to
    /// 1 if the weights are distances in space, and close to 0 if they are random.
    pub(super) fn clustering(&self) -> f64 {
        let closes_triangle = |&vertex: &usize| match *self.nearest(vertex) {
            [(a, _), (b, _), ..] => self.nearest(a).iter().take(10).any(|own| own.0 == b),
            _ => false,
        };
        (0..self.vertex_count()).filter(closes_triangle).count() as f64 / self.vertex_count() as f64
    }

    /// Every edge once, as `(u, v, weight)` with `u < v`.
    pub(super) fn edges(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        (0..self.vertex_count()).flat_map(move |u| {
            self.around_if(u, move |v| u < v).map(move |(v, weight)| (u, v, weight))
        })
    }

    /// The edges at a vertex, by neighbour and then by weight.
    pub(super) fn links(&self, vertex: usize) -> impl Iterator<Item = Link> {
        let others = 0..if self.is_complete() { self.vertex_count() } else { 0 };
        let computed = others.filter_map(move |other| self.computed_link(vertex, other));
        self.listed_links(vertex).iter().copied().chain(computed)
    }

    /// The edges from `u` to `v`, the lightest first.
    pub(super) fn links_between(&self, u: usize, v: usize) -> impl Iterator<Item = Link> + Clone {
        let listed = self.listed_links(u);
        let later = &listed[listed.partition_point(|link| link.neighbour < v)..];
        let parallel = later.iter().copied().take_while(move |link| link.neighbour == v);
        parallel.chain(self.computed_link(u, v))
    }

    /// Every link once, with the lower of its ends.
    pub(super) fn all_links(&self) -> impl Iterator<Item = (usize, Link)> {
        (0..self.vertex_count()).flat_map(move |u| {
            self.links(u).filter(move |link| u < link.neighbour).map(move |link| (u, link))
        })
    }

    fn computed_link(&self, u: usize, neighbour: usize) -> Option<Link> {
        let weight = (self.is_complete() && u != neighbour).then(|| self.between(u, neighbour))?;
        let index = self.network.pair_index(u, neighbour);
        weight.is_finite().then_some(Link { neighbour, weight, index })
    }

    fn listed_links(&self, vertex: usize) -> &[Link] {
        if self.is_complete() {
            return &[];
        }
        &self.links.get_or_init(|| {
            let mut stars = vec![Vec::new(); self.vertex_count()];
            for (index, Edge { u, v, weight }) in self.allowed_edges() {
                stars[u].push(Link { neighbour: v, weight, index });
                stars[v].push(Link { neighbour: u, weight, index });
            }
            for star in &mut stars {
                star.sort_by(|a, b| {
                    a.neighbour.cmp(&b.neighbour).then(a.weight.total_cmp(&b.weight))
                });
                if self.lightest_parallel {
                    star.dedup_by_key(|link| link.neighbour);
                }
            }
            stars
        })[vertex]
    }
}

fn unbarred(network: &Network, barred: &[usize]) -> impl Iterator<Item = (usize, Edge)> {
    network.edges().enumerate().filter(|(index, _)| barred.binary_search(index).is_err())
}
