//! The vertices that an id may name. In a table of costs the clients and the sites are two sets
//! with separate ids. In any other network each vertex is both.

use std::ops::Range;

use super::network::Network;
use super::vertex_kind::VertexKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Client,
    Site,
}

/// The vertices of a network that have one role.
#[derive(Clone, Copy)]
pub(crate) struct Members<'n> {
    pub(crate) network: &'n Network,
    role: Role,
}

impl Network {
    pub(crate) fn has_places(&self) -> bool {
        !self.kinds.all.is_empty()
    }

    pub(crate) fn kind(&self, vertex: usize) -> VertexKind {
        self.kinds.all.get(vertex).copied().unwrap_or(VertexKind::Own)
    }

    /// The kind of the vertices that are the clients unless demands are given.
    pub(crate) fn client_kind(&self) -> VertexKind {
        if self.kinds.has_clients { VertexKind::Client } else { VertexKind::Own }
    }

    pub(crate) fn members(&self, role: Role) -> Members<'_> {
        Members { network: self, role }
    }
}

impl<'n> Members<'n> {
    pub(crate) fn range(self) -> Range<usize> {
        match (self.network.table(), self.role) {
            (None, _) => 0..self.network.vertex_count(),
            (Some(table), Role::Client) => table.clients(),
            (Some(table), Role::Site) => table.sites(),
        }
    }

    pub(crate) fn find(self, id: &str) -> Option<usize> {
        match self.role {
            Role::Client => self.network.vertex(id),
            Role::Site => self.network.site(id),
        }
    }

    /// The id of the first of them, as an example.
    pub(crate) fn first_id(self) -> &'n str {
        self.network.id(self.range().start).unwrap_or_default()
    }

    /// What a message calls one of them, and several.
    pub(crate) fn nouns(self) -> [&'static str; 2] {
        match (self.network.table(), self.role) {
            (None, _) => ["vertex", "vertices"],
            (Some(_), Role::Client) => ["client", "clients"],
            (Some(_), Role::Site) => ["site", "sites"],
        }
    }

    /// What a message calls the whole input.
    pub(crate) fn owner(self) -> &'static str {
        if self.network.table().is_some() { "the table" } else { "the network" }
    }

    /// The words for an id that none of them has.
    pub(crate) fn unknown(self, id: &str) -> String {
        format!("{} has no {} {id:?}", self.owner(), self.nouns()[0])
    }
}
