//! One search on a cluster, with the hooks and the report that it would have on this machine.

use std::time::{Duration, Instant};

use super::cluster::{Cluster, ClusterOptions, Host};
use super::coordinator::Coordinator;
use super::task::{SharedRequest, encode};
use crate::api::{self, Callbacks, Data, Executor, Request, Response, Spec};
use crate::engine::{Event, Limits, Observer};
use crate::message::option;
use crate::solve::description::Description;
use crate::{Checkpoint, Dispatcher, Error, Hooks, Network, Report, Result, Settings, Stop};

/// As [`api::solve_with`], on a cluster. The limit on memory holds for each process.
pub fn solve(
    request: Request,
    callbacks: Callbacks<'_>,
    host: &dyn Host,
    options: &ClusterOptions,
) -> Result<Response> {
    api::execute(request, callbacks, &mut OnCluster { host, options, cluster: None })
}

struct OnCluster<'a> {
    host: &'a dyn Host,
    options: &'a ClusterOptions,
    cluster: Option<Box<dyn Cluster>>,
}

/// The coordinator's own copy of the problem, which checks solutions and makes reports.
#[derive(Clone, Copy)]
struct Problem<'a> {
    spec: &'a Spec,
    network: &'a Network,
}

impl Executor for OnCluster<'_> {
    fn start(&mut self, settings: &Settings) -> Result<()> {
        if settings.deterministic {
            let name = option("deterministic");
            return Err(Error::option(format!(
                "a cluster's units end by the clock; leave out {name}"
            )));
        }
        self.cluster = Some(self.options.connect(self.host, settings.threads.unwrap_or(1))?);
        Ok(())
    }

    fn search(
        &mut self,
        spec: &Spec,
        network: &Network,
        settings: &Settings,
        mut hooks: Hooks<'_, Description>,
    ) -> Result<Report<Description>> {
        if !hooks.plugins.is_empty() {
            return Err(Error::option(format!(
                "plug-ins cannot be sent to a cluster; solve in this process, with {}",
                option("threads")
            )));
        }
        let unstarted = || Error::Internal("the cluster was not started".into());
        let cluster = self.cluster.as_deref_mut().ok_or_else(unstarted)?;
        let (problem, limits) = (Problem { spec, network }, Limits::start(settings));
        let dispatcher = Dispatcher::new(problem.first_checkpoint(&mut hooks)?)?;
        let common = encode(&problem.shared(settings))?;
        let mut coordinator = Coordinator::new(cluster, dispatcher, common, settings, limits);
        let outcome = follow(&mut coordinator, problem, &mut hooks);
        if let Some(keep) = &mut hooks.on_checkpoint {
            keep(&coordinator.dispatcher.checkpoint());
        }
        match outcome {
            // What the cluster has found is worth more than an error.
            Err(Error::Cluster(cause)) if coordinator.sizing.units > 0 => {
                log::warn!("the cluster failed: {cause}");
                coordinator.notes.push(format!("the cluster failed: {cause}"));
                coordinator.stop = Some(Stop::Cancelled);
            }
            outcome => outcome?,
        }
        let mut report = problem.report(&coordinator.dispatcher)?;
        let progress = coordinator.progress();
        report.statistics.seconds = progress.seconds;
        report.statistics.nodes = progress.nodes;
        report.stopped_by = report.stopped_by.and(coordinator.stop);
        report.notes = coordinator.notes;
        report.notes.push(coordinator.sizing.to_string());
        Ok(report)
    }
}

/// Runs the search to its end, and keeps the hooks informed.
fn follow(
    coordinator: &mut Coordinator,
    problem: Problem,
    hooks: &mut Hooks<'_, Description>,
) -> Result<()> {
    let mut observer = hooks.take_observer();
    let (mut best, mut saved) = (None, Instant::now());
    loop {
        let progress = coordinator.progress();
        let mut flow = observer.observe(&Event::Progress(progress));
        if let Some(objective) = progress.objective.filter(|&value| Some(value) != best) {
            best = Some(objective);
            let event =
                Event::Incumbent { seconds: progress.seconds, objective, source: "cluster" };
            if flow.is_continue() {
                flow = observer.observe(&event);
            }
            if let Some(show) = &mut hooks.on_incumbent {
                let report = problem.report(&coordinator.dispatcher)?;
                report
                    .solution
                    .zip(report.objective)
                    .inspect(|(own, value)| show(own, *value, report.method));
            }
        }
        if flow.is_break() {
            coordinator.stop.get_or_insert(Stop::Cancelled);
        }
        if let Some(keep) = &mut hooks.on_checkpoint
            && saved.elapsed() >= hooks.interval
        {
            keep(&coordinator.dispatcher.checkpoint());
            saved = Instant::now();
        }
        if !coordinator.step()? {
            return Ok(());
        }
    }
}

impl Problem<'_> {
    fn shared(self, settings: &Settings) -> SharedRequest {
        // A request's JSON leaves its data out.
        let mut request = Request::new(self.spec.clone(), Data::file("-"));
        request.settings = settings.clone();
        let ids = (0..self.network.vertex_count()).filter_map(|vertex| self.network.id(vertex));
        let (ids, links) = (ids.map(Into::into).collect(), self.network.links.clone());
        let (edge_values, kinds) = (self.network.edge_values.clone(), self.network.kinds.clone());
        SharedRequest { request: request.to_json(), ids, links, edge_values, kinds }
    }

    /// The search before any work, with the start and the checkpoint of `hooks` in it.
    fn first_checkpoint(self, hooks: &mut Hooks<'_, Description>) -> Result<Checkpoint> {
        let mut first = None;
        let mut opening =
            Hooks::new().on_checkpoint(Duration::MAX, |own| first = Some(own.clone()));
        opening.start = hooks.start.take();
        opening.resume = hooks.resume.take();
        self.without_search(opening)?;
        first.ok_or_else(|| Error::Internal("the run left no checkpoint".into()))
    }

    /// The search as it stands. Unpacking millions of open nodes takes seconds, so they are left
    /// out as long as the report then claims no more than the dispatcher knows.
    fn report(self, dispatcher: &Dispatcher) -> Result<Report<Description>> {
        if !dispatcher.is_finished() {
            let brief = self.without_search(Hooks::new().resume(dispatcher.outline()))?;
            if brief.stopped_by.is_some() && brief.bound <= dispatcher.bound() {
                return Ok(brief);
            }
        }
        self.without_search(Hooks::new().resume(dispatcher.checkpoint()))
    }

    /// Checks a start or a checkpoint, and puts it in the input's terms.
    fn without_search(self, hooks: Hooks<'_, Description>) -> Result<Report<Description>> {
        // A checkpoint does not say why a problem is infeasible, but that is soon found again.
        let is_finished = hooks.resume.as_ref().is_some_and(Checkpoint::is_finished);
        let time_limit = (!is_finished).then_some(Duration::ZERO);
        let settings = Settings { time_limit, threads: Some(1), ..Settings::default() };
        self.spec.0.solve(self.network, &settings, hooks)
    }
}
