//! A solution in a form that is the same for every problem: fields for the JSON result, lines for
//! people, and what files and pictures are to show.
//!
//! Vertices stay numbers here. Their ids are looked up as they are written, so a result on many
//! vertices takes little more memory than its solution.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::facility::{Assignment, Facility};
use super::hooks::Hooks;
use crate::text::readable;
use crate::{Edge, Message, Network};

/// A list for people shows this many entries, and counts the rest.
pub(crate) const SHOWN: usize = 10;

/// A solution that can say what it is.
pub(crate) trait Describe {
    fn describe(&self, network: &Network, objective: f64) -> Description;
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Description {
    /// The spanning tree or, for facilities where there is none, the ways to them.
    pub(crate) edges: Vec<Edge>,
    /// For a tree problem, the index of each of those edges in the network.
    pub(crate) edge_indices: Vec<usize>,
    pub(crate) is_tree: bool,
    pub(crate) focus: Focus,
    /// What the problem adds to the JSON result, beside the facilities and assignments of a focus.
    pub(crate) fields: BTreeMap<&'static str, Field>,
    pub(crate) lines: Vec<Line>,
}

/// What the problem is about.
#[derive(Clone, Debug, Default)]
pub(crate) enum Focus {
    #[default]
    Nothing,
    Degrees {
        branch_vertices: Vec<usize>,
        leaves: Vec<usize>,
    },
    Depth {
        centre: Vec<usize>,
        longest_path: Vec<usize>,
    },
    Weights,
    Service(Service),
    /// The components that make the problem infeasible.
    Components(Vec<Vec<usize>>),
}

/// Facilities, and the one that serves each vertex.
#[derive(Clone, Debug)]
pub(crate) struct Service {
    pub(crate) facilities: Vec<Facility>,
    pub(crate) assignments: Vec<Option<Assignment>>,
}

#[derive(Clone, Debug)]
pub(crate) enum Field {
    Plain(Value),
    Numbers(Vec<f64>),
    Vertices(Vec<usize>),
    VertexLists(Vec<Vec<usize>>),
}

#[derive(Clone, Debug)]
pub(crate) enum Line {
    Labelled(&'static str, Message),
    /// The number of entries that the lines above leave out.
    More(usize),
}

impl Description {
    pub(crate) fn of_tree(edges: &[Edge], focus: Focus) -> Self {
        Self { edges: edges.to_vec(), is_tree: true, focus, ..Self::default() }
    }

    /// The solution of a tree problem. `indices` has each edge's index in the network.
    pub(crate) fn of_spanning_tree(edges: &[Edge], indices: &[usize], focus: Focus) -> Self {
        Self { edge_indices: indices.to_vec(), ..Self::of_tree(edges, focus) }
    }

    pub(crate) fn field(&mut self, name: &'static str, value: impl serde::Serialize) {
        self.fields.insert(name, Field::Plain(json!(value)));
    }

    pub(crate) fn line(&mut self, label: &'static str, text: impl ToString) {
        self.lines.push(Line::Labelled(label, text.to_string().into()));
    }

    /// A line for each of the first entries of a list, and the number of the rest.
    pub(crate) fn list(
        &mut self,
        label: &'static str,
        entries: impl ExactSizeIterator<Item = String>,
    ) {
        let more = entries.len().saturating_sub(SHOWN);
        entries.take(SHOWN).for_each(|entry| self.line(label, entry));
        self.lines.extend((more > 0).then_some(Line::More(more)));
    }
}

impl Service {
    /// The edges that hold a facility, and a shortest way from each served vertex to its own.
    pub(crate) fn forest(&self, network: &Network) -> Vec<Edge> {
        if network.table().is_some() {
            let way = |(client, assignment): (usize, &Option<Assignment>)| {
                let Assignment { facility, distance } = (*assignment)?;
                Some(Edge::new(client, self.facilities[facility].nearest_vertex(), distance))
            };
            return self.assignments.iter().enumerate().filter_map(way).collect();
        }
        let holders = self.facilities.iter().filter_map(|facility| match *facility {
            Facility::OnEdge { edge, .. } => Some(edge),
            Facility::Vertex(_) => None,
        });
        let ways = network.edges().filter(|edge| {
            self.leads(edge.v, edge.u, edge.weight)
                || (!network.is_one_way() && self.leads(edge.u, edge.v, edge.weight))
        });
        let edges: Vec<Edge> = holders.chain(ways).collect();
        let ends = edges.iter().enumerate().map(|(index, edge)| (index, edge.u, edge.v));
        let forest = crate::graph::greedy_forest(network.vertex_count(), ends);
        forest.into_iter().map(|index| edges[index]).collect()
    }

    /// Whether an edge of this length is the last on a shortest way from a facility to `to`.
    fn leads(&self, from: usize, to: usize, length: f64) -> bool {
        self.assignments[from].zip(self.assignments[to]).is_some_and(|(from, to)| {
            from.facility == to.facility && from.distance + length <= to.distance
        })
    }
}

/// The first few vertices by label or id, and the number of the rest.
pub(crate) fn vertex_list(network: &Network, vertices: &[usize]) -> String {
    let name = |&vertex: &usize| {
        readable(network.label(vertex).or(network.id(vertex)).unwrap_or_default())
    };
    let names: Vec<String> = vertices.iter().take(SHOWN).map(name).collect();
    match vertices.len() {
        0 => "none".into(),
        1..=SHOWN => names.join(", "),
        count => format!("{} and {} more", names.join(", "), count - SHOWN),
    }
}

impl<'h> Hooks<'h, Description> {
    /// The same hooks for a problem's own solutions, which are described before they are shown.
    pub(crate) fn describing<'n, S: Describe>(mut self, network: &'n Network) -> Hooks<'n, S>
    where
        'h: 'n,
    {
        let show = self.on_incumbent.take();
        let hooks = self.without_incumbents();
        match show {
            Some(mut show) => hooks.on_incumbent_of_method(move |own: &S, value, method| {
                show(&own.describe(network, value), value, method)
            }),
            None => hooks,
        }
    }
}
