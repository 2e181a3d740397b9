//! What reading gives: a network, and the account of what was used and assumed.

use std::collections::HashMap;
use std::path::PathBuf;

use super::edge_attributes::Attribute;
use super::fault::{counted, readable};
use super::format::Format;
use crate::graph::Role;
use crate::{Message, Network, Spelling};

/// A network, with an account of how it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The network.
    pub network: Network,
    /// The format that it was read as.
    pub format: Format,
    /// What was merged, dropped, skipped or assumed. [`Input::summary`] includes all of them.
    pub notes: Vec<String>,
    /// The `p` in the header of an OR-Library p-median file.
    pub facilities: Option<usize>,
    /// The notes, with the options that they name as data.
    messages: Vec<Message>,
    /// By id, so that they still fit once the network is renumbered.
    pub(super) demands: Option<HashMap<String, f64>>,
    /// By id too.
    pub(super) opening_costs: Option<HashMap<String, f64>>,
    /// By the edges' [places](Network::edge_place), if they were asked for.
    pub(crate) edge_attributes: Vec<Attribute>,
    pub(crate) name: String,
    /// Where the weights come from.
    pub(crate) weights: String,
    /// Why weights that were not needed were left out.
    pub(crate) weight_fault: Option<String>,
    /// The [size](Self::size) before places joined the network, if any did.
    size_as_read: Option<String>,
    /// The content of side files that are loaded, until the model is resolved.
    pub(crate) side_files: HashMap<PathBuf, Vec<u8>>,
}

impl Input {
    /// A network that was read elsewhere.
    pub(crate) fn of(network: Network) -> Self {
        let (name, weights, notes, messages) = Default::default();
        let (format, facilities, demands, weight_fault) = (Format::Edges, None, None, None);
        Self {
            network,
            format,
            notes,
            messages,
            demands,
            opening_costs: None,
            edge_attributes: Vec::new(),
            facilities,
            name,
            weights,
            weight_fault,
            size_as_read: None,
            side_files: HashMap::new(),
        }
    }

    /// Each vertex's or client's demand, if
    /// [`demand_column`](crate::io::ReadOptions::demand_column) was set.
    pub fn demands(&self) -> Option<Vec<f64>> {
        let by_id = self.demands.as_ref()?;
        let demand = |vertex| by_id.get(self.network.id(vertex)?).copied();
        Some(
            self.network
                .members(Role::Client)
                .range()
                .map(|vertex| demand(vertex).unwrap_or(0.0))
                .collect(),
        )
    }

    /// Each site's opening cost, if the file is of a format that has them.
    pub fn opening_costs(&self) -> Option<Vec<f64>> {
        let by_id = self.opening_costs.as_ref()?;
        let cost = |site| by_id.get(self.network.id(site)?).copied();
        self.network.members(Role::Site).range().map(cost).collect()
    }

    /// One line that says what was read, which weights were used, and what was merged or dropped.
    pub fn summary(&self) -> String {
        self.summary_with(&self.notes)
    }

    /// The [summary](Self::summary) as it was read, with the names of options written in this way.
    pub fn summary_spelled(&self, spelling: Spelling) -> String {
        let notes: Vec<_> = self.messages.iter().map(|note| note.spelled(spelling)).collect();
        self.summary_with(&notes)
    }

    /// Takes the network that places have joined. Its edges are no longer the file's.
    pub(crate) fn take_joined(&mut self, network: Network) {
        self.size_as_read = Some(self.size());
        self.edge_attributes.clear();
        self.network = network;
    }

    /// Adds a note, which may name [options](crate::message::option).
    pub(crate) fn note(&mut self, note: impl Into<Message>) {
        let message = note.into();
        self.notes.push(message.to_string());
        self.messages.push(message);
    }

    /// The numbers of vertices and edges, or of clients, sites and pairs, in words.
    pub(crate) fn size(&self) -> String {
        if let Some(size) = &self.size_as_read {
            return size.clone();
        }
        let (network, edges) = (&self.network, self.network.edge_count());
        let vertices = counted(network.vertex_count(), "vertex", "vertices");
        match network.table() {
            Some(table) => format!(
                "{}, {}, {}",
                counted(table.clients().len(), "client", "clients"),
                counted(table.sites().len(), "site", "sites"),
                counted(edges, "pair", "pairs")
            ),
            None if network.is_one_way() => {
                format!("{vertices}, {}", counted(edges, "arc", "arcs"))
            }
            None => format!("{vertices}, {}", counted(edges, "edge", "edges")),
        }
    }

    fn summary_with(&self, notes: &[String]) -> String {
        let mut line = format!(
            "{}: {}, {}; {}",
            readable(&self.name),
            self.format.title(),
            self.size(),
            self.weights
        );
        for note in notes {
            line.push_str("; ");
            line.push_str(note);
        }
        line
    }
}
