//! Checkpoints of format version 1: its types, frozen, and their migration.
//!
//! That version stored each method's own nodes, which name vertices, edges and columns by their
//! numbers in a reduced model. So a checkpoint is read at once, and its stage is migrated
//! when a run has the problem at hand, which says what those numbers stood for. Nothing here may
//! change, and no method's types are used here.

mod file;
mod location;
mod migration;
mod numbering;
mod trees;

pub(super) use file::read;
pub(super) use migration::migrate;
pub(crate) use numbering::{Numbering, OldStage, PartNumbering};

/// All the parameters that a model had. A checkpoint says nothing of a problem with any other.
pub(super) const PARAMETERS: [&str; 12] = [
    "max_degree",
    "vertex_costs",
    "max_diameter",
    "root",
    "max_hops",
    "coefficients",
    "transform",
    "p",
    "demands",
    "fixed",
    "sites",
    "vertex_only",
];
