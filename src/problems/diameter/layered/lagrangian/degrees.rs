//! The degree limits as rows of the relaxation, one for each copy.
//!
//! A copy with room for `k` children has the row `x(arcs that leave it) - k x(arcs that enter it) ≤ 0`.
//! In layer 0, the centres that hold it take the place of the entering arcs. The arc by which a
//! central vertex hangs from itself is no edge, and counts in no row.

use super::super::graph::LayeredGraph;

/// A copy, and a column's coefficient in its row.
pub(super) type Term = (u32, f32);

/// It is empty if no vertex has a limit.
#[derive(Default)]
pub(in super::super) struct DegreeRows {
    size: usize,
    /// For each copy, its `k`; None if it has no row.
    pub(super) rooms: Vec<Option<u16>>,
    /// For each copy: its multiplier, and that one's mean in the last round.
    pub(super) multipliers: Vec<f32>,
    pub(super) means: Vec<f32>,
}

impl DegreeRows {
    pub(in super::super) fn new(
        graph: &LayeredGraph,
        limits: &[usize],
        has_central_edge: bool,
    ) -> Self {
        let (size, copies) = (graph.size, graph.copies());
        let room = |copy: usize| {
            let limit = *limits.get(copy % size).filter(|&&limit| limit < size - 1)?;
            u16::try_from(limit.saturating_sub(usize::from(copy >= size || has_central_edge))).ok()
        };
        if (0..size).all(|copy| room(copy).is_none()) {
            return Self::default();
        }
        let rooms = (0..copies).map(room).collect();
        Self { size, rooms, multipliers: vec![0.0; copies], means: vec![0.0; copies] }
    }

    /// The terms of an arc, or of a centre, that has these ends.
    pub(super) fn terms(&self, [first, second]: [u32; 2], is_centre: bool) -> [Term; 2] {
        let room = |copy: u32| self.rooms.get(copy as usize).copied().flatten();
        let entering = |copy| (copy, -f32::from(room(copy).unwrap_or(0)));
        match is_centre {
            true if first == second => [entering(first), (second, 0.0)],
            true => [entering(first), entering(second)],
            false if first as usize + self.size == second as usize => [(first, 0.0), (second, 0.0)],
            false => [(first, f32::from(room(first).is_some())), entering(second)],
        }
    }
}
