//! The search loop, the same for every problem and any number of threads.
//!
//! A worker takes a node and plunges into its subtree, keeping the nodes that it passes on a stack
//! of its own. It hands them in when the node order says so or its budget is used, and gives them
//! away at once when another worker is idle.

use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::context::{Place, WorkerState};
use super::objective::Grid;
use super::shared::SharedState;
use super::state::{Task, TaskResult};
use super::{Bound, Bounder, Children, Context, Event, Fate, OpenNode, Problem, Role};
use super::{Statistics, Toolkit};
use crate::{Error, Result};

/// Work in one task of a deterministic round. Tasks of like size keep the waiting short.
const WORK_PER_ROUND: u64 = 20_000_000;

/// Heuristics with nothing to do must not keep the lock busy, so a worker waits out this much.
const SHORTEST_ASSISTANCE: Duration = Duration::from_micros(20);

pub(super) struct Worker<'a, P: Problem> {
    shared: &'a SharedState<'a, P>,
    local: WorkerState<P>,
    /// Each node, with the least bound from the bottom of the stack up to it.
    stack: Vec<(OpenNode<P::Node>, f64)>,
    children: Children<P::Node>,
    /// The last request for a copy of its nodes that it has met.
    copied: u64,
}

impl<'a, P: Problem> Worker<'a, P> {
    pub(super) fn new(shared: &'a SharedState<'a, P>, index: usize) -> Self {
        let local = WorkerState::new(index, shared.settings.seed);
        Self { shared, local, stack: Vec::new(), children: Children(Vec::new()), copied: 0 }
    }

    /// Works until the search is over. `equip` makes the toolkit for a part.
    pub(super) fn run<'t, B: Bounder<P>>(
        mut self,
        equip: impl Fn(usize) -> Result<Toolkit<'t, P, B>>,
    ) -> Result<Statistics> {
        let mut toolkits: Vec<(usize, Toolkit<'t, P, B>)> = Vec::new();
        let mut result = self.task_result(0, 0);
        while let Some((task, news)) = self.shared.exchange(self.local.worker, result) {
            let part = match &task {
                Task::Explore { node, .. } => node.part,
                Task::Assist { part, .. } => *part,
                Task::Rest => {
                    result = self.task_result(0, 0);
                    continue;
                }
            };
            let index = match toolkits.iter().position(|(owner, _)| *owner == part) {
                Some(index) => index,
                None => {
                    self.drop_finished(&mut toolkits);
                    toolkits.push((part, equip(part)?));
                    toolkits.len() - 1
                }
            };
            let nodes = self.perform(task, part, news, &mut toolkits[index].1)?;
            result = self.task_result(part, nodes);
        }
        Ok(self.local.statistics)
    }

    /// Does its part of a phase. Worker 0 holds the root meanwhile, so the bounds that it proves
    /// are the problem's, and the phase ends when its work does.
    pub(super) fn run_phase(
        mut self,
        work: impl FnOnce(usize, &mut Context<'_, P>) -> Result<Bound>,
    ) -> Result<Statistics> {
        let (shared, worker) = (self.shared, self.local.worker);
        let mut root = None;
        if worker == 0 {
            let Some((Task::Explore { node, .. }, _)) = shared.exchange(0, self.task_result(0, 0))
            else {
                return Ok(self.local.statistics);
            };
            root = Some(node);
        }
        let problem = &shared.problems[0];
        let place = Place {
            part: 0,
            grid: Grid(problem.granularity()),
            depth: 0,
            bound: problem.trivial_bound().max(f64::MIN),
            other_bound: f64::INFINITY,
            idle_since: None,
        };
        let mut context = Context { shared, local: &mut self.local, heuristics: None, place };
        let proven = work(worker, &mut context)?;
        if let Some(mut root) = root {
            if let Bound::AtLeast(bound) = proven {
                root.bound = not_nan(bound, "a phase")?.max(context.place.bound);
                self.push(root);
            }
            shared.end_phase(worker, self.task_result(0, 0));
        }
        Ok(self.local.statistics)
    }

    fn drop_finished<T>(&self, toolkits: &mut Vec<(usize, T)>) {
        let state = self.shared.lock();
        let finished: Vec<_> =
            toolkits.extract_if(.., |(part, _)| state.parts[*part].is_finished()).collect();
        // Freeing a toolkit may take a while, and needs no lock.
        drop((state, finished));
    }

    fn task_result(&mut self, part: usize, nodes: u64) -> TaskResult<P> {
        let open = self.stack.drain(..).map(|(node, _)| node).collect();
        TaskResult { part, open, nodes, incumbent: self.local.held_back.take() }
    }

    /// Returns the number of nodes bounded.
    fn perform<B: Bounder<P>>(
        &mut self,
        task: Task<P>,
        part: usize,
        news: u64,
        toolkit: &mut Toolkit<'_, P, B>,
    ) -> Result<u64> {
        let shared = self.shared;
        let grid = Grid(shared.problems[part].granularity());
        let (bound, other_bound) = (f64::MIN, f64::MIN);
        let place = Place { part, grid, depth: 0, bound, other_bound, idle_since: None };
        let mut context = Context { shared, local: &mut self.local, heuristics: None, place };
        match task {
            Task::Explore { node, node_budget, other_bound, is_first } => {
                if is_first {
                    context.place.bound = node.bound;
                    toolkit.heuristics.run_all(None, &mut context)?;
                }
                self.push(node);
                return self.plunge(place, node_budget, other_bound, toolkit);
            }
            Task::Assist { guide, .. } if !toolkit.heuristics.is_empty() => {
                context.place.idle_since = Some(news);
                let start = Instant::now();
                toolkit.heuristics.run_all(guide.as_deref(), &mut context)?;
                if !shared.in_rounds && !context.should_stop() {
                    std::thread::sleep(SHORTEST_ASSISTANCE.saturating_sub(start.elapsed()));
                }
            }
            _ => shared.lock().parts[part].has_heuristics = false,
        }
        Ok(0)
    }

    fn plunge<B: Bounder<P>>(
        &mut self,
        mut place: Place,
        node_budget: u64,
        queue_bound: f64,
        toolkit: &mut Toolkit<'_, P, B>,
    ) -> Result<u64> {
        let shared = self.shared;
        let (mut nodes, work_before) = (0, toolkit.heuristics.node_work);
        while let Some((node, least_held)) = self.stack.pop() {
            let context = Context { shared, local: &mut self.local, heuristics: None, place };
            let cutoff = context.cutoff();
            if node.bound >= cutoff {
                continue;
            }
            let others_are_idle = shared.idle_workers.load(Relaxed) > 0;
            let work = toolkit.heuristics.node_work - work_before;
            let goes_on = nodes == 0
                || shared.is_memory_low.load(Relaxed)
                || !(shared.in_rounds && (others_are_idle || work > WORK_PER_ROUND))
                    && shared.order.plunges(node.standing(), queue_bound.min(least_held), cutoff);
            let is_ending = shared.interrupt.is_cancelled() || shared.is_winding_down.load(Relaxed);
            if !goes_on || nodes == node_budget || is_ending {
                self.push(node);
                break;
            }
            // Within a round, its nodes may be pruned by a solution that is not yet booked.
            if !shared.in_rounds {
                self.share(&node, others_are_idle);
            }
            (place.depth, place.bound, place.other_bound) =
                (node.depth, node.bound, self.least_bound());
            self.expand(node, place, toolkit)?;
            nodes += 1;
        }
        Ok(nodes)
    }

    /// Gives the stack away to idle workers, and keeps the copies for snapshots up to date.
    fn share(&mut self, current: &OpenNode<P::Node>, others_are_idle: bool) {
        let (shared, gives_away) = (self.shared, others_are_idle && !self.stack.is_empty());
        let request = shared.copy_requests.load(Relaxed);
        if gives_away || request != self.copied {
            let mut state = shared.lock();
            if gives_away {
                shared.enqueue(&mut state, self.stack.drain(..).map(|(node, _)| node));
            }
            let held = self.stack.iter().map(|(node, _)| node).chain([current]);
            shared.copy(&mut state, self.local.worker, held);
            self.copied = request;
        }
    }

    /// Bounds a node, and stacks its children if it needs any.
    fn expand<B: Bounder<P>>(
        &mut self,
        mut open: OpenNode<P::Node>,
        place: Place,
        toolkit: &mut Toolkit<'_, P, B>,
    ) -> Result<()> {
        let Toolkit { bounder, rule, heuristics } = toolkit;
        let (shared, children) = (self.shared, &mut self.children);
        let mut context =
            Context { shared, local: &mut self.local, heuristics: Some(heuristics), place };
        context.publish_bound();
        let mut fate = Fate::Branched;
        context.measure(Role::Bounder, bounder.name(), |context| {
            match bounder.bound(&mut open.node, context)? {
                Bound::Closed => fate = Fate::Closed,
                Bound::AtLeast(bound) => {
                    context.raise_bound(not_nan(bound, bounder.name())?);
                    if context.place.bound >= context.cutoff() {
                        fate = Fate::Pruned;
                    }
                }
            }
            Ok(u64::from(fate != Fate::Branched))
        })?;
        if fate == Fate::Branched && !context.should_stop() {
            context.measure(Role::Branching, rule.name(), |context| {
                rule.branch(&open.node, bounder, children, context)?;
                Ok(children.0.len() as u64)
            })?;
            if children.0.is_empty() && !context.should_stop() {
                return Err(Error::Plugin(format!("{} gave an open node no child", rule.name())));
            }
        }
        open.bound = context.place.bound;
        if fate == Fate::Branched && open.bound >= context.cutoff() {
            fate = Fate::Pruned;
        }
        let is_interrupted = fate == Fate::Branched && shared.interrupt.is_cancelled();
        let work = std::mem::take(&mut self.local.work).max(1);
        heuristics.node_work = heuristics.node_work.saturating_add(work);
        let id = self.count(&open, fate, is_interrupted);
        if is_interrupted {
            // The rule may have been cut short, so the node stays whole.
            self.children.0.clear();
            self.push(open);
            return Ok(());
        }
        while let Some(child) = self.children.0.pop() {
            let bound = not_nan(child.bound, rule.name())?.max(open.bound);
            let (estimate, depth) = (child.estimate.max(bound).min(f64::MAX), open.depth + 1);
            self.push(OpenNode {
                node: child.node,
                part: open.part,
                bound,
                estimate,
                depth,
                parent: Some(id),
            });
        }
        Ok(())
    }

    /// Counts a bounded node, tells the observers of its fate, and returns its id.
    fn count(&mut self, node: &OpenNode<P::Node>, fate: Fate, is_interrupted: bool) -> u64 {
        let (shared, worker) = (self.shared, self.local.worker);
        let workers = shared.published.len() as u64;
        let id = shared.first_id + self.local.statistics.nodes * workers + worker as u64;
        self.local.statistics.nodes += 1;
        shared.published[worker].nodes.store(self.local.statistics.nodes, Relaxed);
        if shared.wants_nodes && !is_interrupted {
            let OpenNode { parent, part, depth, bound, .. } = *node;
            let seconds = shared.limits.elapsed().as_secs_f64();
            shared.send(Event::Node { seconds, id, parent, part, depth, bound, fate });
        }
        id
    }

    fn push(&mut self, node: OpenNode<P::Node>) {
        let least = self.least_bound().min(node.bound);
        self.stack.push((node, least));
    }

    fn least_bound(&self) -> f64 {
        self.stack.last().map_or(f64::INFINITY, |(_, least)| *least)
    }
}

fn not_nan(bound: f64, plugin: &str) -> Result<f64> {
    if bound.is_nan() {
        Err(Error::Plugin(format!("{plugin} gave NaN as a bound")))
    } else {
        Ok(bound)
    }
}
