//! The books of one run, which spans many searches of the engine: the radii found and proven, the
//! limits, and what the observer and the session are told.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Duration;

use super::super::Placement;
use super::super::service::Service;
use super::TOLERANCE;
use super::check::checked;
use crate::engine::{Event, Limits, Observer, Progress, Role, Statistics, relative_gap};
use crate::solve::Session;
use crate::solve::ThreadPool;
use crate::{Error, Report, Result, Settings, Status, Stop};

/// Asking for the memory in use takes microseconds, so the limits are checked no more often.
const CHECK_INTERVAL: Duration = Duration::from_millis(1);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(50);

pub(super) struct Run<'r, 'h> {
    pub(super) settings: &'r Settings,
    pub(super) limits: Limits,
    pub(super) pool: Arc<ThreadPool>,
    pub(super) statistics: Statistics,
    /// The radius of the best solution.
    pub(super) objective: f64,
    /// No solution has a smaller radius.
    pub(super) bound: f64,
    pub(super) stopped_by: Option<Stop>,
    /// The heuristics have none. A search that runs through it takes it out meanwhile.
    pub(super) session: Option<&'r mut Session<'h, Placement>>,
    observer: &'r mut dyn Observer,
    next_check: Duration,
    next_progress: Duration,
}

impl<'r, 'h> Run<'r, 'h> {
    pub(super) fn start(
        settings: &'r Settings,
        observer: &'r mut dyn Observer,
        session: Option<&'r mut Session<'h, Placement>>,
    ) -> Self {
        Self {
            settings,
            limits: Limits::start(settings),
            pool: Arc::new(ThreadPool::new(settings.thread_count())),
            statistics: Statistics { threads: settings.thread_count(), ..Statistics::default() },
            objective: f64::INFINITY,
            bound: session.as_ref().and_then(|session| session.bound()).unwrap_or(0.0),
            stopped_by: None,
            session,
            observer,
            next_check: Duration::ZERO,
            next_progress: PROGRESS_INTERVAL,
        }
    }

    pub(super) fn seconds(&self) -> f64 {
        self.limits.elapsed().as_secs_f64()
    }

    pub(super) fn is_share(&self) -> bool {
        self.session.as_ref().is_some_and(|session| session.is_share())
    }

    pub(super) fn is_proven(&self) -> bool {
        self.bound >= self.objective * (1.0 - 2.0 * TOLERANCE)
    }

    /// Whether a limit is reached. It costs a look at the clock.
    pub(super) fn should_stop(&mut self) -> bool {
        let now = self.limits.elapsed();
        if now >= self.next_check {
            self.next_check = now + CHECK_INTERVAL;
            self.stopped_by = self.stopped_by.or_else(|| self.limits.reached());
        }
        if now >= self.next_progress {
            self.next_progress = now + PROGRESS_INTERVAL;
            let _ = self.tell_progress(0, 0);
        }
        self.stopped_by.is_some()
    }

    /// Stops the run unless these many more bytes fit within the memory limit.
    pub(super) fn has_room_for(&mut self, bytes: usize) -> bool {
        if !self.limits.has_room_for(bytes as u64) {
            self.stopped_by.get_or_insert(Stop::Memory);
        }
        self.stopped_by.is_none()
    }

    /// Notes a solution's radius, and returns whether it is the best so far.
    pub(super) fn improve(&mut self, objective: f64, source: &'static str) -> bool {
        let is_better = objective < self.objective;
        if is_better {
            self.objective = objective;
            let seconds = self.seconds();
            log::debug!("{seconds:.3} s: a solution worth {objective}, from {source}");
            self.tell(&Event::Incumbent { seconds, objective, source });
            self.check_gap();
        }
        is_better
    }

    /// Like [`improve`](Self::improve), and shows the solution to the caller.
    pub(super) fn offer(&mut self, service: &Service<'_>, source: &'static str) -> bool {
        let is_better = self.improve(service.radius(), source);
        // A solution that fails the check is an error at the end, if it is still the best.
        if let Some(session) = &mut self.session
            && is_better
            && session.wants_solutions()
            && let Ok((placement, radius)) = checked(service.clone())
        {
            session.offer(placement, radius);
        }
        is_better
    }

    /// Starts from the better of `own` and the solution that the caller or a checkpoint has given.
    pub(super) fn take_up<'i>(&mut self, own: Service<'i>, source: &'static str) -> Service<'i> {
        let (instance, known) =
            (own.instance, self.session.as_ref().and_then(|session| session.best()));
        let (best, source) = match known {
            Some((known, radius)) if radius <= own.radius() => {
                (Service::new(instance, known.placed(instance)), "start")
            }
            _ => (own, source),
        };
        self.offer(&best, source);
        best
    }

    pub(super) fn raise_bound(&mut self, bound: f64) {
        self.bound = self.bound.max(bound);
        if let Some(session) = &mut self.session {
            session.raise_bound(Some(bound));
        }
        log::debug!("{:.3} s: no radius below {bound}", self.seconds());
        self.check_gap();
    }

    /// Forgets the proof that the checkpoints hold.
    pub(super) fn leave_stage(&mut self) -> Result<()> {
        self.session.as_mut().map_or(Ok(()), |session| session.leave())
    }

    fn check_gap(&mut self) {
        let gap = relative_gap(Some(self.objective), Some(self.bound));
        if gap.is_some_and(|gap| gap <= self.settings.gap) {
            self.stopped_by.get_or_insert(Stop::Gap);
        }
    }

    /// Runs a step, and books its time and the effect that `effect` sees in its result.
    pub(super) fn measure<T>(
        &mut self,
        (role, name): (Role, &'static str),
        step: impl FnOnce(&mut Self) -> T,
        effect: impl FnOnce(&T) -> usize,
    ) -> T {
        let start = self.seconds();
        let result = step(self);
        self.statistics.record(role, name, self.seconds() - start, effect(&result) as u64);
        result
    }

    /// Tells where the run stands, given the nodes of a search that is under way, and makes a
    /// checkpoint if one is due.
    pub(super) fn tell_progress(&mut self, nodes: u64, open_nodes: usize) -> ControlFlow<()> {
        if let Some(session) = &mut self.session {
            session.save_if_due();
        }
        self.tell(&Event::Progress(Progress {
            seconds: self.seconds(),
            nodes: self.statistics.nodes + nodes,
            open_nodes,
            objective: self.objective.is_finite().then_some(self.objective),
            bound: Some(self.bound.min(self.objective)),
        }));
        if self.stopped_by.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn tell(&mut self, event: &Event) {
        if self.observer.observe(event).is_break() {
            self.stopped_by.get_or_insert(Stop::Cancelled);
        }
    }

    /// Checks the best solution against the input and the bound, and sums up.
    pub(super) fn report<S>(
        mut self,
        best: Service<'_>,
        method: &'static str,
        solution: impl FnOnce(Placement) -> S,
    ) -> Result<Report<S>> {
        let (placement, radius) = checked(best).map_err(Error::Internal)?;
        let margin = 1.0 + 10.0 * TOLERANCE;
        if radius > self.objective * margin || radius * margin < self.bound {
            return Err(Error::Internal(format!(
                "the search put the radius between {} and {}, and the check at {radius}",
                self.bound, self.objective
            )));
        }
        let is_proven = self.is_proven() || radius <= self.bound;
        (self.objective, self.bound) = (radius, if is_proven { radius } else { self.bound });
        let stopped_by = self.stopped_by.filter(|_| !is_proven);
        let _ = self.tell_progress(0, 0);
        let solution = Some(solution(placement));
        self.statistics.seconds = self.seconds();
        Ok(Report {
            status: if is_proven { Status::Optimal } else { Status::Feasible },
            stopped_by,
            objective: Some(radius),
            bound: Some(self.bound),
            solution,
            infeasibility: None,
            method,
            notes: Vec::new(),
            statistics: self.statistics,
        })
    }
}
