//! Several runs that the caller sees as one, with one set of limits, hooks and statistics.

use std::ops::ControlFlow;
use std::time::Duration;

use crate::engine::{Event, Limits, Observer, Progress, Statistics};
use crate::solve::checkpoint::{Content, Ranking};
use crate::solve::{Checkpoint, Hooks, Solvable, solve};
use crate::{Report, Result, Settings, Stop};

pub(super) struct Series<'h, S> {
    settings: Settings,
    limits: Limits,
    pub(super) hooks: Hooks<'h, S>,
    statistics: Statistics,
    notes: Vec<String>,
    /// What goes into each checkpoint beside the state of the current run.
    pub(super) ranking: Option<Ranking>,
    /// The last checkpoint of the last run, if it has not been handed over.
    last: Option<Content>,
    last_saved: Duration,
    /// The unit of work, seconds and nodes of the checkpoint that was resumed.
    resumed: Content,
    is_cancelled: bool,
}

/// What sets one run of a series apart.
pub(super) enum Part {
    /// The caller's own problem, of which the hooks hear everything.
    First,
    /// A search for a next best tree, which is worth at least `floor`. The observer goes on seeing
    /// the value of the `best`.
    Further { best: f64, floor: f64 },
    /// A test for any solution at all, within these limits and with no checkpoint.
    Trial { time: Duration, nodes: u64 },
}

impl<'h, S> Series<'h, S> {
    pub(super) fn new(settings: &Settings, mut hooks: Hooks<'h, S>) -> Self {
        let (mut resumed, mut ranking) = (Content::new(Default::default()), None);
        if let Some(Checkpoint(content)) = &mut hooks.resume {
            (resumed.unit, resumed.seconds, resumed.nodes) =
                (content.unit, content.seconds, content.nodes);
            ranking = content.ranking.take();
        }
        Self {
            settings: settings.clone(),
            limits: Limits::start(settings),
            hooks,
            statistics: Statistics { threads: settings.thread_count(), ..Statistics::default() },
            notes: Vec::new(),
            ranking,
            last: None,
            last_saved: Duration::ZERO,
            resumed,
            is_cancelled: false,
        }
    }

    pub(super) fn is_unit(&self) -> bool {
        self.resumed.unit.is_some()
    }

    pub(super) fn elapsed(&self) -> Duration {
        self.limits.elapsed()
    }

    pub(super) fn nodes(&self) -> u64 {
        self.statistics.nodes
    }

    /// Why no further run may begin.
    pub(super) fn limit_reached(&self) -> Option<Stop> {
        let is_out_of_nodes = self.settings.node_limit.is_some_and(|most| self.nodes() >= most);
        let own = self.is_cancelled.then_some(Stop::Cancelled);
        own.or(self.limits.reached()).or(is_out_of_nodes.then_some(Stop::Nodes))
    }

    /// Whether the hooks' budget is spent.
    pub(super) fn is_over_budget(&self) -> bool {
        self.elapsed() >= self.hooks.budget
    }

    pub(super) fn run_first(&mut self, problem: &impl Solvable<Solution = S>) -> Result<Report<S>> {
        self.run(problem, &Part::First)
    }

    /// The first run that is called for takes the checkpoint to resume from.
    pub(super) fn run(
        &mut self,
        problem: &impl Solvable<Solution = S>,
        part: &Part,
    ) -> Result<Report<S>> {
        let (settings, started, nodes) = (self.settings_for(part), self.elapsed(), self.nodes());
        let Self { hooks: own, limits, ranking, last, last_saved, resumed, .. } = self;
        let mut relay = Relay { observer: None, part, started, nodes, is_cancelled: false };
        relay.observer = own.observer.as_deref_mut().map(|own| own as &mut dyn Observer);
        let mut hooks = Hooks::new().observer(&mut relay);
        hooks.resume = own.resume.take();
        hooks.budget = own.budget.saturating_sub(if own.budget < Duration::MAX {
            started
        } else {
            Duration::ZERO
        });
        hooks.plugins = own.plugins.clone().without_known_optimum();
        match *part {
            Part::First => {
                (hooks.start, hooks.plugins) = (own.start.take(), own.plugins.clone());
                if let Some(show) = &mut own.on_incumbent {
                    hooks = hooks.on_incumbent_of_method(show);
                }
            }
            Part::Further { floor, .. } => hooks.floor = floor,
            Part::Trial { .. } => hooks.plugins = own.plugins.lazy_only(),
        }
        let (interval, is_resumed) = (own.interval, hooks.resume.is_some());
        if let Some(keep) =
            own.on_checkpoint.as_mut().filter(|_| !matches!(part, Part::Trial { .. }))
        {
            hooks = hooks.on_checkpoint(interval, move |Checkpoint(content)| {
                let mut whole =
                    Content { unit: resumed.unit, ranking: ranking.clone(), ..(**content).clone() };
                whole.seconds = resumed.seconds + limits.elapsed().as_secs_f64();
                whole.nodes += nodes + if is_resumed { 0 } else { resumed.nodes };
                let checkpoint = Checkpoint(Box::new(whole));
                if limits.elapsed().saturating_sub(*last_saved) >= interval {
                    keep(&checkpoint);
                    *last_saved = limits.elapsed();
                }
                *last = Some(*checkpoint.0);
            });
        }
        let report = solve(problem, &settings, hooks)?;
        self.is_cancelled |= relay.is_cancelled;
        // A trial ends when its observer sees a tree, so its counts would differ from run to run.
        if !matches!(part, Part::Trial { .. }) {
            self.statistics.absorb(&report.statistics);
            let new: Vec<_> = report.notes.iter().filter(|own| !self.notes.contains(own)).collect();
            self.notes.extend(new.into_iter().cloned());
        }
        Ok(report)
    }

    fn settings_for(&self, part: &Part) -> Settings {
        let own = &self.settings;
        let time = own.time_limit.map(|limit| limit.saturating_sub(self.elapsed()));
        let nodes = own.node_limit.map(|limit| limit.saturating_sub(self.nodes()));
        let (time_limit, node_limit) = match *part {
            Part::Trial { time: most_time, nodes: most_nodes } => (
                Some(time.map_or(most_time, |left| left.min(most_time))),
                Some(nodes.map_or(most_nodes, |left| left.min(most_nodes))),
            ),
            _ => (time, nodes),
        };
        Settings { time_limit, node_limit, ..own.clone() }
    }

    pub(super) fn note(&mut self, note: String) {
        self.notes.push(note);
    }

    /// Says in the last checkpoint that no run is to follow it.
    pub(super) fn mark_complete(&mut self) {
        if let Some(ranking) = self.last.as_mut().and_then(|last| last.ranking.as_mut()) {
            ranking.is_complete = true;
        }
    }

    /// Hands over the last checkpoint, if it is still here.
    pub(super) fn save(&mut self) {
        if let (Some(keep), Some(last)) = (&mut self.hooks.on_checkpoint, self.last.take()) {
            keep(&Checkpoint(Box::new(last)));
        }
    }

    /// The report with the notes and the statistics of all runs.
    pub(super) fn finish(mut self, report: Report<S>) -> Report<S> {
        self.save();
        self.statistics.seconds = self.elapsed().as_secs_f64();
        Report { notes: self.notes, statistics: self.statistics, ..report }
    }
}

/// Passes a run's events on as those of the series.
struct Relay<'r> {
    observer: Option<&'r mut dyn Observer>,
    part: &'r Part,
    started: Duration,
    nodes: u64,
    is_cancelled: bool,
}

impl Observer for Relay<'_> {
    fn observe(&mut self, event: &Event) -> ControlFlow<()> {
        let value = match (self.part, event) {
            (Part::First, _) => return self.tell(event),
            (Part::Trial { .. }, Event::Incumbent { .. }) => return ControlFlow::Break(()),
            (Part::Trial { .. }, _) => None,
            (&Part::Further { best, .. }, _) => Some(best),
        };
        let Event::Progress(own) = *event else { return ControlFlow::Continue(()) };
        let (seconds, nodes) = (own.seconds + self.started.as_secs_f64(), own.nodes + self.nodes);
        self.tell(&Event::Progress(Progress {
            seconds,
            nodes,
            objective: value,
            bound: value,
            ..own
        }))
    }

    fn wants_nodes(&self) -> bool {
        matches!(self.part, Part::First)
            && self.observer.as_ref().is_some_and(|own| own.wants_nodes())
    }
}

impl Relay<'_> {
    fn tell(&mut self, event: &Event) -> ControlFlow<()> {
        let flow =
            self.observer.as_mut().map_or(ControlFlow::Continue(()), |own| own.observe(event));
        self.is_cancelled |= flow.is_break();
        flow
    }
}
