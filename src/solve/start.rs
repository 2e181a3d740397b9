//! A solution that comes from outside: from the caller, an earlier result or a checkpoint.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::Facility;
use crate::{Edge, Network};

/// A solution to start from. It is checked against the problem when the run begins.
// Its serialised form is part of every version of the checkpoint format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Start(Kind);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Kind {
    Tree(Vec<Ends>),
    Facilities(Vec<Place>),
}

/// An edge's ends, and the weight that tells it from parallel ones.
type Ends = (usize, usize, Option<f64>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Place {
    Vertex(usize),
    OnEdge(Ends, f64),
}

impl Start {
    /// A spanning tree, by the ends of its edges. Of parallel edges it takes the lightest.
    pub fn tree(ends: impl IntoIterator<Item = (usize, usize)>) -> Self {
        Self(Kind::Tree(ends.into_iter().map(|(u, v)| (u, v, None)).collect()))
    }

    /// A spanning tree, as a report gives it. Of parallel edges it takes the nearest in weight, so
    /// the tree may come from a network with other weights.
    pub fn edges(edges: impl IntoIterator<Item = Edge>) -> Self {
        Self(Kind::Tree(edges.into_iter().map(ends_of).collect()))
    }

    /// Facilities, with or without the fixed ones.
    pub fn facilities(facilities: impl IntoIterator<Item = Facility>) -> Self {
        let place = |facility| match facility {
            Facility::Vertex(vertex) => Place::Vertex(vertex),
            Facility::OnEdge { edge, offset } => Place::OnEdge(ends_of(edge), offset),
        };
        Self(Kind::Facilities(facilities.into_iter().map(place).collect()))
    }

    /// The network's edges that a tree names, or why it names none.
    pub(crate) fn edges_in(&self, network: &Network) -> Result<Vec<Edge>, String> {
        match &self.0 {
            Kind::Tree(ends) => find(network, ends),
            Kind::Facilities(_) => Err("it places facilities, and the problem needs a tree".into()),
        }
    }

    /// The places in the network that the facilities name, or why they name none.
    pub(crate) fn facilities_in(&self, network: &Network) -> Result<Vec<Facility>, String> {
        let Kind::Facilities(places) = &self.0 else {
            return Err("it is a tree, and the problem needs facilities".into());
        };
        let ends = places.iter().filter_map(|place| match place {
            Place::OnEdge(ends, _) => Some(*ends),
            Place::Vertex(_) => None,
        });
        let mut edges = find(network, &ends.collect::<Vec<_>>())?.into_iter();
        let facility = |place: &Place| match *place {
            Place::Vertex(vertex) => name(network, vertex).map(|_| Facility::Vertex(vertex)),
            Place::OnEdge((u, v, _), offset) => match edges.next() {
                Some(edge) if (0.0..=edge.weight).contains(&offset) => {
                    Ok(Facility::OnEdge { edge: Edge { u, v, ..edge }, offset })
                }
                _ => Err(format!(
                    "the offset {offset} is not within the edge {:?}-{:?}",
                    name(network, u)?,
                    name(network, v)?
                )),
            },
        };
        places.iter().map(facility).collect()
    }
}

fn ends_of(edge: Edge) -> Ends {
    (edge.u, edge.v, Some(edge.weight))
}

fn name(network: &Network, vertex: usize) -> Result<&str, String> {
    network.id(vertex).ok_or_else(|| format!("the network has no vertex {vertex}"))
}

/// For each pair of ends, the network's edge as the network has it.
fn find(network: &Network, wanted: &[Ends]) -> Result<Vec<Edge>, String> {
    let key = |u: usize, v: usize| (u.min(v), u.max(v));
    let mut parallel: HashMap<_, Vec<Edge>> =
        wanted.iter().map(|&(u, v, _)| (key(u, v), Vec::new())).collect();
    if network.is_complete() {
        for (&(u, v), edges) in &mut parallel {
            edges.extend(network.distance(u, v).filter(|_| u != v).map(|w| Edge::new(u, v, w)));
        }
    } else {
        for edge in network.edges() {
            parallel.entry(key(edge.u, edge.v)).and_modify(|edges| edges.push(edge));
        }
    }
    let choose = |&(u, v, weight): &Ends| {
        let misfit = |edge: &Edge| weight.map_or(edge.weight, |own| (edge.weight - own).abs());
        let best = parallel[&key(u, v)].iter().min_by(|a, b| misfit(a).total_cmp(&misfit(b)));
        let (u, v) = (name(network, u)?, name(network, v)?);
        best.copied().ok_or_else(|| format!("the network has no edge {u:?}-{v:?}"))
    };
    wanted.iter().map(choose).collect()
}
