//! The JSON result. Its lists are written entry by entry, and never built in memory.

use std::collections::BTreeMap;

use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::content::Response;
use super::origins::Origins;
use crate::Network;
use crate::io::read::Input;
use crate::solve::description::{Description, Field, Service};
use crate::solve::{Alternative, Facility};
use crate::text::Number;

/// The version of the JSON result. Fields may be added within a version, but none changed.
pub(super) const SCHEMA: u32 = 1;

/// A list that is made while it is serialised.
struct List<I>(I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for List<I> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_seq(self.0.clone())
    }
}

#[derive(Serialize)]
struct TreeEdge<'a> {
    u: Option<&'a str>,
    v: Option<&'a str>,
    weight: Number,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Place<'a> {
    At { vertex: Option<&'a str> },
    Inside { u: Option<&'a str>, v: Option<&'a str>, offset: Number },
}

#[derive(Serialize)]
struct Served<'a> {
    vertex: Option<&'a str>,
    facility: usize,
    distance: Number,
}

impl Serialize for Response {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        if let Some(stored) = &self.stored {
            return stored.serialize(out);
        }
        let mut map = out.serialize_map(None)?;
        map.serialize_entry("schema", &SCHEMA)?;
        map.serialize_entry("problem", self.problem())?;
        map.serialize_entry("parameters", &self.statement.parameters)?;
        map.serialize_entry("method", &self.method)?;
        map.serialize_entry("status", &self.status)?;
        map.serialize_entry("stopped_by", &self.stopped_by)?;
        map.serialize_entry("objective", &self.objective.map(Number))?;
        map.serialize_entry("bound", &self.bound.map(Number))?;
        map.serialize_entry("gap", &self.gap())?;
        match self.input() {
            Some(input) => write_solution(&mut map, &self.description, input)?,
            None => map.serialize_entry("tree", &())?,
        }
        if let Some(input) = self.input().filter(|_| self.parameter("best").is_some()) {
            let trees = self.alternatives.iter().map(|own| NextBest(own, input));
            map.serialize_entry("alternatives", &List(trees))?;
        }
        if let Some((service, input)) = self.service().zip(self.input()) {
            write_service(&mut map, service, &input.network)?;
        }
        map.serialize_entry("notes", &self.notes)?;
        map.serialize_entry("stats", &self.statistics)?;
        map.end()
    }
}

struct NextBest<'a>(&'a Alternative<Description>, &'a Input);

impl Serialize for NextBest<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut map = out.serialize_map(None)?;
        map.serialize_entry("objective", &Number(self.0.objective))?;
        map.serialize_entry("proven", &self.0.is_proven)?;
        write_solution(&mut map, &self.0.solution, self.1)?;
        map.end()
    }
}

fn write_solution<M: SerializeMap>(
    map: &mut M,
    description: &Description,
    input: &Input,
) -> Result<(), M::Error> {
    let network = &input.network;
    let tree = description.edges.iter().map(|edge| TreeEdge {
        u: network.id(edge.u),
        v: network.id(edge.v),
        weight: Number(edge.weight),
    });
    map.serialize_entry("tree", &description.is_tree.then_some(List(tree)))?;
    let Origins { places, attributes } = Origins::of(input, description);
    if !places.is_empty() {
        map.serialize_entry("input_indices", &places)?;
    }
    if !attributes.is_empty() {
        map.serialize_entry("edge_attributes", &BTreeMap::from_iter(attributes))?;
    }
    description.fields.iter().try_for_each(|(name, field)| match field {
        Field::Plain(value) => map.serialize_entry(name, value),
        Field::Numbers(numbers) => {
            map.serialize_entry(name, &List(numbers.iter().copied().map(Number)))
        }
        Field::Vertices(vertices) => map.serialize_entry(name, &ids(network, vertices)),
        Field::VertexLists(lists) => {
            map.serialize_entry(name, &List(lists.iter().map(|list| ids(network, list))))
        }
    })
}

fn write_service<M: SerializeMap>(
    map: &mut M,
    service: &Service,
    network: &Network,
) -> Result<(), M::Error> {
    let facilities = service.facilities.iter().map(|facility| match *facility {
        Facility::Vertex(vertex) => Place::At { vertex: network.id(vertex) },
        Facility::OnEdge { edge, offset } => {
            Place::Inside { u: network.id(edge.u), v: network.id(edge.v), offset: Number(offset) }
        }
    });
    map.serialize_entry("facilities", &List(facilities))?;
    let assignments = service.assignments.iter().enumerate().filter_map(|(vertex, assignment)| {
        assignment.map(|to| Served {
            vertex: network.id(vertex),
            facility: to.facility,
            distance: Number(to.distance),
        })
    });
    map.serialize_entry("assignments", &List(assignments))
}

fn ids(network: &Network, vertices: &[usize]) -> impl Serialize {
    List(vertices.iter().map(|&vertex| network.id(vertex)))
}
