//! Time, memory and cancellation: the limits that hold outside the search too.

use std::time::{Duration, Instant};

use super::{Cancel, Settings};
use crate::choice::choice;

choice! {
    /// Why a run ended without a proof.
    pub enum Stop: "reason" {
        /// The time limit.
        Time = "time-limit",
        /// The node limit.
        Nodes = "node-limit",
        /// The gap that was asked for was reached.
        Gap = "gap",
        /// The memory limit.
        Memory = "memory-limit",
        /// [`Cancel::cancel`], Ctrl-C, or an observer.
        Cancelled = "cancelled",
        /// An LP of a [`Milp`](crate::milp::Milp) could not be solved well enough for a proof.
        Numerics = "numerical-trouble",
    }
}

/// The limits of a run, with its clock started. Work that comes before a search checks them
/// itself, and then hands them to [`Search::limits`](super::Search::limits).
#[derive(Clone, Debug)]
pub struct Limits {
    started: Instant,
    time: Option<Duration>,
    memory: Option<u64>,
    cancels: Vec<Cancel>,
}

impl Limits {
    /// Starts the clock.
    pub fn start(settings: &Settings) -> Self {
        Self {
            started: Instant::now(),
            time: settings.time_limit,
            memory: settings.memory_limit,
            cancels: vec![settings.cancel.clone()],
        }
    }

    /// The time since the start.
    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// The limit that has been reached, if any. With a memory limit this asks the operating
    /// system, so call it between steps of some size.
    pub fn reached(&self) -> Option<Stop> {
        if self.cancels.iter().any(Cancel::is_cancelled) {
            Some(Stop::Cancelled)
        } else if self.time_left() == Some(Duration::ZERO) {
            Some(Stop::Time)
        } else {
            (self.memory_share(0) >= 1.0).then_some(Stop::Memory)
        }
    }

    /// Whether the process can take these many more bytes and stay within the memory limit.
    pub fn has_room_for(&self, bytes: u64) -> bool {
        self.memory_share(bytes) < 1.0
    }

    pub(super) fn time_left(&self) -> Option<Duration> {
        self.time.map(|limit| limit.saturating_sub(self.elapsed()))
    }

    /// The share of the memory limit that would be in use with `more` bytes.
    pub(super) fn memory_share(&self, more: u64) -> f64 {
        self.memory.map_or(0.0, |limit| {
            let resident = memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem);
            (resident as f64 + more as f64) / limit.max(1) as f64
        })
    }

    pub(super) fn and(mut self, cancel: &Cancel) -> Self {
        self.cancels.push(cancel.clone());
        self
    }
}
