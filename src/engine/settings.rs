//! How a search is run, whatever the problem.

use std::num::NonZero;
use std::time::Duration;

use super::{Cancel, Order};
use crate::{Error, Result};

/// More threads than this is surely a slip, and could exhaust the system.
const MAX_THREADS: usize = 4096;

/// Limits and search options. Start from the default, and set the fields that you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// Stop after this much wall-clock time.
    pub time_limit: Option<Duration>,
    /// Stop after bounding these many nodes.
    pub node_limit: Option<u64>,
    /// Stop once the relative gap is at most this. With 0, go on to a proof.
    pub gap: f64,
    /// Stop when the process holds these many bytes. Near it, the search goes depth first.
    pub memory_limit: Option<u64>,
    /// The number of workers. None means one for each core.
    pub threads: Option<usize>,
    /// The seed of every random choice.
    pub seed: u64,
    /// Give the same tree and solution on every run with this seed and number of threads, at the
    /// price of some waiting. One thread does so anyway.
    pub deterministic: bool,
    /// Which open node is next.
    pub node_order: Order,
    /// Keep a clone of this to stop the search from another thread.
    pub cancel: Cancel,
}

impl Settings {
    /// Checks that every field is in range.
    pub fn validate(&self) -> Result<()> {
        if !(self.gap >= 0.0 && self.gap.is_finite()) {
            return Err(Error::Invalid(format!("the gap must be 0 or more, not {}", self.gap)));
        }
        match self.threads {
            Some(threads) if !(1..=MAX_THREADS).contains(&threads) => Err(Error::Invalid(format!(
                "the number of threads must be from 1 to {MAX_THREADS}, not {threads}"
            ))),
            _ => Ok(()),
        }
    }

    /// The number of workers that a search will have.
    pub fn thread_count(&self) -> usize {
        self.threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, NonZero::get))
    }
}
