//! The steps of a solve that the command and the Python package share.

use super::super::cluster::Spread;
use super::super::input::{self, Reading};
use super::super::keeping::Keeping;
use super::Job;
use crate::engine::Limits;
use crate::io::Input;
use crate::io::answer::{Answer, Question};
use crate::{Hooks, Report, Result, Settings};

/// The job's question, with the input options that were given.
pub(in crate::cli) fn asked(job: &impl Job, reading: &Reading) -> Question {
    let mut question = job.question();
    question.parameters.extend(reading.parameters());
    question
}

/// The job with its input and side files read, or the answer if a limit comes first.
pub(in crate::cli) fn prepared<J: Job>(
    mut job: J,
    reading: &Reading,
    limits: &Limits,
    read: impl FnOnce() -> Result<Input> + Send + 'static,
) -> Result<Result<(J, Input), Box<Answer>>> {
    let (question, method) = (asked(&job, reading), job.method());
    let read = input::within(limits, move || {
        let mut input = read()?;
        job.prepare(&mut input)?;
        Ok((job, input))
    })?;
    Ok(read.map_err(|reason| {
        let report = Report::<()>::stopped(reason, method, limits.elapsed().as_secs_f64());
        Box::new(Answer::bare(question, &report))
    }))
}

/// The settings with the time that is left.
pub(in crate::cli) fn after_reading(settings: Settings, limits: &Limits) -> Settings {
    let time_limit = settings.time_limit.map(|limit| limit.saturating_sub(limits.elapsed()));
    Settings { time_limit, ..settings }
}

/// Solves on the cluster if there is one, and else here.
pub(in crate::cli) fn search<J: Job>(
    job: &J,
    input: &Input,
    settings: &Settings,
    hooks: Hooks<'_, J::Solution>,
    spread: Option<&mut Spread>,
    keeping: &Keeping,
) -> anyhow::Result<Report<J::Solution>> {
    let report = match spread {
        Some(spread) => spread.solve(job, input, settings, hooks),
        None => job.solve(input, settings, hooks).map_err(Into::into),
    };
    report.map_err(|error| {
        error.downcast().map_or_else(|other| other, |own| keeping.explain(own).into())
    })
}
