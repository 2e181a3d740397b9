//! What a node hands to its children: its cuts, and where its solver stood.

use super::approximation::Approximation;
use super::scope::ScopedRow;
use super::statuses::Basis;

pub(super) struct WarmStart {
    pub(super) cuts: Box<[ScopedRow]>,
    pub(super) state: State,
}

pub(super) enum State {
    Basis(Basis),
    Iterate { values: Box<[f32]>, duals: Box<[f32]>, approximation: Approximation },
}
