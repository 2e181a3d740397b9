//! What a run needs to know of a built-in problem, and the steps before and after its search.

use std::time::Instant;

use super::checkpoint::{Content, Subject};
use super::{Hooks, Session, Start, digest};
use crate::engine::Observer;
use crate::{Error, Network, Report, Result, Settings};

/// A problem's identity, apart from its network.
pub(crate) struct Statement {
    /// Its name on the command line.
    pub(crate) problem: &'static str,
    /// A [`digest`] of all that decides which solutions are feasible and what they are worth.
    pub(crate) parameters: u64,
    /// In words, the options on which the meaning of a node depends. Checkpoints hold these words,
    /// so they are part of the format.
    pub(crate) method: String,
}

pub(crate) trait Solvable {
    type Solution: Clone;

    /// Every name that a report may give as its method.
    fn method_names() -> impl Iterator<Item = &'static str>;

    fn network(&self) -> &Network;

    fn validate(&self) -> Result<()>;

    fn statement(&self) -> Statement;

    /// Checks a solution from outside against the input, and values it.
    fn adopt(&self, start: &Start) -> Result<(Self::Solution, f64), String>;

    fn as_start(solution: &Self::Solution) -> Start;

    /// The size of the terms that a value is the sum of, and so the scale of its rounding error.
    fn magnitude(&self, _solution: &Self::Solution, value: f64) -> f64 {
        value.abs()
    }

    /// Solves the problem, which is valid, with its searches run through the session.
    fn search(
        &self,
        settings: &Settings,
        observer: &mut dyn Observer,
        session: &mut Session<'_, Self::Solution>,
    ) -> Result<Report<Self::Solution>>;
}

/// Gives a [`Solvable`] problem its public `solve` and `solve_with`.
macro_rules! solve_methods {
    ($solution:ty) => {
        /// Searches for an optimum, until it is proven or a limit is reached.
        pub fn solve(
            &self,
            settings: &$crate::Settings,
        ) -> $crate::Result<$crate::Report<$solution>> {
            self.solve_with(settings, $crate::Hooks::new())
        }

        /// Like [`solve`](Self::solve), with callbacks, a starting solution or checkpoints.
        pub fn solve_with(
            &self,
            settings: &$crate::Settings,
            hooks: $crate::Hooks<'_, $solution>,
        ) -> $crate::Result<$crate::Report<$solution>> {
            $crate::solve::solve(self, settings, hooks)
        }
    };
}

pub(crate) use solve_methods;

/// A known solution that beats a proven optimum by this part of its magnitude disproves it.
const DISPROOF: f64 = 1e-7;

pub(crate) fn solve<Q: Solvable>(
    problem: &Q,
    settings: &Settings,
    mut hooks: Hooks<'_, Q::Solution>,
) -> Result<Report<Q::Solution>> {
    let started = Instant::now();
    settings.validate()?;
    problem.validate()?;
    let (mut observer, start) = (hooks.take_observer(), hooks.start.take());
    let mut content = content(problem, &mut hooks)?;
    let saved = content.best.take().map(|(best, _)| problem.adopt(&best)).transpose();
    let saved = saved.map_err(|fault| Error::Checkpoint(format!("its solution fails: {fault}")))?;
    let start = start.map(|start| problem.adopt(&start)).transpose();
    let start = start
        .map_err(|fault| Error::Invalid(format!("the starting solution is not valid: {fault}")))?;

    let last_method = Q::method_names().find(|name| *name == content.method);
    let proof = last_method.filter(|_| content.is_finished).zip(saved.clone());
    let settings = &Settings {
        time_limit: settings.time_limit.map(|limit| limit.saturating_sub(started.elapsed())),
        // The gap of a share says nothing of the whole.
        gap: if content.is_share() { 0.0 } else { settings.gap },
        ..settings.clone()
    };
    let mut session = Session::new(content, hooks, Q::as_start, started);
    for (solution, value) in saved.into_iter().chain(start) {
        session.offer(solution, value);
    }
    let mut report = match proof {
        Some((method, (solution, value))) => Report::proven(solution, value, method),
        None => problem.search(settings, &mut observer, &mut session)?,
    };
    if let (Some((known, value)), Some(bound)) = (session.best(), report.bound)
        && !session.is_share()
        && value < bound - DISPROOF * problem.magnitude(known, value).max(bound.abs())
    {
        return Err(Error::Internal(format!(
            "the search proved a bound of {bound}, but a solution worth {value} is known"
        )));
    }
    if session.is_stage_waiting() && report.stopped_by.is_some() {
        report.method = last_method.unwrap_or(report.method);
    }
    Ok(session.close(report))
}

/// The checkpoint to resume from, if it is of this problem, or else an empty one.
fn content<Q: Solvable>(problem: &Q, hooks: &mut Hooks<'_, Q::Solution>) -> Result<Content> {
    if hooks.resume.is_none() && hooks.on_checkpoint.is_none() {
        return Ok(Content::new(Subject::default()));
    }
    let (Statement { problem: name, parameters, method }, network) =
        (problem.statement(), problem.network());
    let ids = digest((0..network.vertex_count()).map(|vertex| network.id(vertex)));
    let network = digest([ids, digest(network.numbers())]);
    let subject = Subject { problem: name.into(), network, parameters, method };
    match hooks.resume.take() {
        None => Ok(Content::new(subject)),
        Some(checkpoint) => match checkpoint.0.subject.difference(&subject) {
            None => Ok(*checkpoint.0),
            Some(cause) => Err(Error::Checkpoint(cause)),
        },
    }
}
