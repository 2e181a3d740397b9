//! The sizes from which the methods for large graphs take over. Below them, Wong's ascent and the
//! general LP layer are as quick. Tests lower them, to reach those methods on small graphs.

#[derive(Clone, Copy, Debug)]
pub(in super::super) struct Thresholds {
    /// From this many vertices on, the root relaxes groups of centres.
    pub(super) grouped_vertices: usize,
    /// From this many arcs on, a node uses the first-order relaxation.
    pub(super) relaxed_arcs: usize,
    /// From this many vertices on, dives take the place of annealing.
    pub(super) diving_vertices: usize,
}

impl Default for Thresholds {
    fn default() -> Self {
        Self { grouped_vertices: 70, relaxed_arcs: 1000, diving_vertices: 120 }
    }
}
