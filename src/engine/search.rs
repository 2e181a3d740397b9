//! Setting up a search, running it, and summing up.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crossbeam::atomic::AtomicCell;
use crossbeam::channel::{self, Receiver};

use super::codec::{Codec, Serialised};
use super::context::check_value;
use super::monitor::{Monitor, guarded};
use super::shared::SharedState;
use super::snapshot_writer::SnapshotWriter;
use super::state::{Incumbent, State};
use super::worker::Worker;
use super::{Bound, Context, Screen};
use super::{Bounder, Event, Limits, NodeOrder, Observer, OpenNode, Outcome, Problem};
use super::{PackedNode, Settings, Snapshot, Statistics, Status, Toolkit};
use crate::{Error, Result};

/// Plug-ins may recurse deeply, so a worker gets what a main thread usually has.
const STACK_BYTES: usize = 8 << 20;

/// A search that is ready to run.
#[must_use]
pub struct Search<'a, 'o, P: Problem> {
    problems: &'a [P],
    offset: f64,
    settings: &'o Settings,
    limits: Option<Limits>,
    order: &'o dyn NodeOrder,
    codec: &'o dyn Codec<P>,
    screen: Option<&'o dyn Screen<P>>,
    first_id: u64,
    observers: Vec<&'o mut dyn Observer>,
    writer: SnapshotWriter<'o, P>,
    budget: Duration,
    starts: Vec<Option<P::Solution>>,
    open_nodes: Option<Vec<OpenNode<P::Node>>>,
    snapshot: Option<Snapshot>,
}

impl<'a, 'o, P: Problem> Search<'a, 'o, P> {
    /// A search for the optimum of `problem`.
    pub fn new(problem: &'a P, settings: &'o Settings) -> Self {
        Self::sum(std::slice::from_ref(problem), 0.0, settings)
    }

    /// A search for `offset` plus the optima of independent `parts`. Each part has a tree and an
    /// incumbent of its own; the workers, the limits and the reported values are common to all.
    pub fn sum(parts: &'a [P], offset: f64, settings: &'o Settings) -> Self {
        Self {
            problems: parts,
            offset,
            settings,
            limits: None,
            order: &settings.node_order,
            codec: &Serialised,
            screen: None,
            first_id: 0,
            observers: Vec::new(),
            writer: SnapshotWriter::new(),
            budget: Duration::MAX,
            starts: Vec::new(),
            open_nodes: None,
            snapshot: None,
        }
    }

    /// Runs under limits whose clock was started earlier.
    pub fn limits(mut self, limits: &Limits) -> Self {
        self.limits = Some(limits.clone());
        self
    }

    /// Uses this node order in place of the one in the settings.
    pub fn order(mut self, order: &'o dyn NodeOrder) -> Self {
        self.order = order;
        self
    }

    /// Adds an observer.
    pub fn observer(mut self, observer: &'o mut dyn Observer) -> Self {
        self.observers.push(observer);
        self
    }

    /// Starts with these incumbents, one place for each part.
    pub fn start(mut self, solutions: impl IntoIterator<Item = Option<P::Solution>>) -> Self {
        self.starts = solutions.into_iter().collect();
        self
    }

    /// Searches these nodes in place of the root. They were pruned against the solutions of the
    /// run that left them, so [`start`](Self::start) from those too.
    pub fn resume(mut self, open_nodes: Vec<OpenNode<P::Node>>) -> Self {
        self.open_nodes = Some(open_nodes);
        self
    }

    /// Takes up a search of the same problem where its snapshot was taken, with any number of
    /// threads. Of the snapshot's incumbents and those to [`start`](Self::start) with, the better
    /// ones count.
    pub fn restore(mut self, snapshot: Snapshot) -> Self {
        self.snapshot = Some(snapshot);
        self
    }

    /// Calls `show`, on the caller's thread, with the incumbent of each part whenever one has
    /// improved. Solutions in quick succession may be passed over, but never the last. An error
    /// ends the search.
    pub fn on_solution(mut self, show: impl FnMut(&[&P::Solution]) -> Result<()> + 'o) -> Self {
        self.writer.on_solution = Some(Box::new(show));
        self
    }

    /// Calls `keep`, on the caller's thread, with a snapshot after each `interval` and at the end.
    /// The search goes on meanwhile, and takes the same course. An error ends it.
    pub fn on_snapshot(
        mut self,
        interval: Duration,
        keep: impl FnMut(Snapshot) -> Result<()> + 'o,
    ) -> Self {
        self.writer.interval = interval;
        self.writer.on_snapshot = Some(Box::new(keep));
        self
    }

    /// After this time and at least one node, finishes the nodes in progress and stops as at a
    /// time limit. It may overrun by a node, but unlike that limit it never throws work away.
    pub fn budget(mut self, budget: Duration) -> Self {
        self.budget = budget;
        self
    }

    /// Packs the nodes and solutions of its snapshots in this way.
    pub(crate) fn codec(mut self, codec: &'o dyn Codec<P>) -> Self {
        self.codec = codec;
        self
    }

    /// Lets no solution become the incumbent, nor serve as a start, unless `screen` admits it.
    pub(crate) fn screen(mut self, screen: &'o dyn Screen<P>) -> Self {
        self.screen = Some(screen);
        self
    }

    /// Numbers its nodes from here, so that they differ from those of the searches before it.
    pub(crate) fn first_id(mut self, first_id: u64) -> Self {
        self.first_id = first_id;
        self
    }

    /// Runs to a proof or a limit. Each worker calls `equip` for each part that it comes to.
    pub fn run<'t, B: Bounder<P>>(
        self,
        equip: impl Fn(&'a P) -> Result<Toolkit<'t, P, B>> + Sync,
    ) -> Result<Outcome<P>> {
        let problems = self.problems;
        self.on_workers(|worker| worker.run(|part| equip(&problems[part])))
    }

    /// Runs `work` once on each worker, with no tree: it gets the worker's index, and a context
    /// with the incumbent, the limits and the statistics. What worker 0 returns is proven of the
    /// problem, which must have one part.
    pub(crate) fn run_phase(
        self,
        work: impl Fn(usize, &mut Context<'_, P>) -> Result<Bound> + Sync,
    ) -> Result<Outcome<P>> {
        self.on_workers(|worker| worker.run_phase(&work))
    }

    fn on_workers(
        mut self,
        job: impl Fn(Worker<'_, P>) -> Result<Statistics> + Sync,
    ) -> Result<Outcome<P>> {
        self.settings.validate()?;
        let (shared, events) = self.shared();
        let threads = shared.published.len();
        let mut statistics = Statistics { threads, ..Statistics::default() };
        guarded(|| self.fill(&shared, &mut statistics))?;
        let totals = Mutex::new(statistics);
        let work = |index| {
            match guarded(|| job(Worker::new(&shared, index))) {
                Ok(own) => totals.lock().unwrap_or_else(PoisonError::into_inner).absorb(&own),
                Err(error) => shared.fail(error),
            }
            let _ = shared.events.send(None);
        };
        let mut monitor = Monitor {
            shared: &shared,
            observers: self.observers,
            writer: self.writer,
            budget_ends: Instant::now().checked_add(self.budget),
        };
        monitor.check_limits();
        let is_needed = !shared.lock().is_finished();
        crossbeam::scope(|scope| {
            let mut started = 0;
            while is_needed && started < threads {
                let (work, builder) = (&work, scope.builder().stack_size(STACK_BYTES));
                if let Err(cause) = builder.spawn(move |_| work(started)) {
                    shared.fail(Error::Internal(format!("cannot start a thread: {cause}")));
                    break;
                }
                started += 1;
            }
            monitor.watch(&events, started);
        })
        .map_err(|_| Error::Internal("a worker ended abruptly".into()))?;
        drop(monitor);
        conclude(shared, totals.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    fn shared<'b>(&mut self) -> (SharedState<'b, P>, Receiver<Option<Event>>)
    where
        'a: 'b,
        'o: 'b,
    {
        let (settings, threads) = (self.settings, self.settings.thread_count());
        let (sender, receiver) = channel::unbounded();
        let shared = SharedState {
            problems: self.problems,
            settings,
            order: self.order,
            codec: self.codec,
            screen: self.screen,
            first_id: self.first_id,
            limits: self.limits.take().unwrap_or_else(|| Limits::start(settings)),
            offset: self.offset,
            in_rounds: settings.deterministic && threads > 1,
            wants_nodes: self.observers.iter().any(|observer| observer.wants_nodes()),
            keeps_copies: self.writer.interval < Duration::MAX,
            copy_requests: Default::default(),
            is_winding_down: Default::default(),
            events: sender,
            published: (0..threads).map(|_| Default::default()).collect(),
            values: self.problems.iter().map(|_| AtomicCell::new(f64::INFINITY)).collect(),
            interrupt: Default::default(),
            is_memory_low: Default::default(),
            idle_workers: Default::default(),
            news: Default::default(),
            state: Mutex::new(State::new(self.problems, threads, settings.node_limit)),
            wake: Default::default(),
        };
        (shared, receiver)
    }

    /// Puts the first nodes and incumbents in the shared state.
    fn fill(&mut self, shared: &SharedState<'_, P>, statistics: &mut Statistics) -> Result<()> {
        let parts = self.problems.len();
        let foreign =
            || Error::Invalid("the starting nodes or solutions are of another problem".into());
        let is_usable = |step: f64| step > 0.0 && step.is_finite();
        if !self.problems.iter().filter_map(P::granularity).all(is_usable) {
            return Err(Error::Plugin("a problem's granularity must be above 0".into()));
        }
        let root = |(part, problem): (usize, &P)| {
            OpenNode::root(problem.root(), part, problem.trivial_bound())
        };
        let mut starts: Vec<_> = self.starts.drain(..).enumerate().collect();
        if let Some(snapshot) = self.snapshot.take() {
            if snapshot.parts.len() != parts || snapshot.nodes.iter().any(|node| node.part >= parts)
            {
                return Err(foreign());
            }
            let codec = self.codec;
            let unpack =
                |node: PackedNode| node.converted(|part, own| codec.unpack_node(part, own));
            self.open_nodes = Some(snapshot.nodes.into_iter().map(unpack).collect::<Result<_>>()?);
            for (index, part) in snapshot.parts.iter().enumerate() {
                let solution = part.solution.as_ref().map(|own| codec.unpack_solution(index, own));
                starts.push((index, solution.transpose()?));
            }
        }
        let roots = || self.problems.iter().enumerate().map(root).collect();
        let nodes: Vec<_> = self.open_nodes.take().unwrap_or_else(roots);
        if starts.iter().any(|&(part, _)| part >= parts)
            || nodes.iter().any(|node| node.part >= parts || node.bound.is_nan())
        {
            return Err(foreign());
        }
        let mut state = shared.lock();
        for (part, solution) in starts {
            let Some(solution) = solution else { continue };
            let value = self.problems[part].evaluate(&solution).map_err(|fault| {
                Error::Invalid(format!("the starting solution is not valid: {fault}"))
            })?;
            check_value(value, state.parts[part].grid)?;
            if value >= state.parts[part].value() {
                continue;
            }
            if let Some(screen) = self.screen
                && !screen.admits(&self.problems[part], &solution, statistics)?
            {
                continue;
            }
            shared.values[part].store(value);
            let solution = Arc::new(solution);
            state.parts[part].incumbent = Some(Incumbent { solution, value, source: "start" });
        }
        shared.enqueue(&mut state, nodes);
        (0..parts).for_each(|part| state.review(part));
        Ok(())
    }
}

fn conclude<P: Problem>(
    shared: SharedState<'_, P>,
    mut statistics: Statistics,
) -> Result<Outcome<P>> {
    let progress = shared.progress(&shared.lock());
    let state = shared.state.into_inner().unwrap_or_else(PoisonError::into_inner);
    let is_finished = state.is_finished();
    if let Some(error) = state.failure {
        return Err(error);
    }
    let (status, bound) = match progress.objective {
        None if state.is_infeasible => (Status::Infeasible, None),
        None => (Status::Unknown, progress.bound),
        Some(objective) if is_finished => (Status::Optimal, Some(objective)),
        Some(_) => (Status::Feasible, progress.bound),
    };
    let (mut solutions, mut open_nodes) = (Vec::new(), Vec::new());
    for part in state.parts {
        solutions.push(part.incumbent.map(|incumbent| Arc::unwrap_or_clone(incumbent.solution)));
        open_nodes.extend(part.open.into_nodes().filter(|_| !is_finished));
    }
    statistics.seconds = progress.seconds;
    let stopped_by = state.stopped_by.filter(|_| !is_finished);
    let objective = progress.objective;
    Ok(Outcome { status, stopped_by, objective, bound, solutions, open_nodes, statistics })
}
