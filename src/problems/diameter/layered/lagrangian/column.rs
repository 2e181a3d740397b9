//! The columns that pricing has found worth a look.

/// An arc, or a centre. Each vertex has a *block* of its arcs, and a last block holds the centres.
/// The values in a block sum to 1.
#[derive(Clone, Copy, Default)]
pub(super) struct Column {
    /// The number of the arc or of the centre.
    pub(super) number: u32,
    /// An arc's tail and head, or a centre's copies in layer 0.
    pub(super) ends: [u32; 2],
    /// By how much its reduced cost was above the least of its block, when it was last priced.
    pub(super) excess: f64,
    pub(super) value: f32,
    /// Its mean value in the last round.
    pub(super) mean: f32,
    /// The rounds for which it stays in the working set. With none, it is outside.
    pub(super) lease: u8,
}

impl Column {
    pub(super) fn is_used(&self) -> bool {
        self.value > 0.0 || self.mean > 0.0
    }
}
