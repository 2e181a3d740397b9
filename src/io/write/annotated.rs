//! A solution as a graph with attributes: every vertex of the network, and the solution's edges.
//!
//! The attributes of each are made when they are written, so a large graph takes little memory.

use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};
use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use crate::graph::{Role, VertexKind};
use crate::io::read::edge_attributes::{PLACE_HEADING, Value};
use crate::io::response::{Origins, Response};
use crate::solve::Facility;
use crate::solve::description::{Description, Focus, Service};
use crate::text::Number;
use crate::{Edge, Network};

#[derive(Clone, Copy, Serialize)]
#[serde(untagged)]
pub(super) enum Field<'a> {
    Text(&'a str),
    Count(usize),
    Real(Number),
    Flag(bool),
}

pub(super) type Fields<'a> = Vec<(&'a str, Field<'a>)>;

pub(super) struct Annotated<'a> {
    pub(super) network: &'a Network,
    pub(super) service: Option<&'a Service>,
    /// What is said of the whole graph.
    pub(super) summary: Fields<'a>,
    response: &'a Response,
    /// The name of each flag, and its value at each vertex.
    flags: Vec<(&'static str, Vec<bool>)>,
    on_longest_path: Option<Vec<bool>>,
    components: HashMap<usize, usize>,
    /// The attributes of each edge that holds a facility, by its ends in order.
    holders: HashMap<(usize, usize), Fields<'a>>,
    description: &'a Description,
    origins: Origins<'a>,
    required: BTreeSet<[usize; 2]>,
    /// Among several trees, 0 for the best, and the tree's value.
    standing: Option<(usize, f64)>,
}

impl<'a> Annotated<'a> {
    pub(super) fn new(network: &'a Network, response: &'a Response) -> Self {
        Self::of(network, response, &response.description)
    }

    /// The solution and each next best tree. Where there are several, their edges say which it is.
    pub(super) fn with_alternatives(&self) -> impl Iterator<Item = Self> {
        let Response { description, objective, alternatives, .. } = self.response;
        let others = alternatives.iter().map(|own| (&own.solution, own.objective));
        let trees = [(description, objective.unwrap_or_default())].into_iter().chain(others);
        trees.enumerate().map(|(number, (tree, value))| Self {
            standing: (!alternatives.is_empty()).then_some((number, value)),
            ..Self::of(self.network, self.response, tree)
        })
    }

    fn of(network: &'a Network, response: &'a Response, description: &'a Description) -> Self {
        let mut summary = vec![
            ("problem", Field::Text(response.problem())),
            ("status", Field::Text(response.status.name())),
        ];
        for (name, value) in [("objective", response.objective), ("bound", response.bound)] {
            summary.extend(value.map(|value| (name, real(value))));
        }
        let mut graph = Self {
            network,
            service: response.service(),
            summary,
            response,
            flags: Vec::new(),
            on_longest_path: None,
            components: HashMap::new(),
            holders: HashMap::new(),
            description,
            origins: response
                .input()
                .map(|input| Origins::of(input, description))
                .unwrap_or_default(),
            required: response.pairs("require", network),
            standing: None,
        };
        match &description.focus {
            Focus::Nothing | Focus::Weights => {}
            Focus::Degrees { branch_vertices, leaves } => {
                graph.flag("branch", branch_vertices);
                graph.flag("leaf", leaves);
            }
            Focus::Depth { centre, longest_path } => {
                graph.flag("centre", centre);
                if let Some(root) = response.root(network) {
                    graph.flag("root", &[root]);
                }
                graph.on_longest_path = Some(marked(network, longest_path));
            }
            Focus::Service(service) => graph.add_facilities(&service.facilities),
            Focus::Components(components) => {
                for (index, component) in components.iter().enumerate() {
                    graph.components.extend(component.iter().map(|&vertex| (vertex, index)));
                }
            }
        }
        graph
    }

    pub(super) fn id(&self, vertex: usize) -> &'a str {
        self.network.id(vertex).unwrap_or_default()
    }

    /// What a graph file calls a vertex. A table's two sets may share ids, so each has a prefix.
    pub(super) fn key(&self, vertex: usize) -> Cow<'a, str> {
        match self.network.table() {
            None => self.id(vertex).into(),
            Some(_) if self.is_client(vertex) => format!("client:{}", self.id(vertex)).into(),
            Some(_) => format!("site:{}", self.id(vertex)).into(),
        }
    }

    pub(super) fn is_client(&self, vertex: usize) -> bool {
        self.network.members(Role::Client).range().contains(&vertex)
    }

    pub(super) fn vertex(&self, vertex: usize) -> Fields<'a> {
        let mut fields = appearance(self.network, vertex);
        if self.network.has_places() {
            let origin = match self.network.kind(vertex) {
                VertexKind::Own => "network",
                VertexKind::Access => "access",
                VertexKind::Client | VertexKind::Site => "place",
            };
            fields.push(("role", Field::Text(origin)));
        }
        fields.extend(self.flags.iter().map(|(name, marks)| (*name, Field::Flag(marks[vertex]))));
        if let Some(service) = self.service.filter(|_| self.is_client(vertex)) {
            fields.push(("demand", real(self.response.demand(self.network, vertex))));
            if let Some(assignment) = service.assignments[vertex] {
                fields.push(("facility", Field::Count(assignment.facility)));
                fields.push(("distance", real(assignment.distance)));
            }
        }
        fields.extend(self.components.get(&vertex).map(|&own| ("component", Field::Count(own))));
        fields
    }

    pub(super) fn vertices(&self) -> impl Iterator<Item = (usize, Fields<'a>)> {
        (0..self.network.vertex_count()).map(|vertex| (vertex, self.vertex(vertex)))
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = (Edge, Fields<'a>)> {
        self.plain_edges().enumerate().map(|(at, (edge, mut fields))| {
            fields.extend(self.further_fields(at));
            (edge, fields)
        })
    }

    /// What the constraints and the input say of the solution's edge at this place.
    pub(super) fn further_fields(&self, at: usize) -> Fields<'a> {
        let mut fields = Fields::new();
        if let Some((number, value)) = self.standing {
            fields.extend([("alternative", Field::Count(number)), ("objective", real(value))]);
        }
        if !self.required.is_empty() {
            let ends: [usize; 2] = ends(self.description.edges[at]).into();
            fields.push(("required", Field::Flag(self.required.contains(&ends))));
        }
        fields.extend(self.origins.places.get(at).map(|&own| (PLACE_HEADING, Field::Count(own))));
        for (name, values) in &self.origins.attributes {
            fields.extend(values.get(at).copied().flatten().map(|value| match value {
                Value::Number(number) => (*name, real(number)),
                Value::Text(text) => (*name, Field::Text(text)),
            }));
        }
        fields
    }

    /// The names that [`further_fields`](Self::further_fields) may have.
    pub(super) fn further_names(&self) -> Vec<&'a str> {
        let own = [
            ("alternative", self.standing.is_some()),
            ("objective", self.standing.is_some()),
            ("required", !self.required.is_empty()),
            (PLACE_HEADING, !self.origins.places.is_empty()),
        ];
        let own = own.into_iter().filter_map(|(name, is_there)| is_there.then_some(name));
        own.chain(self.origins.attributes.iter().map(|&(name, _)| name)).collect()
    }

    /// The edges with the attributes that the solution itself gives them.
    pub(super) fn plain_edges(&self) -> impl Iterator<Item = (Edge, Fields<'a>)> {
        let description = self.description;
        (1..).zip(&description.edges).map(|(rank, &edge)| {
            let mut fields = vec![("weight", real(edge.weight))];
            if let Some(on_path) = &self.on_longest_path {
                fields.push(("longest_path", Field::Flag(on_path[edge.u] && on_path[edge.v])));
            }
            if matches!(description.focus, Focus::Weights) {
                fields.push(("rank", Field::Count(rank)));
            }
            if self.network.has_places() && !self.network.is_complete() {
                let is_walk = [edge.u, edge.v].iter().any(|&end| self.network.kind(end).is_place());
                fields.push(("walk", Field::Flag(is_walk)));
            }
            fields.extend(self.holders.get(&ends(edge)).into_iter().flatten());
            (edge, fields)
        })
    }

    /// Each attribute that some vertex has, with its first value.
    pub(super) fn vertex_columns(&self) -> Fields<'a> {
        columns(self.vertices().map(|(_, fields)| fields))
    }

    /// Each attribute that some edge has, with its first value.
    pub(super) fn edge_columns(&self) -> Fields<'a> {
        columns(self.edges().map(|(_, fields)| fields))
    }

    fn flag(&mut self, name: &'static str, chosen: &[usize]) {
        self.flags.push((name, marked(self.network, chosen)));
    }

    fn add_facilities(&mut self, facilities: &[Facility]) {
        let mut hosts = Vec::new();
        for (index, facility) in facilities.iter().enumerate() {
            match *facility {
                Facility::Vertex(vertex) => hosts.push(vertex),
                Facility::OnEdge { edge, offset } => {
                    let fields = vec![
                        ("facility", Field::Count(index)),
                        ("offset", real(offset)),
                        ("offset_from", Field::Text(self.id(edge.u))),
                    ];
                    self.holders.insert(ends(edge), fields);
                }
            }
        }
        self.flag("is_facility", &hosts);
    }
}

fn ends(edge: Edge) -> (usize, usize) {
    (edge.u.min(edge.v), edge.u.max(edge.v))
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

/// Each attribute with its first value, or with a text if any of its values is one.
pub(super) fn columns<'a>(lists: impl Iterator<Item = Fields<'a>>) -> Fields<'a> {
    let mut columns = Fields::new();
    for (name, field) in lists.flatten() {
        match columns.iter_mut().find(|(known, _)| *known == name) {
            None => columns.push((name, field)),
            Some(column) if matches!(field, Field::Text(_)) => column.1 = field,
            Some(_) => {}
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
