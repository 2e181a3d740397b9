//! A report in the input's own ids, whatever the problem: the JSON result, and the text for people.

mod branch;
mod diameter;
mod location;
mod ordered;
mod overlay;
mod text;

use serde::Serialize;
use serde_json::{Map, Value};

pub(crate) use self::overlay::{Focus, Overlay};
pub(crate) use self::text::{counted, plugin_table, readable};
use crate::engine::Statistics;
use crate::problems::Infeasibility;
use crate::{Edge, Network, Report, Status, Stop};

/// The version of the JSON result. Fields may be added within a version, but none changed.
const SCHEMA: u32 = 1;

#[derive(Debug, Serialize)]
pub(crate) struct Answer {
    schema: u32,
    pub(crate) problem: &'static str,
    pub(crate) parameters: Map<String, Value>,
    method: &'static str,
    pub(crate) status: Status,
    stopped_by: Option<Stop>,
    pub(crate) objective: Option<Number>,
    pub(crate) bound: Option<Number>,
    gap: Option<f64>,
    tree: Option<Vec<TreeEdge>>,
    /// What the problem adds.
    #[serde(flatten)]
    details: Map<String, Value>,
    pub(crate) notes: Vec<String>,
    pub(crate) stats: Statistics,
    /// The details as labelled lines for people.
    #[serde(skip)]
    lines: Vec<(&'static str, String)>,
    #[serde(skip)]
    pub(crate) overlay: Overlay,
}

#[derive(Debug, Serialize)]
struct TreeEdge {
    u: String,
    v: String,
    weight: Number,
}

/// Written without a fraction if it is whole.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Number(pub(crate) f64);

/// A problem as it was asked: its name, and the parameters that decide its optimum.
#[derive(Clone, Debug)]
pub(crate) struct Question {
    pub(crate) problem: &'static str,
    pub(crate) parameters: Map<String, Value>,
}

/// A solution that can put itself into an answer.
pub(crate) trait Describe {
    fn describe(&self, network: &Network, answer: &mut Answer);
}

impl Answer {
    pub(crate) fn new<S: Describe>(
        question: Question,
        network: &Network,
        report: &Report<S>,
    ) -> Self {
        let mut answer = Self::bare(question, report);
        if let Some(solution) = &report.solution {
            solution.describe(network, &mut answer);
        }
        if let Some(cause) = &report.infeasibility {
            answer.add_unserved(network, cause);
        }
        if let Some(Infeasibility::Disconnected { components }) = &report.infeasibility {
            let all = components.iter().map(|component| ids(network, component)).collect();
            answer.details.insert("components".into(), Value::Array(all));
            answer.lines = text::disconnected(network, components);
            answer.overlay.focus = Focus::Components(components.clone());
        }
        if let Some(Infeasibility::TooFewEdges { least_limit }) = report.infeasibility {
            answer.details.insert("least_limit".into(), least_limit.into());
            answer.lines.push((
                "cause",
                format!("the smallest limit that a spanning tree can meet is {least_limit}"),
            ));
        }
        answer
    }

    /// The part of an answer that needs no network.
    pub(crate) fn bare<S>(question: Question, report: &Report<S>) -> Self {
        Self {
            schema: SCHEMA,
            problem: question.problem,
            parameters: question.parameters,
            method: report.method,
            status: report.status,
            stopped_by: report.stopped_by,
            objective: report.objective.map(Number),
            bound: report.bound.map(Number),
            gap: report.gap(),
            tree: None,
            details: Map::new(),
            notes: report.notes.clone(),
            stats: report.statistics.clone(),
            lines: Vec::new(),
            overlay: Overlay::default(),
        }
    }

    /// The root of a hop-limited tree.
    pub(crate) fn root(&self, network: &Network) -> Option<usize> {
        network.vertex(self.parameters.get("root")?.as_str()?)
    }

    /// A vertex's demand in a location problem.
    pub(crate) fn demand(&self, network: &Network, vertex: usize) -> f64 {
        let given = || self.parameters.get("demands")?.get(network.id(vertex)?)?.as_f64();
        given().unwrap_or(1.0)
    }

    /// The objective and the bound.
    pub(crate) fn values(&self) -> (Option<f64>, Option<f64>) {
        (self.objective.map(|number| number.0), self.bound.map(|number| number.0))
    }

    fn set_tree(&mut self, network: &Network, edges: &[Edge]) {
        let id = |vertex| network.id(vertex).unwrap_or_default().to_owned();
        let named =
            |edge: &Edge| TreeEdge { u: id(edge.u), v: id(edge.v), weight: Number(edge.weight) };
        self.tree = Some(edges.iter().map(named).collect());
        self.overlay.edges = edges.to_vec();
    }

    /// Adds a list of vertices, as a JSON field and as a line of text.
    fn add_vertices(
        &mut self,
        field: &str,
        label: &'static str,
        network: &Network,
        vertices: &[usize],
    ) {
        self.details.insert(field.into(), ids(network, vertices));
        self.lines.push((label, text::vertex_list(network, vertices)));
    }
}

fn ids(network: &Network, vertices: &[usize]) -> Value {
    vertices.iter().filter_map(|&vertex| network.id(vertex)).collect()
}

impl Serialize for Number {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.fract() == 0.0 && self.0.abs() < 2_f64.powi(53) {
            serializer.serialize_i64(self.0 as i64)
        } else {
            serializer.serialize_f64(self.0)
        }
    }
}
