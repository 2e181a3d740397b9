//! A solution as a graph with attributes: every vertex of the network, and the solution's edges.

use std::collections::HashMap;
use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use crate::io::answer::{Answer, Focus, Number};
use crate::problems::location::{Facility, Placement};
use crate::{Edge, Network};

#[derive(Clone, Copy, Serialize)]
#[serde(untagged)]
pub(crate) enum Field<'a> {
    Text(&'a str),
    Count(usize),
    Real(Number),
    Flag(bool),
}

pub(super) type Fields<'a> = Vec<(&'static str, Field<'a>)>;

pub(crate) struct Annotated<'a> {
    pub(super) network: &'a Network,
    pub(super) placement: Option<&'a Placement>,
    /// What is said of the whole graph.
    pub(crate) summary: Fields<'a>,
    pub(crate) vertices: Vec<Fields<'a>>,
    pub(crate) edges: Vec<(Edge, Fields<'a>)>,
}

impl<'a> Annotated<'a> {
    pub(crate) fn new(network: &'a Network, answer: &'a Answer) -> Self {
        let mut summary = vec![
            ("problem", Field::Text(answer.problem)),
            ("status", Field::Text(answer.status.name())),
        ];
        for (name, value) in [("objective", answer.objective), ("bound", answer.bound)] {
            summary.extend(value.map(|value| (name, Field::Real(value))));
        }
        let vertices = (0..network.vertex_count()).map(|v| appearance(network, v)).collect();
        let weighed = |&edge: &Edge| (edge, vec![("weight", real(edge.weight))]);
        let edges = answer.overlay.edges.iter().map(weighed).collect();
        let mut graph = Self { network, placement: None, summary, vertices, edges };
        match &answer.overlay.focus {
            Focus::Nothing => {}
            Focus::Degrees { branch_vertices, leaves } => {
                graph.flag("branch", branch_vertices);
                graph.flag("leaf", leaves);
            }
            Focus::Depth { centre, longest_path } => {
                graph.flag("centre", centre);
                if let Some(root) = answer.root(network) {
                    graph.flag("root", &[root]);
                }
                let on_path = marked(network, longest_path);
                for (edge, fields) in &mut graph.edges {
                    fields.push(("longest_path", Field::Flag(on_path[edge.u] && on_path[edge.v])));
                }
            }
            Focus::Weights => {
                for (rank, (_, fields)) in (1..).zip(&mut graph.edges) {
                    fields.push(("rank", Field::Count(rank)));
                }
            }
            Focus::Service(placement) => graph.add_service(placement, answer),
            Focus::Components(components) => {
                for (index, component) in components.iter().enumerate() {
                    for &vertex in component {
                        graph.vertices[vertex].push(("component", Field::Count(index)));
                    }
                }
            }
        }
        graph
    }

    pub(super) fn id(&self, vertex: usize) -> &'a str {
        self.network.id(vertex).unwrap_or_default()
    }

    fn flag(&mut self, name: &'static str, chosen: &[usize]) {
        for (fields, is_chosen) in self.vertices.iter_mut().zip(marked(self.network, chosen)) {
            fields.push((name, Field::Flag(is_chosen)));
        }
    }

    fn add_service(&mut self, placement: &'a Placement, answer: &Answer) {
        self.placement = Some(placement);
        let (mut hosts, mut inside) = (Vec::new(), HashMap::new());
        for (index, facility) in placement.facilities.iter().enumerate() {
            match *facility {
                Facility::Vertex(vertex) => hosts.push(vertex),
                Facility::OnEdge { edge, offset } => {
                    let fields = [
                        ("facility", Field::Count(index)),
                        ("offset", real(offset)),
                        ("offset_from", Field::Text(self.id(edge.u))),
                    ];
                    inside.insert((edge.u.min(edge.v), edge.u.max(edge.v)), fields);
                }
            }
        }
        self.flag("is_facility", &hosts);
        for (vertex, fields) in self.vertices.iter_mut().enumerate() {
            fields.push(("demand", real(answer.demand(self.network, vertex))));
            if let Some(assignment) = placement.assignments[vertex] {
                fields.push(("facility", Field::Count(assignment.facility)));
                fields.push(("distance", real(assignment.distance)));
            }
        }
        for (edge, fields) in &mut self.edges {
            let ends = (edge.u.min(edge.v), edge.u.max(edge.v));
            fields.extend(inside.get(&ends).into_iter().flatten());
        }
    }
}

/// A vertex's label and coordinates, where the input gives them.
fn appearance(network: &Network, vertex: usize) -> Fields<'_> {
    let label = network.label(vertex).map(|label| ("label", Field::Text(label)));
    let place = network.coordinates(vertex).into_iter().flatten().map(real);
    label.into_iter().chain(axes(network).into_iter().zip(place)).collect()
}

pub(super) fn axes(network: &Network) -> [&'static str; 2] {
    if network.is_geographic() { ["longitude", "latitude"] } else { ["x", "y"] }
}

fn marked(network: &Network, chosen: &[usize]) -> Vec<bool> {
    let mut marks = vec![false; network.vertex_count()];
    chosen.iter().for_each(|&vertex| marks[vertex] = true);
    marks
}

pub(super) fn real<'a>(value: f64) -> Field<'a> {
    Field::Real(Number(value))
}

/// Each name that occurs in some lists, with its first value.
pub(super) fn columns<'a: 'b, 'b>(lists: impl Iterator<Item = &'b Fields<'a>>) -> Fields<'a> {
    let mut columns = Fields::new();
    for &(name, field) in lists.flatten() {
        if find(&columns, name).is_none() {
            columns.push((name, field));
        }
    }
    columns
}

pub(super) fn find<'a>(fields: &Fields<'a>, name: &str) -> Option<Field<'a>> {
    fields.iter().find(|(known, _)| *known == name).map(|&(_, field)| field)
}

impl Display for Field<'_> {
    /// Text as it is, and numbers with every digit that is needed to read them back.
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Text(text) => out.write_str(text),
            Self::Count(count) => write!(out, "{count}"),
            Self::Real(Number(value)) => out.write_str(format!("{value:?}").trim_end_matches(".0")),
            Self::Flag(flag) => write!(out, "{flag}"),
        }
    }
}
