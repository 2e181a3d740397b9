//! A solution that comes from outside: from the caller, an earlier result or a checkpoint.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::Facility;
use crate::engine::{pack, unpack};
use crate::{Edge, Network, Result};

/// A solution to start from. It is checked against the problem when the run begins.
// Its serialised form is part of every version of the checkpoint format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Start(Kind);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Kind {
    Tree(Vec<Ends>),
    Facilities(Vec<Place>),
    /// Each edge with its index, which tells it from a parallel one of the same weight.
    IndexedTree(Vec<Ends>, Vec<usize>),
    /// The serialised solution of a problem of the caller's own.
    Custom(Vec<u8>),
    Values(Vec<f64>),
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

    /// A solution of a [problem of your own](crate::Custom).
    pub fn custom(solution: &impl Serialize) -> Result<Self> {
        Ok(Self(Kind::Custom(pack(solution)?)))
    }

    /// The inverse of [`custom`](Self::custom).
    pub(super) fn unpacked<S: DeserializeOwned>(&self) -> Result<S, String> {
        let Kind::Custom(bytes) = &self.0 else {
            return Err("it is of a built-in problem; make it with `Start::custom`".into());
        };
        unpack(bytes).map_err(|_| "it is of another type than the problem's solutions".into())
    }

    /// A spanning tree, with the index of each edge in the network.
    pub(crate) fn indexed(edges: &[Edge], indices: &[usize]) -> Self {
        Self(Kind::IndexedTree(edges.iter().copied().map(ends_of).collect(), indices.to_vec()))
    }

    /// The value of each column of a [`Milp`](crate::milp::Milp).
    pub fn values(values: Vec<f64>) -> Self {
        Self(Kind::Values(values))
    }

    /// The columns' values, or why it has none.
    pub(crate) fn column_values(&self) -> Result<&[f64], String> {
        match &self.0 {
            Kind::Values(values) => Ok(values),
            _ => Err("it is of a network, and the program needs a value for each column".into()),
        }
    }

    pub(super) fn is_tree(&self) -> bool {
        matches!(self.0, Kind::Tree(_) | Kind::IndexedTree(..))
    }

    /// The indices of the network's edges that a tree names, or why it names none.
    pub(crate) fn edge_indices_in(&self, network: &Network) -> Result<Vec<usize>, String> {
        match &self.0 {
            Kind::Tree(ends) => find(network, ends, &[]),
            Kind::IndexedTree(ends, indices) => find(network, ends, indices),
            Kind::Facilities(_) => Err("it places facilities, and the problem needs a tree".into()),
            _ => Err("it is of another kind of problem, and this one needs a tree".into()),
        }
    }

    /// The places in the network that the facilities name, or why they name none.
    pub(crate) fn facilities_in(&self, network: &Network) -> Result<Vec<Facility>, String> {
        let Kind::Facilities(places) = &self.0 else {
            let kind = if self.is_tree() { "a tree" } else { "of another kind of problem" };
            return Err(format!("it is {kind}, and the problem needs facilities"));
        };
        let ends = places.iter().filter_map(|place| match place {
            Place::OnEdge(ends, _) => Some(*ends),
            Place::Vertex(_) => None,
        });
        let mut edges = find(network, &ends.collect::<Vec<_>>(), &[])?.into_iter();
        let facility = |place: &Place| match *place {
            Place::Vertex(vertex) => name(network, vertex).map(|_| Facility::Vertex(vertex)),
            Place::OnEdge((u, v, _), offset) => {
                match edges.next().and_then(|own| network.edge(own)) {
                    Some(edge) if (0.0..=edge.weight).contains(&offset) => {
                        Ok(Facility::OnEdge { edge: Edge { u, v, ..edge }, offset })
                    }
                    _ => Err(format!(
                        "the offset {offset} is not within the edge {:?}-{:?}",
                        name(network, u)?,
                        name(network, v)?
                    )),
                }
            }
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

/// For each pair of ends, the index of the network's edge that is nearest in weight. Among equals
/// it is the `preferred` one.
fn find(network: &Network, wanted: &[Ends], preferred: &[usize]) -> Result<Vec<usize>, String> {
    let parallel = network.edges_between(wanted.iter().map(|&(u, v, _)| (u, v)));
    let choose = |(place, &(u, v, weight)): (usize, &Ends)| {
        let misfit = |index: usize| {
            let own = network.edge(index).map_or(f64::INFINITY, |edge| edge.weight);
            weight.map_or(own, |weight| (own - weight).abs())
        };
        let is_other = |index: usize| preferred.get(place) != Some(&index);
        let best = parallel[place]
            .iter()
            .min_by(|&&a, &&b| misfit(a).total_cmp(&misfit(b)).then(is_other(a).cmp(&is_other(b))));
        let (u, v) = (name(network, u)?, name(network, v)?);
        best.copied().ok_or_else(|| format!("the network has no edge {u:?}-{v:?}"))
    };
    wanted.iter().enumerate().map(choose).collect()
}
