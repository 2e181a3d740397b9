//! The books of one run, through which a problem meets the caller's hooks.
//!
//! A problem [enters](Session::enter) a stage and [searches](Session::search) it. If a resumed
//! checkpoint is of that very stage, the search goes on from its open nodes. Until then the
//! checkpoint's stage is kept as it is, so a run that is stopped early loses nothing.
//!
//! A [share](Session::is_share) has only some of a stage's nodes. The problem must go straight to
//! that stage and end after it. Whatever it then reports as proven is ignored.

use std::cell::RefCell;
use std::time::{Duration, Instant};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::checkpoint::{Content, Stage};
use super::{Checkpoint, Hooks, Start};
use crate::engine::{Bounder, Outcome, Problem, Search, Snapshot, Toolkit, pack, unpack};
use crate::{Error, Report, Result, Status, Stop};

/// Turns the incumbents of a search, one a part, into a checked solution and its value.
pub(crate) type Lift<'l, P, S> = &'l dyn Fn(&[&<P as Problem>::Solution]) -> Result<(S, f64)>;

pub(crate) struct Session<'h, S> {
    checkpoint: Checkpoint,
    hooks: Hooks<'h, S>,
    best: Option<(S, f64)>,
    as_start: fn(&S) -> Start,
    /// Whether the next search is that of the checkpoint's stage.
    is_in_stage: bool,
    /// Whether the stage is still the one that was resumed, and has not been entered.
    is_stage_waiting: bool,
    started: Instant,
    last_saved: Instant,
    /// The seconds and nodes of earlier runs.
    earlier: (f64, u64),
    notes: Vec<String>,
}

impl<'h, S: Clone> Session<'h, S> {
    pub(super) fn new(
        content: Content,
        hooks: Hooks<'h, S>,
        as_start: fn(&S) -> Start,
        started: Instant,
    ) -> Self {
        Self {
            is_stage_waiting: content.search().is_some(),
            earlier: (content.seconds, content.nodes),
            checkpoint: Checkpoint(Box::new(Content { is_finished: false, ..content })),
            hooks,
            best: None,
            as_start,
            is_in_stage: false,
            started,
            last_saved: started,
            notes: Vec::new(),
        }
    }

    /// The best solution so far: at first the caller's or the checkpoint's.
    pub(crate) fn best(&self) -> Option<(&S, f64)> {
        self.best.as_ref().map(|(solution, value)| (solution, *value))
    }

    /// The best bound so far: at first the checkpoint's.
    pub(crate) fn bound(&self) -> Option<f64> {
        self.checkpoint.0.bound
    }

    /// The nodes that earlier runs have bounded.
    pub(crate) fn earlier_nodes(&self) -> u64 {
        self.earlier.1
    }

    pub(crate) fn is_share(&self) -> bool {
        self.checkpoint.0.is_share()
    }

    /// Whether the run has not got as far as the search that it resumes.
    pub(super) fn is_stage_waiting(&self) -> bool {
        self.is_stage_waiting
    }

    /// The number of the unit of work, or 0. Added to a seed, it sends each unit another way.
    pub(crate) fn unit(&self) -> u64 {
        self.checkpoint.0.unit.map_or(0, |unit| unit.id)
    }

    /// Whether the caller has a use for solutions before the end.
    pub(crate) fn wants_solutions(&self) -> bool {
        self.hooks.on_incumbent.is_some() || self.hooks.on_checkpoint.is_some()
    }

    /// Takes note of a checked solution.
    pub(crate) fn offer(&mut self, solution: S, value: f64) {
        if self.best().is_none_or(|(_, best)| value < best) {
            if let Some(show) = &mut self.hooks.on_incumbent {
                show(&solution, value);
            }
            self.checkpoint.0.best = Some(((self.as_start)(&solution), value));
            self.best = Some((solution, value));
            self.raise_bound(None);
        }
    }

    /// Takes note of a bound on the whole problem.
    pub(crate) fn raise_bound(&mut self, bound: Option<f64>) {
        self.checkpoint.0.raise_bound(bound);
    }

    /// The context of the current stage, if it has this name.
    pub(crate) fn context<C: DeserializeOwned>(&self, name: &str) -> Result<Option<C>> {
        let stage = self.checkpoint.0.stage.as_ref().filter(|stage| stage.name == name);
        stage.map(|stage| unpack(&stage.context)).transpose()
    }

    /// Makes the searches that follow those of a stage. `context` holds all on which the meaning
    /// of its nodes depends, or a digest of that. It is asked for only if checkpoints are in use.
    pub(crate) fn enter<C: Serialize>(
        &mut self,
        name: &'static str,
        context: impl FnOnce() -> C,
    ) -> Result<()> {
        if self.hooks.on_checkpoint.is_some() || self.checkpoint.0.stage.is_some() {
            let context = pack(&context())?;
            let is_same = |stage: &Stage| stage.name == name && stage.context == context;
            if !self.checkpoint.0.stage.as_ref().is_some_and(is_same) {
                self.leave()?;
                let stage = Stage { name: name.into(), context, is_objective: false, search: None };
                self.checkpoint.0.stage = Some(stage);
            }
        }
        (self.is_in_stage, self.is_stage_waiting) = (true, false);
        Ok(())
    }

    /// Forgets the stage and its open nodes.
    pub(crate) fn leave(&mut self) -> Result<()> {
        if self.is_share() {
            let cause = "it is a unit of work for a search that this spanwright poses differently";
            return Err(Error::Checkpoint(cause.into()));
        }
        if std::mem::take(&mut self.is_stage_waiting) {
            self.notes.push(
                "the checkpoint's open nodes are of a search that is now posed differently, so \
                 only its solution and its bound were taken up"
                    .into(),
            );
        }
        (self.checkpoint.0.stage, self.is_in_stage) = (None, false);
        Ok(())
    }

    /// Runs a search, as that of the stage if one has been entered. With `lift`, it minimises the
    /// problem's own objective over all solutions, and its solutions and bounds are the run's.
    pub(crate) fn search<'a, 't, P: Problem, B: Bounder<P>>(
        &mut self,
        search: Search<'a, '_, P>,
        lift: Option<Lift<'_, P, S>>,
        equip: impl Fn(&'a P) -> Result<Toolkit<'t, P, B>> + Sync,
    ) -> Result<Outcome<P>> {
        let (started, is_in_stage) = (Instant::now(), self.is_in_stage);
        let (wants_solutions, nodes_before) = (self.wants_solutions(), self.checkpoint.0.nodes);
        let interval = self.hooks.on_checkpoint.is_some().then_some(self.hooks.interval);
        let budget = if is_in_stage { self.hooks.budget } else { Duration::MAX };
        let stage = self.checkpoint.0.stage.as_mut().filter(|_| is_in_stage);
        let snapshot = stage.and_then(|stage| stage.search.take());
        let session = RefCell::new(&mut *self);
        let mut search = search.shortened().budget(budget);
        if let Some(snapshot) = snapshot {
            search = search.restore(snapshot);
        }
        if let Some(lift) = lift.filter(|_| wants_solutions) {
            let session = &session;
            search = search.on_solution(move |incumbents| {
                lift(incumbents)
                    .map(|(solution, value)| session.borrow_mut().offer(solution, value))
            });
        }
        if let Some(interval) = interval {
            search = search.on_snapshot(interval, |snapshot| {
                session.borrow_mut().keep(snapshot, lift.is_some(), nodes_before);
                Ok(())
            });
        }
        let outcome = search.run(equip);
        if is_in_stage && budget < Duration::MAX {
            self.hooks.budget = budget.saturating_sub(started.elapsed());
        }
        outcome
    }

    fn keep(&mut self, snapshot: Snapshot, is_objective: bool, nodes_before: u64) {
        self.checkpoint.0.nodes = nodes_before + snapshot.bounded;
        self.raise_bound(snapshot.bound().filter(|_| is_objective));
        if let Some(stage) = self.checkpoint.0.stage.as_mut().filter(|_| self.is_in_stage) {
            (stage.search, stage.is_objective) = (Some(snapshot), is_objective);
        }
        self.save_if_due();
    }

    /// Hands the caller a checkpoint if the interval has passed. Long work outside a search
    /// should call this now and then.
    pub(crate) fn save_if_due(&mut self) {
        if self.last_saved.elapsed() >= self.hooks.interval {
            self.save();
        }
    }

    fn save(&mut self) {
        if let Some(keep) = &mut self.hooks.on_checkpoint {
            self.checkpoint.0.seconds = self.earlier.0 + self.started.elapsed().as_secs_f64();
            keep(&self.checkpoint);
            self.last_saved = Instant::now();
        }
    }

    /// Joins the problem's report with what was known before, and makes the last checkpoint.
    pub(super) fn close(mut self, mut report: Report<S>) -> Report<S> {
        if let (Some(solution), Some(value)) = (&report.solution, report.objective) {
            self.offer(solution.clone(), value);
        }
        self.raise_bound(report.bound);
        if self.is_share() || matches!(report.status, Status::Feasible | Status::Unknown) {
            let best = self.best.take().unzip();
            if best.1 != report.objective {
                (report.solution, report.objective) = best;
            }
            (report.bound, report.infeasibility) = (self.bound(), None);
            report.status = match report.objective {
                None => Status::Unknown,
                Some(_) if report.objective == report.bound && !self.is_share() => Status::Optimal,
                Some(_) => Status::Feasible,
            };
            let reason = report.stopped_by.or(Some(Stop::Nodes));
            report.stopped_by = reason.filter(|_| report.status != Status::Optimal);
        }
        let content = &mut self.checkpoint.0;
        if matches!(report.status, Status::Optimal | Status::Infeasible) {
            (content.is_finished, content.stage, content.memo) = (true, None, None);
        }
        content.method = report.method.into();
        content.nodes = self.earlier.1 + report.statistics.nodes;
        self.save();
        report.notes.append(&mut self.notes);
        report
    }

    /// Keeps something in the checkpoints that helps a later run, and on which no proof rests.
    pub(crate) fn remember<M: Serialize>(&mut self, memo: impl FnOnce() -> M) -> Result<()> {
        if self.hooks.on_checkpoint.is_some() {
            self.checkpoint.0.memo = Some(pack(&memo())?);
        }
        Ok(())
    }

    /// What was last [remembered](Self::remember).
    pub(crate) fn memo<M: DeserializeOwned>(&self) -> Result<Option<M>> {
        self.checkpoint.0.memo.as_deref().map(unpack).transpose()
    }
}
