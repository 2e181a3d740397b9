//! What a problem tells the migration.

use super::super::{Columns, Premise};

/// What a checkpoint says of its stage.
pub(crate) struct OldStage<'c> {
    pub(crate) method: &'c str,
    /// The method's options in words, as in a [`Statement`](super::super::Statement).
    pub(crate) options: &'c str,
    pub(crate) critical_clients: &'c [usize],
}

/// The model that version 1 searched.
#[derive(Default)]
pub(crate) struct Numbering {
    /// The digest that was the stage's context, if that was one. Should the model have changed
    /// since, they differ, and the nodes are not used.
    pub(crate) digest: Option<u64>,
    /// For a tree problem, whose context did not hold it.
    pub(crate) premise: Premise,
    pub(crate) parts: Vec<PartNumbering>,
}

/// The tables of one part. Those that its method had no use for are empty.
#[derive(Default)]
pub(crate) struct PartNumbering {
    pub(crate) columns: Columns,
    /// The network's vertex for each vertex of a kernel, or for each client.
    pub(crate) vertices: Vec<usize>,
    /// What each of the center's critical clients pays at the fixed facilities.
    pub(crate) fixed_costs: Vec<f64>,
    /// The network's edge for each edge of a kernel.
    pub(crate) edges: Vec<usize>,
    /// The ends of each edge in the sorted list.
    pub(crate) ends: Vec<(usize, usize)>,
    /// The first rank after each boundary between two weights.
    pub(crate) boundaries: Vec<usize>,
    /// The number of vertices in a layer.
    pub(crate) size: usize,
}
