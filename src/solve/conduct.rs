//! The steps before and after a method, for any problem: starts, the checkpoint to resume from, the
//! known optimum, and the last checks of what was proven.

use super::checkpoint::Content;
use super::fingerprint::{Fingerprint, digest};
use super::format::VERSION;
use super::{Hooks, Interrupt, Run, Solution, Start, Variables};
use crate::engine::Limits;
use crate::tolerance::DISPROOF;
use crate::{Error, Report, Result, Settings, Stop};

/// Checks solutions from outside against the input, and values them.
pub(crate) trait Judge<S>: Variables<S> {
    fn check_start(&self, start: &Start) -> Result<(S, f64), String>;

    /// Checks the solution that has these values in the variables of plug-ins.
    fn check_variables(&self, values: &[f64]) -> Result<(S, f64), String>;

    /// The size of the terms that a value is the sum of, and so the scale of its rounding error.
    fn magnitude(&self, _solution: &S, value: f64) -> f64 {
        value.abs()
    }
}

/// What a run begins with.
pub(crate) struct Opening {
    pub(super) limits: Limits,
    /// The checkpoint to resume from in the current version, or else an empty one.
    pub(super) content: Content,
    /// Whether its stage, if it has one, could be brought to that version.
    pub(super) is_stage_sound: bool,
    pub(super) planned: &'static str,
    /// Every name that a report may give as its method.
    pub(super) method_names: Vec<&'static str>,
}

impl Opening {
    /// For a problem of one method that has no network. `data` is a [`digest`] of all that decides
    /// which solutions are feasible and what they are worth.
    pub(crate) fn without_network<S>(
        problem: &str,
        data: u64,
        method: &'static str,
        settings: &Settings,
        hooks: &mut Hooks<'_, S>,
    ) -> Result<Self> {
        let limits = Limits::start(settings);
        settings.validate()?;
        let own = Fingerprint {
            version: VERSION,
            problem: problem.into(),
            network: 0,
            parameters: digest([data, digest(hooks.plugins.lazy_names())]),
            method: method.into(),
        };
        let content = hooks.resume.take().map_or_else(|| Content::new(own.clone()), |old| *old.0);
        if let Some(cause) = content.fingerprint.difference(&own) {
            return Err(Error::Checkpoint(cause));
        }
        Ok(Self {
            limits,
            content,
            is_stage_sound: true,
            planned: method,
            method_names: vec![method],
        })
    }

    /// Whether the checkpoint holds a proof that there is no solution.
    pub(crate) fn is_infeasible(&self) -> bool {
        self.content.is_finished && self.content.best.is_none()
    }
}

/// Runs `execute` until the run is proven or stopped, unless the checkpoint has an optimum.
pub(crate) fn conduct<S: Solution>(
    judge: &impl Judge<S>,
    opening: Opening,
    settings: &Settings,
    mut hooks: Hooks<'_, S>,
    execute: impl FnOnce(&mut Run<'_, S>) -> Result<(), Interrupt>,
) -> Result<Report<S>> {
    let Opening { limits, mut content, is_stage_sound, planned, method_names } = opening;
    let saved = content.best.take().map(|(best, _)| judge.check_start(&best)).transpose();
    let saved = saved.map_err(|fault| Error::Checkpoint(format!("its solution fails: {fault}")))?;
    let start = hooks.start.take().map(|start| judge.check_start(&start)).transpose();
    let start = start
        .map_err(|fault| Error::Invalid(format!("the starting solution is not valid: {fault}")))?;
    let known = hooks.plugins.known_values().map(|values| judge.check_variables(values));
    let known = known
        .transpose()
        .map_err(|fault| Error::Invalid(format!("the known optimum is no solution: {fault}")))?;
    let plugins = std::mem::take(&mut hooks.plugins).for_run(known.as_ref().map(|own| own.1));

    let named = |wanted: &str| method_names.iter().copied().find(|&name| name == wanted);
    let last_method = named(&content.method).unwrap_or(planned);
    let optimum = saved.as_ref().filter(|_| content.is_finished).map(|&(_, value)| value);
    let mut run = Run::resume(content, settings, limits, last_method, hooks.shortened());
    run.plug(plugins, judge);
    run.check_given([&saved, &start, &known].map(|given| given.as_ref().map(|own| &own.0)))?;
    if !is_stage_sound {
        run.lose_stage()?;
    }
    saved.into_iter().chain(start).for_each(|(solution, value)| run.accept(solution, value));
    let mut end = Ok(());
    if let Some(optimum) = optimum {
        run.raise_bound(optimum);
    } else {
        run.method = planned;
        end = execute(&mut run);
    }
    if let Some((solution, value)) = &known {
        run.check_known(*value, judge.magnitude(solution, *value), &end)?;
    }
    check_bound(judge, &run)?;
    run.method = run.resumed_method().and_then(named).unwrap_or(run.method);
    // A method that ends with no proof and no other reason has no nodes left.
    run.finish(end.and(Err(Stop::Nodes.into())))
}

/// Fails if the incumbent lies below the bound, which a method or a plug-in has then got wrong.
fn check_bound<S: Solution>(judge: &impl Judge<S>, run: &Run<'_, S>) -> Result<()> {
    let (value, bound) = (run.objective(), run.claimed_bound());
    let is_disproof =
        |best| value < bound - DISPROOF * judge.magnitude(best, value).max(bound.abs());
    if !(value < bound && run.incumbent().is_some_and(is_disproof)) {
        return Ok(());
    }
    let cause =
        format!("the search proved a bound of {bound}, but a solution worth {value} is known");
    Err(if run.plugins().needs_lp() { Error::Plugin(cause) } else { Error::Internal(cause) })
}
