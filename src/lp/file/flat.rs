//! What the writers of both formats take.

use super::super::model::Column;

#[derive(Clone, Copy)]
pub(super) enum Sense {
    AtMost,
    AtLeast,
    Equal,
}

/// A row with one side.
pub(super) struct Constraint<'m> {
    pub(super) terms: &'m [(usize, f64)],
    pub(super) sense: Sense,
    pub(super) side: f64,
}

/// A model in the terms that both formats share. Readers disagree on a constant in the objective,
/// so it is the cost of a last column, which is fixed at 1.
pub(super) struct FlatModel<'m> {
    pub(super) comments: Vec<String>,
    pub(super) columns: Vec<(String, Column)>,
    pub(super) constraints: Vec<Constraint<'m>>,
}

/// The shortest text that reads back as the same number.
pub(super) fn number(value: f64) -> String {
    let is_plain = value == 0.0 || (1e-5..1e15).contains(&value.abs());
    if is_plain { format!("{}", value + 0.0) } else { format!("{value:e}") }
}
