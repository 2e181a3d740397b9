//! From the caller's problem to a report.

use super::super::instance::Instance;
use super::super::service::Service;
use super::super::statement::method_in_words;
use super::super::{Facility, Placement};
use super::check::checked;
use super::radii::RadiusSearch;
use super::run::Run;
use super::{Center, CenterMethod, forest, trial};
use crate::engine::Observer;
use crate::solve::{self as run, Session, Solvable, digest, solve_methods};
use crate::{Error, Network, Report, Result, Settings, Start};

impl<'a> Center<'a> {
    solve_methods!(Placement);

    pub(super) fn instance(&self) -> Instance<'a> {
        Instance::new(&self.statement, !self.vertex_only)
    }

    fn method_for(&self, instance: &Instance<'_>) -> Result<CenterMethod> {
        let is_forest = instance.graph.is_some()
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
