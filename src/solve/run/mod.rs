//! One solve, from the first solution to the report.
//!
//! A [`Run`] owns what all methods have in common: the limits, the threads, the statistics, the
//! incumbent, the global bound, and the caller's hooks. A method [offers](Run::offer) solutions and
//! [raises](Run::raise_bound) the bound, and gives the engine its [searches](Run::search) and
//! [phases](Run::phase). It never states a result: [`Run::finish`] compares the two numbers.

mod finish;
mod plugged;
mod progress;
mod search;
mod stage;

use std::sync::Arc;
use std::time::Duration;

use super::checkpoint::Content;
use super::fingerprint::Fingerprint;
use super::{Checkpoint, Hooks, Start, ThreadPool};
use crate::engine::{Limits, Statistics, guarded, relative_gap};
use crate::lp::Plugins;
use crate::{Error, Result, Settings, Stop};

/// A checked solution in the input's terms, as the caller gets it.
pub(crate) trait Solution {
    fn to_start(&self) -> Start;
}

/// A solution as a method has it, which is not trusted.
pub(crate) trait Candidate {
    type Solution;

    /// Checks it against the input, and values it from the input.
    fn check(self) -> Result<(Self::Solution, f64), String>;
}

/// A problem's solutions in the variables that plug-ins work in.
pub(crate) trait Variables<S> {
    fn of(&self, solution: &S) -> Result<Vec<f64>>;

    fn is_continuous(&self, variable: usize) -> bool;
}

pub(crate) struct Run<'h, S> {
    pub(crate) settings: Settings,
    pub(crate) limits: Limits,
    pub(crate) pool: Arc<ThreadPool>,
    pub(crate) statistics: Statistics,
    /// The name of the method that is running.
    pub(crate) method: &'static str,
    pub(crate) notes: Vec<String>,
    /// The first reason to stop.
    pub(crate) stopped_by: Option<Stop>,
    incumbent: Option<(S, f64)>,
    /// The highest bound that was claimed. Rounding may put it a little above the incumbent.
    claimed_bound: f64,
    hooks: Hooks<'h, S>,
    plugins: Plugins,
    variables: Option<&'h dyn Variables<S>>,
    /// The panic of a hook, which ends the run.
    failure: Option<Error>,
    /// The least value that the observer has been told of.
    announced: f64,
    next_node_id: u64,
    next_check: Duration,
    last_progress: Duration,
    checkpoint: Checkpoint,
    /// Whether the checkpoint's stage is still the one that was resumed, and not yet entered.
    is_stage_waiting: bool,
    last_saved: Duration,
    earlier_seconds: f64,
    earlier_nodes: u64,
}

impl<'h, S: Solution> Run<'h, S> {
    /// Starts the clock of a run that no checkpoint leads to.
    pub(crate) fn start(settings: &Settings, method: &'static str, hooks: Hooks<'h, S>) -> Self {
        let content = Content::new(Fingerprint::default());
        Self::resume(content, settings, Limits::start(settings), method, hooks)
    }

    /// Goes on from the bound and the stage of a checkpoint. Its solution is not yet checked, so
    /// the caller must have taken that out.
    pub(super) fn resume(
        content: Content,
        settings: &Settings,
        limits: Limits,
        method: &'static str,
        hooks: Hooks<'h, S>,
    ) -> Self {
        let threads = settings.thread_count();
        // The gap of a share says nothing of the whole.
        let gap = if content.is_share() { 0.0 } else { settings.gap };
        Self {
            settings: Settings { gap, threads: Some(threads), ..settings.clone() },
            limits,
            pool: Arc::new(ThreadPool::new(threads)),
            statistics: Statistics { threads, ..Statistics::default() },
            method,
            notes: Vec::new(),
            stopped_by: None,
            incumbent: None,
            claimed_bound: content.bound.unwrap_or(f64::NEG_INFINITY),
            hooks,
            plugins: Plugins::new(),
            variables: None,
            failure: None,
            announced: f64::INFINITY,
            next_node_id: 0,
            next_check: Duration::ZERO,
            last_progress: Duration::ZERO,
            is_stage_waiting: content.search().is_some(),
            last_saved: Duration::ZERO,
            earlier_seconds: content.seconds,
            earlier_nodes: content.nodes,
            checkpoint: Checkpoint(Box::new(Content { is_finished: false, ..content })),
        }
    }

    /// Takes the plug-ins, and the means to hold solutions against their rows.
    pub(super) fn plug(&mut self, plugins: Plugins, variables: &'h dyn Variables<S>) {
        (self.plugins, self.variables) = (plugins, Some(variables));
    }

    /// The best solution so far: at first the caller's or the checkpoint's.
    pub(crate) fn incumbent(&self) -> Option<&S> {
        self.incumbent.as_ref().map(|(solution, _)| solution)
    }

    /// The incumbent's value, or infinity.
    pub(crate) fn objective(&self) -> f64 {
        self.incumbent.as_ref().map_or(f64::INFINITY, |&(_, value)| value)
    }

    /// No solution is worth less. It may be minus infinity.
    pub(crate) fn bound(&self) -> f64 {
        self.claimed_bound.min(self.objective())
    }

    /// The bound as it was claimed, which only a fault can put far above the objective.
    pub(super) fn claimed_bound(&self) -> f64 {
        self.claimed_bound
    }

    /// Whether the bound has reached the incumbent.
    pub(crate) fn is_proven(&self) -> bool {
        self.claimed_bound >= self.objective() && !self.is_share()
    }

    /// Checks a solution against the input, and returns its value. It becomes the incumbent unless
    /// it is worse. One that fails the check is a fault of the method, and so an error. One
    /// that violates a lazy row of the caller's is passed over, and its value is infinite.
    pub(crate) fn offer(
        &mut self,
        candidate: impl Candidate<Solution = S>,
        source: &'static str,
    ) -> Result<f64> {
        let (solution, value) = candidate.check().map_err(Error::Internal)?;
        if self.objection(&solution)?.is_some() {
            return Ok(f64::INFINITY);
        }
        self.accept(solution, value);
        self.announce(value, source);
        Ok(value)
    }

    /// Takes a solution that has passed the check.
    pub(super) fn accept(&mut self, solution: S, value: f64) {
        if value < self.objective() {
            let method = self.method;
            self.call_hook(|hooks| {
                hooks.on_incumbent.iter_mut().for_each(|show| show(&solution, value, method));
            });
        }
        if value <= self.objective() {
            self.incumbent = Some((solution, value));
            self.check_gap();
        }
    }

    /// Takes a bound on the whole problem. Every such bound passes through here.
    pub(crate) fn raise_bound(&mut self, bound: f64) {
        // A share has only some of the open nodes, so it cannot know one.
        if bound > self.claimed_bound && !self.is_share() {
            self.claimed_bound = bound;
            self.check_gap();
        }
    }

    /// Goes back to an earlier bound, because what was claimed since then is in doubt.
    pub(crate) fn withdraw_bound(&mut self, earlier: f64) {
        self.claimed_bound = self.claimed_bound.min(earlier);
        self.stopped_by.take_if(|reason| *reason == Stop::Gap);
    }

    /// Ends the run for this reason, unless it has one.
    pub(crate) fn stop(&mut self, reason: Stop) {
        self.stopped_by.get_or_insert(reason);
    }

    fn check_gap(&mut self) {
        let gap = relative_gap(finite(self.objective()), finite(self.bound()));
        if self.settings.gap > 0.0 && gap.is_some_and(|gap| gap <= self.settings.gap) {
            self.stop(Stop::Gap);
        }
    }

    /// Calls the caller's code.
    fn call_hook(&mut self, call: impl FnOnce(&mut Hooks<'h, S>)) {
        let outcome = guarded(|| {
            call(&mut self.hooks);
            Ok(())
        });
        self.check_hook(outcome);
    }

    /// After a hook has panicked, none is called again.
    fn check_hook(&mut self, outcome: Result<()>) {
        if let Err(error) = outcome {
            self.hooks = Hooks::new();
            self.failure = Some(error);
            self.stop(Stop::Cancelled);
        }
    }
}

fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}
