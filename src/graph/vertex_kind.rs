//! What each vertex stands for once places have joined a network.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum VertexKind {
    /// A vertex of the network as it was given.
    Own,
    /// A point at which an edge was split for a walk.
    Access,
    /// A place that was listed as a client.
    Client,
    /// Any other place.
    Site,
}

impl VertexKind {
    pub(crate) fn is_place(self) -> bool {
        matches!(self, Self::Client | Self::Site)
    }
}

/// A kind for each vertex if places have joined, and else none.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct VertexKinds {
    pub(crate) all: Vec<VertexKind>,
    pub(super) has_clients: bool,
}

impl FromIterator<VertexKind> for VertexKinds {
    fn from_iter<I: IntoIterator<Item = VertexKind>>(kinds: I) -> Self {
        let all = Vec::from_iter(kinds);
        Self { has_clients: all.contains(&VertexKind::Client), all }
    }
}
