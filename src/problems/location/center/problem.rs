//! The problem as the caller states it, and the way from there to a report.

use super::super::instance::Instance;
use super::super::service::Service;
use super::super::statement::{Statement, method_in_words, statement_methods};
use super::super::{Facility, Placement};
use super::radii::RadiusSearch;
use super::run::{Run, checked};
use super::{forest, trial};
use crate::choice::choice;
use crate::engine::Observer;
use crate::solve::{self as run, Session, Solvable, digest, solve_methods};
use crate::{Error, Network, Report, Result, Settings, Start};

choice! {
    /// How a radius is decided.
    pub enum CenterMethod: "method" {
        /// As a set cover. It is the default unless the network has no cycle.
        Cover = "cover",
        /// By a greedy pass from the leaves, in polynomial time. The network must have no cycle.
        Tree = "tree",
    }
}

/// Place `p` facilities so that the largest demand-weighted distance to the nearest one is least.
///
/// They may lie anywhere on the edges of an edge list, and on the points of a point set or matrix.
#[derive(Clone, Debug)]
#[must_use]
pub struct Center<'a> {
    pub(super) statement: Statement<'a>,
    vertex_only: bool,
    method: Option<CenterMethod>,
}

impl<'a> Center<'a> {
    /// Asks for `p` facilities, with a demand of 1 at each vertex.
    pub fn new(network: &'a Network, p: usize) -> Self {
        Self { statement: Statement::new(network, p), vertex_only: false, method: None }
    }

    statement_methods!();

    /// Whether facilities must lie at vertices. With [`sites`](Self::sites) they always do.
    pub fn vertex_only(self, vertex_only: bool) -> Self {
        Self { vertex_only, ..self }
    }

    /// Picks the method.
    pub fn method(self, method: CenterMethod) -> Self {
        Self { method: Some(method), ..self }
    }

    solve_methods!(Placement);

    pub(super) fn instance(&self) -> Instance<'a> {
        Instance::new(&self.statement, !self.vertex_only)
    }

    fn method_for(&self, instance: &Instance<'_>) -> Result<CenterMethod> {
        let is_forest = instance.roads.is_some()
            && instance.edges.len() + instance.components.len() == instance.vertex_count();
        match self.method {
            Some(CenterMethod::Tree) if !is_forest => Err(Error::Invalid(
                "the tree method needs an edge list with no cycle; use the cover method".into(),
            )),
            Some(method) => Ok(method),
            None if is_forest => Ok(CenterMethod::Tree),
            None => Ok(CenterMethod::Cover),
        }
    }
}

impl Solvable for Center<'_> {
    type Solution = Placement;

    fn method_names() -> impl Iterator<Item = &'static str> {
        CenterMethod::ALL.iter().map(|method| method.name())
    }

    fn network(&self) -> &Network {
        self.statement.network
    }

    fn validate(&self) -> Result<()> {
        self.statement.validate()
    }

    fn statement(&self) -> run::Statement {
        run::Statement {
            problem: "center",
            parameters: digest([(self.statement.digest(), self.vertex_only)]),
            method: method_in_words(self.method),
        }
    }

    fn adopt(&self, start: &Start) -> Result<(Placement, f64), String> {
        checked(Service::adopted(&self.instance(), start)?)
    }

    fn as_start(placement: &Placement) -> Start {
        Start::facilities(placement.facilities.iter().copied())
    }

    fn search(
        &self,
        settings: &Settings,
        observer: &mut dyn Observer,
        session: &mut Session<'_, Placement>,
    ) -> Result<Report<Placement>> {
        let mut run = Run::start(settings, observer, Some(session));
        let instance = &self.instance();
        let method = self.method_for(instance)?;
        let first = match instance.first_sites() {
            Ok(sites) => Service::new(instance, sites.into_iter().map(Facility::Vertex)),
            Err(cause) => return Ok(Report::infeasible(cause, method.name(), run.seconds())),
        };
        let best = match method {
            CenterMethod::Cover if run.is_share() => trial::work_on_share(first, &mut run)?,
            CenterMethod::Cover => RadiusSearch::run(first, &mut run)?,
            CenterMethod::Tree => forest::solve(first, &mut run),
        };
        run.report(best, method.name(), |placement| placement)
    }
}
