//! The problem as the caller states it, and the way from there to a report.

use super::super::instance::Instance;
use super::super::service::Service;
use super::super::statement::{Statement, statement_methods};
use super::super::{Facility, Placement};
use super::radii::RadiusSearch;
use super::run::Run;
use super::{forest, slide};
use crate::choice::choice;

use crate::{Error, Hooks, Network, Report, Result, Settings};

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
    pub(super) vertex_only: bool,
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

    /// Searches for an optimal placement, until it is proven or a limit is reached.
    pub fn solve(&self, settings: &Settings) -> Result<Report<Placement>> {
        self.solve_with(settings, Hooks::new())
    }

    /// Like [`solve`](Self::solve), and tells `observer` how the search goes.
    pub fn solve_with(
        &self,
        settings: &Settings,
        mut hooks: Hooks<'_, Placement>,
    ) -> Result<Report<Placement>> {
        let observer = &mut hooks.take_observer();
        let mut run = Run::start(settings, observer)?;
        let instance = &Instance::new(&self.statement, !self.vertex_only)?;
        let is_forest = instance.roads.is_some()
            && instance.edges.len() + instance.components.len() == instance.vertex_count();
        let method = match self.method {
            Some(CenterMethod::Tree) if !is_forest => {
                return Err(Error::Invalid(
                    "the tree method needs an edge list with no cycle; use the cover method".into(),
                ));
            }
            Some(method) => method,
            None if is_forest => CenterMethod::Tree,
            None => CenterMethod::Cover,
        };
        let first = match instance.first_sites() {
            Ok(sites) => Service::new(instance, sites.into_iter().map(Facility::Vertex)),
            Err(cause) => return Ok(Report::infeasible(cause, method.name(), run.seconds())),
        };
        let best = match method {
            CenterMethod::Cover => RadiusSearch::run(first, &mut run)?,
            CenterMethod::Tree => forest::solve(first, &mut run),
        };
        run.report(&slide::tidied(best), method.name(), |placement| placement)
    }
}
