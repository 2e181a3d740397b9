//! When the methods for large graphs take over from Wong's ascent and the general LP layer. Tests
//! lower the thresholds, to reach those methods on small graphs.

use super::super::instance::Instance;

/// Under side constraints the gaps are wider, so that nodes are many and the simplex method is
/// seldom needed. The general LP then stays ahead up to this many times the vertices,
const CONSTRAINED_VERTICES: usize = 3;
/// ... and this many times the arcs.
const CONSTRAINED_ARCS: usize = 50;

#[derive(Clone, Copy, Debug)]
pub(in super::super) struct Thresholds {
    /// From this many vertices on, the root relaxes groups of centres,
    pub(super) grouped_vertices: usize,
    /// ... if the weights have this much [clustering](super::super::weights::Weights::clustering).
    /// Under random weights no two centres are alike, and an ascent for each is quicker.
    pub(super) clustering: f64,
    /// From this many arcs on, a node uses the first-order relaxation.
    pub(super) relaxed_arcs: usize,
    /// From this many vertices on, there are dives.
    pub(super) diving_vertices: usize,
}

impl Default for Thresholds {
    fn default() -> Self {
        Self { grouped_vertices: 70, clustering: 0.5, relaxed_arcs: 1000, diving_vertices: 120 }
    }
}

impl Thresholds {
    pub(super) fn wants_groups(&self, instance: &Instance) -> bool {
        let factor = if instance.shortcuts.is_separable { 1 } else { CONSTRAINED_VERTICES };
        instance.vertex_count() >= factor * self.grouped_vertices
            && instance.weights.clustering() >= self.clustering
    }

    /// The arcs from which a node of this instance uses the first-order relaxation.
    pub(super) fn least_relaxed_arcs(&self, instance: &Instance) -> usize {
        self.relaxed_arcs * if instance.is_indexed { CONSTRAINED_ARCS } else { 1 }
    }
}
