//! From an instance to a report: one search for the root, and another of the kernel that it leaves.
//!
//! The second is the run's stage, with the kernel as its context, so a resumed run skips the root.

use std::sync::OnceLock;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::super::instance::Instance;
use super::super::service::Service;
use super::super::statement::method_in_words;
use super::super::{Facility, Placement};
use super::benders::Program;
use super::branching::SiteOrBall;
use super::check::checked;
use super::kernel::Kernel;
use super::lagrangian::Lagrangian;
use super::relaxed::Relaxed;
use super::root::Reducer;
use super::{Median, MedianMethod};
use crate::engine::{Bounder, Limits, Observer, Outcome, Problem, Search, Statistics, Toolkit};
use crate::solve::{self as run, Session, Solvable, solve_methods};
use crate::{Network, Report, Result, Settings, Start, Stop};

/// With at most these many clients a facility, the LP's rows are short and it is nearly whole.
const FEW_CLIENTS_EACH: usize = 8;

impl Median<'_> {
    solve_methods!(Placement);
}

impl Solvable for Median<'_> {
    type Solution = Placement;

    fn method_names() -> impl Iterator<Item = &'static str> {
        MedianMethod::ALL.iter().map(|method| method.name())
    }

    fn network(&self) -> &Network {
        self.statement.network
    }

    fn validate(&self) -> Result<()> {
        self.statement.validate()
    }

    fn statement(&self) -> run::Statement {
        let (parameters, method) = (self.statement.digest(), method_in_words(self.method));
        run::Statement { problem: "median", parameters, method }
    }

    fn adopt(&self, start: &Start) -> Result<(Placement, f64), String> {
        let instance = Instance::new(&self.statement, false);
        let service = Service::adopted(&instance, start)?;
        Ok((Placement::new(&service), service.total()))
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
        let limits = Limits::start(settings);
        let instance = &Instance::new(&self.statement, false);
        let is_crowded = instance.clients.len() <= FEW_CLIENTS_EACH * instance.budget;
        let default = if is_crowded { MedianMethod::Benders } else { MedianMethod::Lagrangian };
        let method = self.method.unwrap_or(default);
        match instance.first_sites() {
            Ok(sites) => Run { instance, method, settings, limits, observer, session }.solve(sites),
            Err(cause) => {
                Ok(Report::infeasible(cause, method.name(), limits.elapsed().as_secs_f64()))
            }
        }
    }
}

pub(super) struct Run<'r, 'h> {
    pub(super) instance: &'r Instance<'r>,
    pub(super) method: MedianMethod,
    pub(super) settings: &'r Settings,
    pub(super) limits: Limits,
    pub(super) observer: &'r mut dyn Observer,
    pub(super) session: &'r mut Session<'h, Placement>,
}

impl<'r> Run<'r, '_> {
    /// `sites` must leave no client unserved.
    pub(super) fn solve(mut self, sites: Vec<usize>) -> Result<Report<Placement>> {
        let (instance, bound) = (self.instance, self.session.bound().unwrap_or(0.0));
        let first = self.first_solution(sites);
        let start = first.placed().iter().map(|site| site.nearest_vertex() as u32).collect();
        if let Some(kernel) = self.session.context::<Kernel>(self.method.name())? {
            let relaxed = Relaxed::new(instance, kernel.prohibitive, bound);
            return self.branch(&relaxed, &kernel, start, &Statistics::default());
        }
        self.session.leave()?;
        let (mut relaxed, kernel) =
            (Relaxed::new(instance, 2.0 * first.total(), bound), OnceLock::new());
        let reducer = Reducer { threads: self.settings.thread_count(), kernel: &kernel };
        let node_limit = Some(self.settings.node_limit.map_or(1, |limit| limit.min(1)));
        let alone = Settings { node_limit, threads: Some(1), ..self.settings.clone() };
        let mut root =
            self.search(&relaxed, &alone, start, |_| Ok(Toolkit::new(reducer, reducer)))?;
        root.statistics.threads = reducer.threads;
        match (kernel.get(), root.solution()) {
            (Some(kernel), Some(best)) if root.stopped_by == Some(Stop::Nodes) => {
                relaxed.bound = root.bound.unwrap_or(bound);
                self.branch(&relaxed, kernel, best.clone(), &root.statistics)
            }
            _ => self.report(root),
        }
    }

    /// Adds facilities to the caller's, or else to `sites`, at clients that are drawn in proportion
    /// to what they pay. It needs no lists, so there is a fair solution however early the run stops.
    fn first_solution(&self, sites: Vec<usize>) -> Service<'r> {
        let mut service = match self.session.best() {
            Some((known, _)) => Service::new(self.instance, known.placed(self.instance)),
            None => Service::new(self.instance, sites.into_iter().map(Facility::Vertex)),
        };
        let mut random = Xoshiro256PlusPlus::seed_from_u64(self.settings.seed);
        let draw = |service: &Service<'_>, clients: &[usize]| {
            let costs = || clients.iter().map(|&client| service.cost(client));
            let mut rest = random.random::<f64>() * costs().sum::<f64>();
            let is_drawn = |cost: f64| {
                rest -= cost;
                rest < 0.0
            };
            costs().position(is_drawn).unwrap_or(0)
        };
        service.fill(draw, || self.limits.reached().is_some());
        service
    }

    /// Searches the kernel, after a root with these statistics.
    fn branch(
        &mut self,
        relaxed: &Relaxed<'_>,
        kernel: &Kernel,
        start: Vec<u32>,
        root: &Statistics,
    ) -> Result<Report<Placement>> {
        self.session.enter(self.method.name(), || kernel)?;
        let node_limit = self.settings.node_limit.map(|limit| limit.saturating_sub(root.nodes));
        let rest = &Settings { node_limit, ..self.settings.clone() };
        let mut report = match self.method {
            MedianMethod::Lagrangian => {
                let equip =
                    |relaxed| Ok(Toolkit::new(Lagrangian::new(relaxed, kernel), SiteOrBall));
                self.search(relaxed, rest, start, equip).and_then(|outcome| self.report(outcome))
            }
            MedianMethod::Benders => {
                let program = Program::new(relaxed, kernel);
                let outcome =
                    self.search(&program, rest, start, |program| Ok(program.toolkit()))?;
                self.report(outcome)
            }
        }?;
        report.statistics.absorb(root);
        Ok(report)
    }

    fn search<'p, 't, P: Problem<Solution = Vec<u32>>, B: Bounder<P>>(
        &mut self,
        problem: &'p P,
        settings: &Settings,
        start: Vec<u32>,
        equip: impl Fn(&'p P) -> Result<Toolkit<'t, P, B>> + Sync,
    ) -> Result<Outcome<P>> {
        let search = Search::new(problem, settings).limits(&self.limits).observer(self.observer);
        let lift = |best: &[&Vec<u32>]| checked(self.instance, best[0].clone());
        self.session.search(search.start([Some(start)]), Some(&lift), equip)
    }

    fn report<P: Problem<Solution = Vec<u32>>>(
        &self,
        outcome: Outcome<P>,
    ) -> Result<Report<Placement>> {
        let (placement, total) =
            checked(self.instance, outcome.solution().cloned().unwrap_or_default())?;
        Report::checked(outcome, placement, total, self.method.name())
    }
}
