//! What is decided of a kernel's edges and vertices.

use serde::{Deserialize, Serialize};

/// An edge is in the tree or out of it, and a vertex in or out of the branch vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum State {
    Free,
    In,
    Out,
}

impl State {
    pub(super) fn of(is_in: bool) -> Self {
        if is_in { Self::In } else { Self::Out }
    }
}

/// A vertex that is `In` counts as a branch vertex whatever its degree. That loses no tree, as the
/// branch that has the vertex `Out` holds those in which it does not branch.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Domain {
    pub(super) edges: Vec<State>,
    /// Empty without a limit on the branch vertices.
    pub(super) vertices: Vec<State>,
}

impl Domain {
    /// The places of the edges in this state.
    pub(super) fn places(&self, state: State) -> impl Iterator<Item = usize> + Clone {
        (0..self.edges.len()).filter(move |&place| self.edges[place] == state)
    }
}
