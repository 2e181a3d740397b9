//! Shortest paths by Dijkstra's method, one vertex at a time.
//!
//! The caller ends the search when it has seen enough, and a new search clears only what the last
//! one touched. So a search costs what it reaches, however large the network.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::adjacency::Adjacency;
use super::network::Edge;

/// An edge as seen from one of its ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HalfEdge {
    pub(crate) to: u32,
    pub(crate) edge: u32,
    pub(crate) length: f64,
}

/// A weighted adjacency list in compressed sparse rows, with the shortest edge of each vertex
/// first. No length is negative.
#[derive(Clone, Debug)]
pub(crate) struct CsrGraph {
    starts: Vec<usize>,
    half_edges: Vec<HalfEdge>,
}

impl CsrGraph {
    pub(crate) fn new(vertex_count: usize, edges: &[Edge]) -> Self {
        Self::leaving(vertex_count, edges, |_, _| true)
    }

    /// The graph of the half-edges for which `may_leave` holds of the edge and the vertex left.
    pub(crate) fn leaving(
        vertex_count: usize,
        edges: &[Edge],
        may_leave: impl Fn(Edge, usize) -> bool,
    ) -> Self {
        let adjacency = Adjacency::new(vertex_count, edges.iter().map(|edge| (edge.u, edge.v)));
        let (mut starts, mut half_edges) = (vec![0], Vec::with_capacity(2 * edges.len()));
        for vertex in 0..vertex_count {
            let kept = adjacency.at(vertex).iter().filter(|at| may_leave(edges[at.edge], vertex));
            half_edges.extend(kept.map(|incidence| HalfEdge {
                to: incidence.neighbour as u32,
                edge: incidence.edge as u32,
                // Adding zero turns -0.0 into 0.0, whose bits sort as the least.
                length: edges[incidence.edge].weight + 0.0,
            }));
            half_edges[starts[vertex]..]
                .sort_unstable_by_key(|half_edge| (half_edge.length.to_bits(), half_edge.edge));
            starts.push(half_edges.len());
        }
        Self { starts, half_edges }
    }

    #[inline]
    pub(crate) fn at(&self, vertex: usize) -> &[HalfEdge] {
        &self.half_edges[self.starts[vertex]..self.starts[vertex + 1]]
    }
}

/// How a vertex was reached.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Label {
    /// Infinite if it was not.
    pub(crate) distance: f64,
    /// The tag of the source.
    pub(crate) source: u32,
    last_edge: u32,
}

impl Label {
    const UNREACHED: Self = Self::start(f64::INFINITY, u32::MAX);

    pub(crate) const fn start(distance: f64, source: u32) -> Self {
        Self { distance, source, last_edge: u32::MAX }
    }

    /// The last edge of the path. A source has none.
    pub(crate) fn edge(self) -> Option<usize> {
        (self.last_edge != u32::MAX).then_some(self.last_edge as usize)
    }
}

/// Dijkstra's algorithm from any number of sources, on a binary heap with lazy deletion. Of equally
/// short paths it keeps the first that it finds.
#[derive(Clone, Debug)]
pub(crate) struct PathSearch {
    labels: Vec<Label>,
    touched: Vec<u32>,
    /// The bits of a distance, above those of its vertex.
    queue: BinaryHeap<Reverse<u128>>,
}

impl PathSearch {
    pub(crate) fn new(vertex_count: usize) -> Self {
        let labels = vec![Label::UNREACHED; vertex_count];
        Self { labels, touched: Vec::new(), queue: BinaryHeap::new() }
    }

    #[inline]
    pub(crate) fn labels(&self) -> &[Label] {
        &self.labels
    }

    pub(crate) fn clear(&mut self) {
        self.touched.drain(..).for_each(|vertex| self.labels[vertex as usize] = Label::UNREACHED);
        self.queue.clear();
    }

    /// Adds a source. After a finished search, going on settles just the vertices that it improves.
    pub(crate) fn start_at(&mut self, vertex: usize, distance: f64, source: u32) {
        self.reach(vertex as u32, Label::start(distance + 0.0, source));
    }

    /// Labels a vertex, if that is an improvement, without searching on from it.
    #[inline]
    pub(crate) fn improve(&mut self, vertex: u32, label: Label) -> bool {
        let known = &mut self.labels[vertex as usize];
        let is_better = label.distance < known.distance;
        if is_better {
            if known.distance == f64::INFINITY {
                self.touched.push(vertex);
            }
            *known = label;
        }
        is_better
    }

    #[inline]
    fn reach(&mut self, vertex: u32, label: Label) {
        if self.improve(vertex, label) {
            self.queue.push(Reverse(u128::from(label.distance.to_bits()) << 32 | vertex as u128));
        }
    }

    /// Settles the nearest vertex that is left, and follows its edges no farther than `limit`.
    #[inline]
    pub(crate) fn settle(&mut self, graph: &CsrGraph, limit: f64) -> Option<(usize, f64)> {
        loop {
            let Reverse(key) = self.queue.pop()?;
            let vertex = key as u32 as usize;
            let Label { distance, source, .. } = self.labels[vertex];
            if distance.to_bits() != (key >> 32) as u64 {
                continue;
            }
            for half_edge in graph.at(vertex) {
                let distance = distance + half_edge.length;
                if distance > limit {
                    break;
                }
                self.reach(half_edge.to, Label { distance, source, last_edge: half_edge.edge });
            }
            return Some((vertex, distance));
        }
    }

    /// Settles every vertex that can be reached.
    pub(crate) fn finish(&mut self, graph: &CsrGraph) {
        while self.settle(graph, f64::INFINITY).is_some() {}
    }
}
