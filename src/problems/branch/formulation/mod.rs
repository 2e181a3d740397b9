//! A kernel as a model for the LP layer.

mod arborescence;
mod side_rows;

pub(super) use arborescence::Formulation;
