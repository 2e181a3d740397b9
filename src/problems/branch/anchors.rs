//! Edges that some optimal tree has, and the graph that is left when they are contracted.
//!
//! Let a paying vertex have an edge to a free one, and no edge that is cheaper. A tree can take
//! that edge in and drop the paying vertex's other edge on the cycle: only the free end gains in
//! degree. One such edge for each paying vertex is its anchor. The dropped edge is never another
//! anchor, since that would be this vertex's own, so some optimal tree has them all. A free vertex
//! and those anchored to it form a group, and the search is for a tree on the groups.
//!
//! A vertex whose degree can break a side constraint is anchored like one that pays.

use super::costs::Link;
use crate::graph::{Adjacency, Incidence};

pub(super) struct Groups {
    /// For each vertex, its anchor.
    pub(super) anchors: Vec<Option<usize>>,
    /// For each vertex, its group.
    pub(super) of_vertex: Vec<usize>,
    /// The groups as vertices. Edges keep their numbers, and those within a group are loops.
    pub(super) graph: Adjacency,
}

impl Groups {
    /// `anchor` gives a vertex's edge to the free vertex of its group, unless it stands alone.
    pub(super) fn new(
        size: usize,
        links: &[Link],
        anchor: impl Fn(usize) -> Option<Incidence>,
    ) -> Self {
        let anchors: Vec<Option<Incidence>> = (0..size).map(anchor).collect();
        let (mut numbers, mut count) = (vec![0; size], 0);
        for vertex in (0..size).filter(|&vertex| anchors[vertex].is_none()) {
            (numbers[vertex], count) = (count, count + 1);
        }
        let of_vertex: Vec<usize> =
            (0..size).map(|v| numbers[anchors[v].map_or(v, |at| at.neighbour)]).collect();
        let ends = links.iter().map(|link| (of_vertex[link.u], of_vertex[link.v]));
        let graph = Adjacency::new(count, ends);
        Self { anchors: anchors.iter().map(|at| at.map(|at| at.edge)).collect(), of_vertex, graph }
    }

    pub(super) fn count(&self) -> usize {
        self.graph.vertex_count()
    }

    pub(super) fn anchor_edges(&self) -> impl Iterator<Item = usize> {
        self.anchors.iter().flatten().copied()
    }

    /// The groups at a link's ends.
    pub(super) fn ends(&self, link: &Link) -> [usize; 2] {
        [self.of_vertex[link.u], self.of_vertex[link.v]]
    }

    pub(super) fn joins_two(&self, link: &Link) -> bool {
        self.of_vertex[link.u] != self.of_vertex[link.v]
    }
}

/// The anchor of a vertex, if it can have one. Of several free neighbours the busiest is taken,
/// since a large group has the most edges within it.
pub(super) fn anchor_of(
    vertex: usize,
    graph: &Adjacency,
    links: &[Link],
    is_free: impl Fn(usize) -> bool,
) -> Option<Incidence> {
    if is_free(vertex) {
        return None;
    }
    let star = || graph.at(vertex).iter().copied();
    let least = star().map(|at| links[at.edge].exchange_cost()).fold(f64::INFINITY, f64::min);
    star()
        .filter(|at| is_free(at.neighbour) && links[at.edge].exchange_cost() == least)
        .max_by_key(|at| (graph.degree(at.neighbour), at.neighbour))
}
