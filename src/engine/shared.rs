//! The shared search state: workers return open nodes and solutions to it, and get new tasks.
//!
//! What a worker reads for each node (the incumbent's value, the stop flag) is atomic, and the
//! lock is taken once a task. A node is at every moment either in a queue or covered by the bound
//! that its worker has published, which is why the reported bound is always true.
//!
//! A deterministic search runs in rounds. Solutions and nodes are booked only when all workers
//! have handed in, in the order of the workers, so nothing that a worker sees depends on timing.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use crossbeam::atomic::AtomicCell;
use crossbeam::channel::Sender;
use crossbeam::utils::CachePadded;

use super::snapshot::sum_of_bounds;
use super::state::{Incumbent, State, Task, TaskResult};
use super::{Cancel, Event, Limits, NodeOrder, OpenNode, Problem, Progress, Settings, Stop};
use super::{Codec, PackedNode, Screen};
use crate::{Error, Result};

/// What a worker shows of itself without the lock.
#[derive(Default)]
pub(super) struct Published {
    /// A bound for all the nodes that it holds.
    pub(super) bound: AtomicCell<f64>,
    pub(super) nodes: AtomicU64,
}

pub(super) struct SharedState<'a, P: Problem> {
    pub(super) problems: &'a [P],
    pub(super) settings: &'a Settings,
    pub(super) order: &'a dyn NodeOrder,
    pub(super) codec: &'a dyn Codec<P>,
    pub(super) screen: Option<&'a dyn Screen<P>>,
    /// The ids of the nodes begin here.
    pub(super) first_id: u64,
    pub(super) limits: Limits,
    /// What is added to the sum of the parts.
    pub(super) offset: f64,
    pub(super) in_rounds: bool,
    pub(super) wants_nodes: bool,
    /// Whether snapshots are taken while workers hold nodes.
    pub(super) keeps_copies: bool,
    /// Changes whenever the workers should renew their copies.
    pub(super) copy_requests: AtomicU64,
    /// The budget is used: nodes in progress are finished, and no other is begun.
    pub(super) is_winding_down: AtomicBool,
    /// To the observers. `None` says that a worker has ended.
    pub(super) events: Sender<Option<Event>>,
    pub(super) published: Vec<CachePadded<Published>>,
    /// For each part, the incumbent's value.
    pub(super) values: Vec<AtomicCell<f64>>,
    pub(super) interrupt: Cancel,
    pub(super) is_memory_low: AtomicBool,
    pub(super) idle_workers: AtomicUsize,
    /// Changes whenever an idle worker should come and look for a new task.
    pub(super) news: CachePadded<AtomicU64>,
    pub(super) state: Mutex<State<P>>,
    pub(super) wake: Condvar,
}

impl<P: Problem> SharedState<'_, P> {
    /// A panic under the lock ends the search with an error, so poison needs no handling.
    pub(super) fn lock(&self) -> MutexGuard<'_, State<P>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes the result of a worker's task and gives it the next, with the `news` as of then.
    /// None means that the search is over.
    pub(super) fn exchange(&self, worker: usize, result: TaskResult<P>) -> Option<(Task<P>, u64)> {
        let mut state = self.lock();
        if self.in_rounds {
            return Some((self.exchange_in_round(state, worker, result)?, 0));
        }
        self.book(&mut state, worker, result);
        while !self.is_over(&mut state) {
            let task = self.deal(&mut state, worker).or_else(|| state.deal_assistance(worker));
            self.idle_workers.store(state.idle_workers(), Relaxed);
            match task {
                Some(task) => return Some((task, self.news.load(Relaxed))),
                None => state = self.sleep(state),
            }
        }
        None
    }

    fn exchange_in_round(
        &self,
        mut state: MutexGuard<'_, State<P>>,
        worker: usize,
        result: TaskResult<P>,
    ) -> Option<Task<P>> {
        let (round, workers) = (state.round, 0..state.assignments.len());
        state.assignments[worker].handed_in = Some(result);
        if state.assignments.iter().all(|assignment| assignment.handed_in.is_some()) {
            for worker in workers.clone() {
                if let Some(result) = state.assignments[worker].handed_in.take() {
                    self.book(&mut state, worker, result);
                }
            }
            if !self.is_over(&mut state) {
                for worker in workers {
                    let task =
                        self.deal(&mut state, worker).or_else(|| state.deal_assistance(worker));
                    state.assignments[worker].dealt = Some(task.unwrap_or(Task::Rest));
                }
            }
            self.idle_workers.store(state.idle_workers(), Relaxed);
            state.round += 1;
            self.announce(&state);
        }
        while state.round == round && state.failure.is_none() {
            state = self.sleep(state);
        }
        state.assignments[worker].dealt.take().filter(|_| state.failure.is_none())
    }

    fn book(&self, state: &mut State<P>, worker: usize, result: TaskResult<P>) {
        if let Some(incumbent) = result.incumbent {
            self.improve(state, result.part, incumbent);
        }
        if state.assignments[worker].holding.is_some() {
            self.enqueue(state, result.open);
            state.release(worker, result.nodes);
        }
    }

    fn deal(&self, state: &mut State<P>, worker: usize) -> Option<Task<P>> {
        if self.is_winding_down.load(Relaxed) {
            return None;
        }
        let task = state.deal_node(worker, self.is_memory_low.load(Relaxed))?;
        if let Task::Explore { node, .. } = &task {
            self.published[worker].bound.store(node.bound);
            self.copy(state, worker, [node]);
        }
        Some(task)
    }

    /// Notes all the nodes that a worker holds, for snapshots.
    pub(super) fn copy<'n>(
        &self,
        state: &mut State<P>,
        worker: usize,
        nodes: impl IntoIterator<Item = &'n OpenNode<P::Node>>,
    ) where
        P::Node: 'n,
    {
        if self.keeps_copies {
            match nodes.into_iter().map(|node| self.pack(node)).collect() {
                Ok(copies) => state.assignments[worker].copies = copies,
                Err(error) => self.fail_locked(state, error),
            }
        }
    }

    pub(super) fn pack(&self, node: &OpenNode<P::Node>) -> Result<PackedNode> {
        node.converted(|part, node| self.codec.pack_node(part, node))
    }

    /// Takes the last result of a phase, which ends it for every worker.
    pub(super) fn end_phase(&self, worker: usize, result: TaskResult<P>) {
        let mut state = self.lock();
        self.book(&mut state, worker, result);
        self.check_gap(&mut state);
        self.interrupt.cancel();
    }

    fn is_over(&self, state: &mut State<P>) -> bool {
        if state.is_finished() {
            self.interrupt.cancel();
        } else if state.is_out_of_nodes() {
            self.stop_locked(state, Stop::Nodes);
        } else if self.is_winding_down.load(Relaxed) && state.is_at_rest() {
            self.stop_locked(state, Stop::Time);
        } else {
            self.check_gap(state);
        }
        self.interrupt.is_cancelled()
    }

    fn sleep<'g>(&self, mut state: MutexGuard<'g, State<P>>) -> MutexGuard<'g, State<P>> {
        state.sleepers += 1;
        state = self.wake.wait(state).unwrap_or_else(PoisonError::into_inner);
        state.sleepers -= 1;
        state
    }

    fn announce(&self, state: &State<P>) {
        if !self.in_rounds {
            self.news.fetch_add(1, Relaxed);
        }
        if state.sleepers > 0 {
            self.wake.notify_all();
        }
    }

    pub(super) fn enqueue(
        &self,
        state: &mut State<P>,
        nodes: impl IntoIterator<Item = OpenNode<P::Node>>,
    ) {
        for node in nodes {
            if node.bound >= state.parts[node.part].cutoff() || state.failure.is_some() {
                continue;
            }
            match self.order.try_priority(node.standing()) {
                Ok(priority) => state.parts[node.part].open.push(node, priority),
                Err(error) => self.fail_locked(state, error),
            }
        }
        self.announce(state);
    }

    /// Makes a checked solution the incumbent of its part, if it is better.
    pub(super) fn improve(&self, state: &mut State<P>, index: usize, new: Incumbent<P::Solution>) {
        let (part, source) = (&mut state.parts[index], new.source);
        if new.value >= part.value() {
            return;
        }
        self.values[index].store(new.value);
        part.incumbent = Some(new);
        part.open.prune(part.cutoff());
        state.review(index);
        self.announce(state);
        if let Some(objective) = self.objective() {
            let seconds = self.limits.elapsed().as_secs_f64();
            log::debug!("{seconds:.3} s: a solution worth {objective}, from {source}");
            self.send(Event::Incumbent { seconds, objective, source });
        }
    }

    pub(super) fn send(&self, event: Event) {
        // The receiver outlives the workers.
        let _ = self.events.send(Some(event));
    }

    fn objective(&self) -> Option<f64> {
        let sum: f64 = self.values.iter().map(AtomicCell::load).sum();
        sum.is_finite().then_some(sum + self.offset)
    }

    pub(super) fn nodes(&self) -> u64 {
        self.published.iter().map(|published| published.nodes.load(Relaxed)).sum()
    }

    pub(super) fn progress(&self, state: &State<P>) -> Progress {
        let mut bounds: Vec<f64> = state.parts.iter().map(|part| part.open.least_bound()).collect();
        for (assignment, published) in state.assignments.iter().zip(&self.published) {
            if let Some((part, _)) = assignment.holding {
                bounds[part] = bounds[part].min(published.bound.load());
            }
        }
        let parts =
            state.parts.iter().zip(bounds).map(|(part, bound)| (part.grid, bound, part.value()));
        Progress {
            seconds: self.limits.elapsed().as_secs_f64(),
            nodes: self.nodes(),
            open_nodes: state.parts.iter().map(|part| part.open.len()).sum(),
            objective: self.objective(),
            bound: sum_of_bounds(parts, self.offset),
        }
    }

    /// Workers check the gap, and not the monitor, so that a run stops at a repeatable place.
    pub(super) fn check_gap(&self, state: &mut State<P>) {
        let wanted = self.settings.gap;
        if wanted > 0.0 && self.progress(state).gap().is_some_and(|gap| gap <= wanted) {
            self.stop_locked(state, Stop::Gap);
        }
    }

    pub(super) fn stop(&self, reason: Stop) {
        self.stop_locked(&mut self.lock(), reason);
    }

    fn stop_locked(&self, state: &mut State<P>, reason: Stop) {
        state.stopped_by.get_or_insert(reason);
        self.interrupt.cancel();
        self.announce(state);
    }

    pub(super) fn fail(&self, error: Error) {
        self.fail_locked(&mut self.lock(), error);
    }

    fn fail_locked(&self, state: &mut State<P>, error: Error) {
        state.failure.get_or_insert(error);
        self.interrupt.cancel();
        self.announce(state);
    }
}
