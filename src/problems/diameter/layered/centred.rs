//! A node of the layered search whose centre is chosen.

use serde::{Deserialize, Serialize};

/// The trees around one centre.
#[derive(Clone, Serialize, Deserialize)]
pub(in super::super) struct Centred {
    /// The ends of the central edge, or the central vertex twice.
    pub(super) centre: [usize; 2],
    /// Whether it has had its first, quick look.
    pub(super) is_screened: bool,
    /// Vertices, each with the least and the greatest depth that branching has left it.
    pub(super) depths: Vec<(usize, usize, usize)>,
    /// The arcs that have survived, as `(tail, head)` copies; None if they are too many to list.
    pub(super) arcs: Option<Vec<(u32, u32)>>,
}

impl Centred {
    pub(super) fn new(first: usize, second: usize) -> Self {
        Self { centre: [first, second], is_screened: false, depths: Vec::new(), arcs: None }
    }
}
