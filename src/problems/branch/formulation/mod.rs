//! A kernel as a model for the LP layer.

mod arborescence;
mod side_rows;
mod vertex_cuts;

pub(super) use arborescence::Formulation;
