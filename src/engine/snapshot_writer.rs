//! Hands a running search's solutions and snapshots to the caller, without stopping it.
//!
//! A snapshot holds the queues, and for each busy worker a copy of the nodes that it held when it
//! last looked. Those cover all that it holds now, so a snapshot is whole at any moment. Shortly
//! before one is taken, the workers are asked to renew their copies between two nodes, so that
//! little is searched twice.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::shared::SharedState;
use super::snapshot::PackedPart;
use super::{OpenNode, Problem, Snapshot};
use crate::Result;

/// A snapshot waits for a worker's fresh copy for this long at most, or a quarter of the interval.
const LONGEST_WAIT: Duration = Duration::from_secs(1);

type OnSolution<'o, S> = Box<dyn FnMut(&[&S]) -> Result<()> + 'o>;
type OnSnapshot<'o> = Box<dyn FnMut(Snapshot) -> Result<()> + 'o>;

pub(super) struct SnapshotWriter<'o, P: Problem> {
    pub(super) on_solution: Option<OnSolution<'o, P::Solution>>,
    pub(super) on_snapshot: Option<OnSnapshot<'o>>,
    pub(super) interval: Duration,
    last_snapshot: Instant,
    is_waiting: bool,
    /// The values of the solutions that the caller was last shown.
    shown: Vec<f64>,
}

impl<P: Problem> SnapshotWriter<'_, P> {
    pub(super) fn new() -> Self {
        Self {
            on_solution: None,
            on_snapshot: None,
            interval: Duration::MAX,
            last_snapshot: Instant::now(),
            is_waiting: false,
            shown: Vec::new(),
        }
    }

    /// Shows the incumbents, if every part has one and they have changed.
    pub(super) fn show_solutions(&mut self, shared: &SharedState<'_, P>) -> Result<()> {
        let Some(on_solution) = &mut self.on_solution else { return Ok(()) };
        let state = shared.lock();
        let values: Vec<f64> = state.parts.iter().map(|part| part.value()).collect();
        let incumbents = state.parts.iter().map(|part| part.incumbent.as_ref());
        let solutions: Option<Vec<Arc<_>>> =
            incumbents.map(|incumbent| Some(incumbent?.solution.clone())).collect();
        drop(state);
        let Some(solutions) = solutions.filter(|_| values != self.shown) else { return Ok(()) };
        self.shown = values;
        on_solution(&solutions.iter().map(Arc::as_ref).collect::<Vec<_>>())
    }

    pub(super) fn snapshot_if_due(&mut self, shared: &SharedState<'_, P>) -> Result<()> {
        let Some(left) = self.interval.checked_sub(self.last_snapshot.elapsed()) else {
            return self.snapshot(shared);
        };
        if !self.is_waiting && left <= LONGEST_WAIT.min(self.interval / 4) {
            self.is_waiting = true;
            shared.copy_requests.fetch_add(1, Relaxed);
        }
        Ok(())
    }

    pub(super) fn snapshot(&mut self, shared: &SharedState<'_, P>) -> Result<()> {
        self.show_solutions(shared)?;
        let Some(on_snapshot) = &mut self.on_snapshot else { return Ok(()) };
        take(shared)?.map_or(Ok(()), on_snapshot)?;
        (self.last_snapshot, self.is_waiting) = (Instant::now(), false);
        Ok(())
    }
}

/// None if the search has failed, as it may then have lost nodes.
fn take<P: Problem>(shared: &SharedState<'_, P>) -> Result<Option<Snapshot>> {
    let state = shared.lock();
    if state.failure.is_some() {
        return Ok(None);
    }
    let (mut parts, mut nodes) = (Vec::new(), Vec::new());
    for (index, part) in state.parts.iter().enumerate() {
        let best = part.incumbent.as_ref();
        let solution =
            best.map(|best| shared.codec.pack_solution(index, &best.solution)).transpose()?;
        parts.push(PackedPart { granularity: part.grid.0, value: part.value(), solution });
        for node in part.open.iter() {
            nodes.push(shared.pack(node)?);
        }
    }
    for (assignment, published) in state.assignments.iter().zip(&shared.published) {
        // What the worker has proven of its nodes since it copied them holds for the copies too.
        let proven = published.bound.load();
        let raised =
            |copy: &OpenNode<_>| OpenNode { bound: copy.bound.max(proven), ..copy.clone() };
        nodes.extend(assignment.copies.iter().map(raised));
    }
    Ok(Some(Snapshot { offset: shared.offset, parts, nodes, bounded: shared.nodes() }))
}
