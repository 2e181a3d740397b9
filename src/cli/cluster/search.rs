//! One search on a cluster, with the hooks and the report that it would have on this machine.

use std::time::{Duration, Instant};

use anyhow::Context;

use super::super::solve::Job;
use super::books::Books;
use super::task::{Statement, encode};
use super::{Cluster, Fault};
use crate::engine::{Event, Limits, Observer};
use crate::io::Input;
use crate::{Checkpoint, Dispatcher, Hooks, Report, Result, Settings, Stop};

/// A cluster, and the command line from which its workers learn the problem.
pub(in crate::cli) struct Spread {
    pub(in crate::cli) cluster: Box<dyn Cluster>,
    pub(in crate::cli) words: Vec<String>,
}

impl Spread {
    /// As [`Job::solve`]. The limit on memory holds for each process.
    pub(in crate::cli) fn solve<J: Job>(
        &mut self,
        job: &J,
        input: &Input,
        settings: &Settings,
        mut hooks: Hooks<'_, J::Solution>,
    ) -> anyhow::Result<Report<J::Solution>> {
        let limits = Limits::start(settings);
        let mut first = None;
        let mut opening =
            Hooks::new().on_checkpoint(Duration::MAX, |own| first = Some(own.clone()));
        (opening.start, opening.resume) = (hooks.start.take(), hooks.resume.take());
        look(job, input, opening)?;
        let dispatcher = Dispatcher::new(first.context("the run left no checkpoint")?)?;
        let network = &input.network;
        let statement = encode(&Statement {
            words: self.words.clone(),
            parameters: serde_json::to_string(&job.question().parameters)?,
            ids: (0..network.vertex_count())
                .filter_map(|v| network.id(v).map(Into::into))
                .collect(),
            links: network.links.clone(),
        })?;
        let mut books = Books::new(&mut *self.cluster, dispatcher, statement, settings, limits);
        let outcome = follow(&mut books, job, input, &mut hooks);
        if let Some(keep) = &mut hooks.on_checkpoint {
            keep(&books.dispatcher.checkpoint());
        }
        match outcome {
            // What the cluster has found is worth more than an error.
            Err(cause) if cause.is::<Fault>() && books.pace.units > 0 => {
                log::warn!("the cluster failed: {cause}");
                books.notes.push(format!("the cluster failed: {cause}"));
                books.stop = Some(Stop::Cancelled);
            }
            outcome => outcome?,
        }
        let mut report = report(job, input, &books.dispatcher)?;
        let progress = books.progress();
        (report.statistics.seconds, report.statistics.nodes) = (progress.seconds, progress.nodes);
        report.stopped_by = report.stopped_by.and(books.stop);
        report.notes = books.notes;
        report.notes.push(books.pace.to_string());
        Ok(report)
    }
}

/// Runs the search to its end, and keeps the hooks informed.
fn follow<J: Job>(
    books: &mut Books,
    job: &J,
    input: &Input,
    hooks: &mut Hooks<'_, J::Solution>,
) -> anyhow::Result<()> {
    let mut observer = hooks.take_observer();
    let (mut best, mut saved) = (None, Instant::now());
    loop {
        let progress = books.progress();
        let mut flow = observer.observe(&Event::Progress(progress));
        if let Some(objective) = progress.objective.filter(|&value| Some(value) != best) {
            best = Some(objective);
            let event =
                Event::Incumbent { seconds: progress.seconds, objective, source: "cluster" };
            if flow.is_continue() {
                flow = observer.observe(&event);
            }
            if let Some(show) = &mut hooks.on_incumbent {
                let report = report(job, input, &books.dispatcher)?;
                report
                    .solution
                    .zip(report.objective)
                    .inspect(|(own, value)| show(own, *value, report.method));
            }
        }
        if flow.is_break() {
            books.stop.get_or_insert(Stop::Cancelled);
        }
        if let Some(keep) = &mut hooks.on_checkpoint
            && saved.elapsed() >= hooks.interval
        {
            keep(&books.dispatcher.checkpoint());
            saved = Instant::now();
        }
        if !books.step()? {
            return Ok(());
        }
    }
}

/// The search as it stands. Unpacking millions of open nodes takes seconds, so they are left out
/// as long as the report then claims no more than the dispatcher knows.
fn report<J: Job>(job: &J, input: &Input, dispatcher: &Dispatcher) -> Result<Report<J::Solution>> {
    if !dispatcher.is_finished() {
        let brief = look(job, input, Hooks::new().resume(dispatcher.outline()))?;
        if brief.stopped_by.is_some() && brief.bound <= dispatcher.bound() {
            return Ok(brief);
        }
    }
    look(job, input, Hooks::new().resume(dispatcher.checkpoint()))
}

/// Checks a start or a checkpoint and puts it in the input's terms, without a search.
fn look<J: Job>(
    job: &J,
    input: &Input,
    hooks: Hooks<'_, J::Solution>,
) -> Result<Report<J::Solution>> {
    // A checkpoint does not say why a problem is infeasible, but that is soon found again.
    let is_finished = hooks.resume.as_ref().is_some_and(Checkpoint::is_finished);
    let time_limit = (!is_finished).then_some(Duration::ZERO);
    job.solve(input, &Settings { time_limit, threads: Some(1), ..Settings::default() }, hooks)
}
