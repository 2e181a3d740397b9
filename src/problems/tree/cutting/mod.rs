//! Branch-and-cut on the free edges of a kernel.

mod blossom;
mod formulation;
mod search;

pub(super) use formulation::Formulation;
pub(super) use search::{Cutting, toolkit};
