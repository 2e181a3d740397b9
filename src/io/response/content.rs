//! What a response holds.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde_json::{Map, Value};

use crate::engine::{Statistics, relative_gap};
use crate::graph::Role;
use crate::io::read::Input;
use crate::io::used_files::UsedFiles;
use crate::solve::description::{Description, Focus, Service};
use crate::solve::{Alternative, Assignment, Facility};
use crate::{Edge, Error, Network, Report, Result, Status, Stop};

/// What a run has found and proven, with the network that it is about.
///
/// It serialises as the JSON result, and displays as the lines that the command prints.
#[derive(Clone, Debug)]
pub struct Response {
    pub(crate) statement: Arc<Statement>,
    pub(crate) method: String,
    pub(crate) status: Status,
    pub(crate) stopped_by: Option<Stop>,
    pub(crate) objective: Option<f64>,
    pub(crate) bound: Option<f64>,
    pub(crate) description: Description,
    pub(crate) alternatives: Vec<Alternative<Description>>,
    pub(crate) notes: Vec<String>,
    pub(crate) statistics: Statistics,
    /// Whether it is an incumbent of a search that goes on.
    pub(crate) is_interim: bool,
    /// Why each output that failed was not written.
    pub(crate) output_errors: Vec<String>,
    /// Why the last checkpoint was not written.
    pub(crate) checkpoint_error: Option<String>,
    /// The JSON that it was read from, which it serialises as.
    pub(super) stored: Option<Box<serde_json::value::RawValue>>,
}

/// The problem as it was posed, which all responses of one run share.
#[derive(Debug)]
pub(crate) struct Statement {
    pub(crate) problem: String,
    /// The model, and the reading options that were given.
    pub(crate) parameters: Map<String, Value>,
    /// None if the run ended while reading.
    pub(crate) input: Option<Input>,
    /// What a later save must not replace.
    pub(crate) files: UsedFiles,
}

impl Statement {
    pub(crate) fn read_input(&self) -> Result<&Input> {
        let unread = || Error::Invalid("the run ended before its network was read".into());
        self.input.as_ref().ok_or_else(unread)
    }
}

impl Response {
    pub(crate) fn new(statement: Arc<Statement>, report: Report<Description>) -> Self {
        let network = statement.input.as_ref().map(|input| &input.network);
        let cause = report.infeasibility.as_ref().zip(network);
        let cause = cause.map(|(cause, network)| Description::of_infeasibility(cause, network));
        Self {
            method: report.method.into(),
            status: report.status,
            stopped_by: report.stopped_by,
            objective: report.objective,
            bound: report.bound,
            description: report.solution.or(cause).unwrap_or_default(),
            alternatives: report.alternatives,
            notes: report.notes,
            statistics: report.statistics,
            statement,
            is_interim: false,
            output_errors: Vec::new(),
            checkpoint_error: None,
            stored: None,
        }
    }

    /// The problem's name, as on the command line.
    pub fn problem(&self) -> &str {
        &self.statement.problem
    }

    /// The name of the method that ran.
    pub fn method(&self) -> &str {
        &self.method
    }

    /// What was proven.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Why there is no proof, if a limit is the cause.
    pub fn stopped_by(&self) -> Option<Stop> {
        self.stopped_by
    }

    /// The value of the solution.
    pub fn objective(&self) -> Option<f64> {
        self.objective
    }

    /// No solution has a lower value.
    pub fn bound(&self) -> Option<f64> {
        self.bound
    }

    /// The distance from bound to objective, relative to the larger of them in size.
    pub fn gap(&self) -> Option<f64> {
        relative_gap(self.objective, self.bound)
    }

    /// The solution's spanning tree, on the vertices of the [input](Self::input)'s network.
    pub fn tree(&self) -> Option<&[Edge]> {
        self.description.is_tree.then_some(&self.description.edges)
    }

    /// The next best trees in order, where several were asked for.
    pub fn alternatives(&self) -> impl ExactSizeIterator<Item = Alternative<&[Edge]>> {
        self.alternatives.iter().map(|own| Alternative {
            solution: own.solution.edges.as_slice(),
            objective: own.objective,
            is_proven: own.is_proven,
        })
    }

    /// The facilities of a location problem's solution.
    pub fn facilities(&self) -> Option<&[Facility]> {
        Some(&self.service()?.facilities)
    }

    /// For each vertex, the facility that serves it.
    pub fn assignments(&self) -> Option<&[Option<Assignment>]> {
        Some(&self.service()?.assignments)
    }

    /// What the caller should know of how it ran.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What the run cost.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }

    /// The network, and how it was read. None if a limit ended the run before that was done.
    pub fn input(&self) -> Option<&Input> {
        self.statement.input.as_ref()
    }

    /// Why the request's outputs or its last checkpoint were not written, one message for each
    /// that failed. Such a failure is no error of the run, since the solution would go with it.
    pub fn write_errors(&self) -> impl Iterator<Item = &str> {
        self.output_errors.iter().chain(&self.checkpoint_error).map(String::as_str)
    }

    pub(crate) fn service(&self) -> Option<&Service> {
        match &self.description.focus {
            Focus::Service(service) => Some(service),
            _ => None,
        }
    }

    pub(crate) fn parameter(&self, name: &str) -> Option<&Value> {
        self.statement.parameters.get(name)
    }

    /// The pairs of vertices under the parameter `require` or `forbid`, the lower end first.
    pub(crate) fn pairs(&self, name: &str, network: &Network) -> BTreeSet<[usize; 2]> {
        let pair = |ends: &Value| {
            let [u, v] = [0, 1].map(|side| network.vertex(ends.get(side)?.as_str()?));
            Some([u?.min(v?), u?.max(v?)])
        };
        let listed = self.parameter(name).and_then(Value::as_array).into_iter().flatten();
        listed.filter_map(pair).collect()
    }

    /// The root of a hop-limited tree.
    pub(crate) fn root(&self, network: &Network) -> Option<usize> {
        network.vertex(self.parameter("root")?.as_str()?)
    }

    /// A vertex's demand in a location problem.
    pub(crate) fn demand(&self, network: &Network, vertex: usize) -> f64 {
        if !network.members(Role::Client).range().contains(&vertex) {
            return 0.0;
        }
        let given = || self.parameter("demands")?.get(network.id(vertex)?)?.as_f64();
        given().unwrap_or_else(|| f64::from(network.kind(vertex) == network.client_kind()))
    }
}
