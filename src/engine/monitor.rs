//! The thread that started the search: it watches the limits and calls the observers.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use crossbeam::channel::Receiver;

use super::shared::SharedState;
use super::snapshot_writer::SnapshotWriter;
use super::{Event, Observer, Problem, Stop};
use crate::{Error, Result};

/// How often the limits are checked. Memory can grow by a few megabytes in this time.
const CHECK_INTERVAL: Duration = Duration::from_millis(10);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(50);
/// From this share of the memory limit on, the workers go depth first and the queue stops growing.
const LOW_MEMORY_SHARE: f64 = 0.8;

pub(super) struct Monitor<'m, 'o, P: Problem> {
    pub(super) shared: &'m SharedState<'m, P>,
    pub(super) observers: Vec<&'o mut dyn Observer>,
    pub(super) writer: SnapshotWriter<'o, P>,
    /// When the search has used its budget.
    pub(super) budget_ends: Option<Instant>,
}

impl<'o, P: Problem> Monitor<'_, 'o, P> {
    /// Returns when `workers` workers have ended.
    pub(super) fn watch(&mut self, events: &Receiver<Option<Event>>, mut workers: usize) {
        let mut next_check = Instant::now();
        let mut next_progress = next_check + PROGRESS_INTERVAL;
        self.keep(SnapshotWriter::show_solutions);
        while workers > 0 {
            match events.recv_deadline(next_check) {
                Ok(Some(event)) => {
                    self.tell(&event);
                    if matches!(event, Event::Incumbent { .. }) {
                        self.keep(SnapshotWriter::show_solutions);
                    }
                }
                Ok(None) => workers -= 1,
                Err(_) => {}
            }
            let now = Instant::now();
            if now >= next_check {
                self.check_limits();
                self.keep(SnapshotWriter::snapshot_if_due);
                let left = self.shared.limits.time_left().filter(|left| !left.is_zero());
                next_check = now + left.map_or(CHECK_INTERVAL, |left| left.min(CHECK_INTERVAL));
            }
            if now >= next_progress {
                self.tell_progress();
                next_progress = Instant::now() + PROGRESS_INTERVAL;
            }
        }
        self.tell_progress();
        self.keep(SnapshotWriter::snapshot);
    }

    fn keep(&mut self, step: fn(&mut SnapshotWriter<'o, P>, &SharedState<'_, P>) -> Result<()>) {
        if let Err(error) = guarded(|| step(&mut self.writer, self.shared)) {
            self.writer = SnapshotWriter::new();
            self.shared.fail(error);
        }
    }

    pub(super) fn check_limits(&self) {
        let shared = self.shared;
        if let Some(reason) = shared.limits.reached() {
            shared.stop(reason);
        }
        if self.budget_ends.is_some_and(|end| Instant::now() >= end) && shared.nodes() > 0 {
            shared.is_winding_down.store(true, Relaxed);
        }
        shared.is_memory_low.store(shared.limits.memory_share(0) >= LOW_MEMORY_SHARE, Relaxed);
    }

    fn tell_progress(&mut self) {
        if !self.observers.is_empty() {
            let progress = self.shared.progress(&self.shared.lock());
            self.tell(&Event::Progress(progress));
        }
    }

    fn tell(&mut self, event: &Event) {
        let is_node = matches!(event, Event::Node { .. });
        let outcome = guarded(|| {
            for observer in &mut self.observers {
                if (!is_node || observer.wants_nodes()) && observer.observe(event).is_break() {
                    self.shared.stop(Stop::Cancelled);
                }
            }
            Ok(())
        });
        if let Err(error) = outcome {
            self.observers.clear();
            self.shared.fail(error);
        }
    }
}

/// Turns a panic into an error. Nothing that the panic may have left half done is used again.
pub(crate) fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let owned = payload.downcast_ref::<String>().map(String::as_str);
        let message = owned.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Err(Error::Plugin(format!("it panicked: {message}")))
    })
}
