//! The limits, the statistics and the observer, for work on the caller's thread.

use std::time::Duration;

use super::{Run, Solution, finite};
use crate::Stop;
use crate::engine::{Event, Fate, Progress, Role};

/// Asking for the memory in use takes microseconds, so the limits are checked no more often.
const CHECK_INTERVAL: Duration = Duration::from_millis(1);
/// As in a search of the engine.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(50);

impl<S: Solution> Run<'_, S> {
    pub(crate) fn seconds(&self) -> f64 {
        self.limits.elapsed().as_secs_f64()
    }

    /// Whether the run is to end. It costs a look at the clock. Long work calls it often, which
    /// also keeps the observer and the checkpoints up to date.
    pub(crate) fn should_stop(&mut self) -> bool {
        let now = self.limits.elapsed();
        if now >= self.next_check {
            self.next_check = now + CHECK_INTERVAL;
            self.check_limits();
        }
        if now >= self.last_progress + PROGRESS_INTERVAL {
            self.last_progress = now;
            self.save_if_due();
            self.tell(&Event::Progress(self.progress()));
        }
        self.stopped_by.is_some()
    }

    pub(super) fn check_limits(&mut self) {
        self.stopped_by = self.stopped_by.or_else(|| self.limits.reached());
    }

    /// Stops the run unless these many more bytes fit within the memory limit.
    pub(crate) fn has_room_for(&mut self, bytes: usize) -> bool {
        if !self.limits.has_room_for(bytes as u64) {
            self.stop(Stop::Memory);
        }
        self.stopped_by.is_none()
    }

    /// What is left of the node limit.
    pub(crate) fn nodes_left(&self) -> u64 {
        self.settings.node_limit.unwrap_or(u64::MAX).saturating_sub(self.statistics.nodes)
    }

    /// Runs a step, and books its time and the effect that `effect` sees in its result.
    pub(crate) fn measure<T>(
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

    /// Counts a root that was bounded outside a tree as a node, with the run's bound.
    pub(crate) fn count_root(&mut self, fate: Fate) {
        let (seconds, id, bound) = (self.seconds(), self.next_node_id, self.bound());
        self.statistics.nodes += 1;
        self.next_node_id += 1;
        if self.wants_nodes() {
            self.tell(&Event::Node { seconds, id, parent: None, part: 0, depth: 0, bound, fate });
        }
    }

    /// Tells the observer of a solution's value, if it is the least so far.
    pub(crate) fn announce(&mut self, objective: f64, source: &'static str) {
        if objective < self.announced {
            self.announced = objective;
            let seconds = self.seconds();
            log::debug!("{seconds:.3} s: a solution worth {objective}, from {source}");
            self.tell(&Event::Incumbent { seconds, objective, source });
        }
    }

    pub(super) fn progress(&self) -> Progress {
        Progress {
            seconds: self.seconds(),
            nodes: self.statistics.nodes,
            open_nodes: 0,
            objective: finite(self.objective().min(self.announced)),
            bound: finite(self.bound().min(self.announced)),
        }
    }

    pub(super) fn wants_nodes(&self) -> bool {
        self.hooks.observer.as_ref().is_some_and(|observer| observer.wants_nodes())
    }

    pub(super) fn tell(&mut self, event: &Event) {
        let mut is_cancelled = false;
        self.call_hook(|hooks| {
            is_cancelled = hooks.observer.as_mut().is_some_and(|own| own.observe(event).is_break());
        });
        if is_cancelled {
            self.stop(Stop::Cancelled);
        }
    }
}
