//! A path in a kernel, posed as a Hamiltonian cycle.

use super::super::kernel::Kernel;
use crate::graph::Adjacency;

/// A vertex that may have more than two edges is held to two here. With more such vertices than
/// this, that is too far from the kernel's own problem.
const MAX_WIDE_VERTICES: usize = 2;

/// Is there a cycle through all vertices that has the required edges? The first edges are the
/// kernel's, and any others are those of the added vertex.
pub(super) struct Question {
    pub(super) ends: Vec<(usize, usize)>,
    pub(super) is_required: Vec<bool>,
    pub(super) graph: Adjacency,
    pub(super) has_added_vertex: bool,
}

pub(super) enum Answer {
    Cycle(Vec<usize>),
    NoCycle,
    /// The solver can go on.
    Unknown,
}

impl Question {
    pub(super) fn new(size: usize, ends: Vec<(usize, usize)>, is_required: Vec<bool>) -> Self {
        let graph = Adjacency::new(size, ends.iter().copied());
        Self { ends, is_required, graph, has_added_vertex: false }
    }

    /// A cycle in the kernel itself, unless some vertex must be an end of the path, and a cycle
    /// through an added vertex whose edges lead to the possible ends.
    pub(super) fn all(kernel: &Kernel) -> Vec<Self> {
        let size = kernel.vertex_count();
        let room =
            |vertex: usize| kernel.penalties[vertex].threshold.min(kernel.greatest_degree(vertex));
        let path_ends: Vec<usize> = (0..size).filter(|&vertex| room(vertex) < 2).collect();
        let wide = (0..size).filter(|&vertex| room(vertex) > 2).count();
        if size < 3 || path_ends.len() > 2 || wide > MAX_WIDE_VERTICES {
            return Vec::new();
        }
        let edges = kernel.links.iter().map(|link| ((link.u, link.v), link.is_required));
        let mut questions = Vec::new();
        if path_ends.is_empty() {
            let (ends, is_required) = edges.clone().unzip();
            questions.push(Self::new(size, ends, is_required));
        }
        let may_end = |vertex: &usize| path_ends.len() < 2 || path_ends.contains(vertex);
        let added = (0..size).filter(may_end).map(|own| ((size, own), path_ends.contains(&own)));
        let (ends, is_required) = edges.chain(added).unzip();
        questions.push(Self { has_added_vertex: true, ..Self::new(size + 1, ends, is_required) });
        questions
    }
}
