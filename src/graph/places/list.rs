//! The places that are to join a network.

use serde::{Deserialize, Serialize};

use crate::graph::network::Point;

/// Places off a network, for [`Network::with_places`](crate::Network::with_places). Their
/// coordinates are in the network's system, with the longitude first if they are degrees.
// A result records this among its parameters, so that the same network can be built again.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Places {
    #[serde(skip_serializing_if = "PlaceList::is_empty")]
    pub(crate) clients: PlaceList,
    #[serde(skip_serializing_if = "PlaceList::is_empty")]
    pub(crate) sites: PlaceList,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) walk_cost: Option<f64>,
    /// Whether all coordinates are degrees, though the network may not say so of its own.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(crate) in_degrees: bool,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct PlaceList {
    pub(crate) ids: Vec<String>,
    pub(crate) x: Vec<f64>,
    pub(crate) y: Vec<f64>,
    /// It may stop short of the last place.
    #[serde(skip)]
    pub(crate) labels: Vec<Option<String>>,
}

impl Places {
    /// No places yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds places with demand, each an id and its coordinates. Unless a problem is given demands,
    /// these have 1 each, and the network's own vertices have none.
    pub fn clients(mut self, all: impl IntoIterator<Item = (impl Into<String>, [f64; 2])>) -> Self {
        all.into_iter().for_each(|(id, point)| self.clients.push(id.into(), point, None));
        self
    }

    /// Adds places without demand, which a problem may name among its sites or fixed facilities.
    pub fn sites(mut self, all: impl IntoIterator<Item = (impl Into<String>, [f64; 2])>) -> Self {
        all.into_iter().for_each(|(id, point)| self.sites.push(id.into(), point, None));
        self
    }

    /// What a walk counts for each unit of the coordinates, or for each metre if they are degrees.
    /// By default it follows from the lengths of the edges.
    pub fn walk_cost(mut self, cost: f64) -> Self {
        self.walk_cost = Some(cost);
        self
    }

    /// The clients, and then the sites.
    pub(super) fn all(&self) -> impl Iterator<Item = (&str, Point)> + Clone {
        self.clients.entries().chain(self.sites.entries())
    }
}

impl PlaceList {
    pub(crate) fn len(&self) -> usize {
        self.ids.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.ids.is_empty()
    }

    pub(crate) fn push(&mut self, id: String, [x, y]: Point, label: Option<String>) {
        if label.is_some() {
            self.labels.resize(self.ids.len(), None);
            self.labels.push(label);
        }
        self.ids.push(id);
        self.x.push(x);
        self.y.push(y);
    }

    pub(crate) fn label(&self, place: usize) -> Option<String> {
        self.labels.get(place).cloned().flatten()
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = (&str, Point)> + Clone {
        let points = self.x.iter().zip(&self.y).map(|(&x, &y)| [x, y]);
        self.ids.iter().map(String::as_str).zip(points)
    }
}
