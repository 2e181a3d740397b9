//! The thread that started the search: it watches the limits and calls the observers.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use crossbeam::channel::Receiver;

use super::board::Board;
use super::keeper::Keeper;
use super::{Event, Observer, Problem, Stop};
use crate::{Error, Result};

/// How often the limits are checked. Memory can grow by a few megabytes in this time.
const CHECK_INTERVAL: Duration = Duration::from_millis(10);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(50);
/// From this share of the memory limit on, the workers go depth first and the queue stops growing.
const LOW_MEMORY_SHARE: f64 = 0.8;

pub(super) struct Monitor<'m, 'o, P: Problem> {
    pub(super) board: &'m Board<'m, P>,
    pub(super) observers: Vec<&'o mut dyn Observer>,
    pub(super) keeper: Keeper<'o, P>,
    /// When the search has used its budget.
    pub(super) budget_ends: Option<Instant>,
}

impl<'o, P: Problem> Monitor<'_, 'o, P> {
    /// Returns when `workers` workers have ended.
    pub(super) fn watch(&mut self, events: &Receiver<Option<Event>>, mut workers: usize) {
        let mut next_check = Instant::now();
        let mut next_progress = next_check + PROGRESS_INTERVAL;
        self.keep(Keeper::show_solutions);
        while workers > 0 {
            match events.recv_deadline(next_check) {
                Ok(Some(event)) => {
                    self.tell(&event);
                    if matches!(event, Event::Incumbent { .. }) {
                        self.keep(Keeper::show_solutions);
                    }
                }
                Ok(None) => workers -= 1,
                Err(_) => {}
            }
            let now = Instant::now();
            if now >= next_check {
                self.check_limits();
                self.keep(Keeper::snapshot_if_due);
                let left = self.board.limits.time_left().filter(|left| !left.is_zero());
                next_check = now + left.map_or(CHECK_INTERVAL, |left| left.min(CHECK_INTERVAL));
            }
            if now >= next_progress {
                self.tell_progress();
                next_progress = Instant::now() + PROGRESS_INTERVAL;
            }
        }
        self.tell_progress();
        self.keep(Keeper::snapshot);
    }

    fn keep(&mut self, step: fn(&mut Keeper<'o, P>, &Board<'_, P>) -> Result<()>) {
        if let Err(error) = guarded(|| step(&mut self.keeper, self.board)) {
            self.keeper = Keeper::new();
            self.board.fail(error);
        }
    }

    pub(super) fn check_limits(&self) {
        let board = self.board;
        if let Some(reason) = board.limits.reached() {
            board.stop(reason);
        }
        if self.budget_ends.is_some_and(|end| Instant::now() >= end) && board.nodes() > 0 {
            board.is_winding_down.store(true, Relaxed);
        }
        board.is_memory_low.store(board.limits.memory_share(0) >= LOW_MEMORY_SHARE, Relaxed);
    }

    fn tell_progress(&mut self) {
        if !self.observers.is_empty() {
            let progress = self.board.progress(&self.board.lock());
            self.tell(&Event::Progress(progress));
        }
    }

    fn tell(&mut self, event: &Event) {
        let is_node = matches!(event, Event::Node { .. });
        let outcome = guarded(|| {
            for observer in &mut self.observers {
                if (!is_node || observer.wants_nodes()) && observer.observe(event).is_break() {
                    self.board.stop(Stop::Cancelled);
                }
            }
            Ok(())
        });
        if let Err(error) = outcome {
            self.observers.clear();
            self.board.fail(error);
        }
    }
}

/// Turns a panic into an error. Nothing that the panic may have left half done is used again.
pub(super) fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let owned = payload.downcast_ref::<String>().map(String::as_str);
        let message = owned.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Err(Error::Plugin(format!("it panicked: {message}")))
    })
}
