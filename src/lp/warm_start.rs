//! What a node hands to its children: its cuts, and where its solver stood.

use std::sync::Arc;

use spanwright_cuts::Row;

use super::approximation::Approximation;
use super::highs::Basis;

pub(super) struct WarmStart {
    pub(super) cuts: Box<[Arc<Row>]>,
    pub(super) state: State,
}

pub(super) enum State {
    Basis(Basis),
    Iterate { values: Box<[f32]>, duals: Box<[f32]>, approximation: Approximation },
}
