//! A thread pool for the work outside a search tree.
//!
//! How work is cut up depends on its size and the number of threads alone, and results come in the
//! order of their jobs, so a run can be repeated.

use std::ops::Range;
use std::sync::OnceLock;

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

/// Waking a thread costs about a tenth as much as a look at these many entries.
const ENTRIES_PER_PIECE: usize = 200_000;

pub(crate) struct ThreadPool {
    threads: usize,
    /// Started when it is first needed, which on a small instance is never.
    pool: OnceLock<Option<rayon::ThreadPool>>,
}

impl ThreadPool {
    pub(crate) const fn new(threads: usize) -> Self {
        Self { threads, pool: OnceLock::new() }
    }

    pub(crate) fn threads(&self) -> usize {
        self.threads
    }

    /// How many threads a look at these many entries is worth.
    pub(crate) fn size_for(&self, entries: usize) -> usize {
        (entries / ENTRIES_PER_PIECE).clamp(1, self.threads)
    }

    /// Cuts `0..count` into one range for each thread that these many entries are worth.
    pub(crate) fn ranges(&self, count: usize, entries: usize) -> Vec<Range<usize>> {
        let pieces = self.size_for(entries).min(count.max(1));
        (0..pieces).map(|piece| piece * count / pieces..(piece + 1) * count / pieces).collect()
    }

    /// Does the jobs side by side, or in turn if no thread can be started.
    pub(crate) fn map<J: Send, R: Send>(
        &self,
        jobs: impl IntoIterator<Item = J>,
        work: impl Fn(J) -> R + Send + Sync,
    ) -> Vec<R> {
        let jobs: Vec<J> = jobs.into_iter().collect();
        match self.pool_for(jobs.len()) {
            Some(pool) => pool.install(|| jobs.into_par_iter().with_max_len(1).map(work).collect()),
            None => jobs.into_iter().map(work).collect(),
        }
    }

    /// Runs `work`, which maps these many jobs again and again, on a thread of the pool. The others
    /// then stay awake from one map to the next.
    pub(crate) fn enter<R: Send>(&self, jobs: usize, work: impl FnOnce() -> R + Send) -> R {
        match self.pool_for(jobs) {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }

    fn pool_for(&self, jobs: usize) -> Option<&rayon::ThreadPool> {
        let start = || ThreadPoolBuilder::new().num_threads(self.threads).build().ok();
        (jobs.min(self.threads) > 1).then(|| self.pool.get_or_init(start).as_ref()).flatten()
    }
}

/// Adds up, place by place, what the pieces of a job have summed.
pub(crate) fn summed(pieces: impl IntoIterator<Item = Vec<f64>>) -> Vec<f64> {
    let add = |mut sums: Vec<f64>, piece: Vec<f64>| {
        sums.iter_mut().zip(piece).for_each(|(sum, term)| *sum += term);
        sums
    };
    pieces.into_iter().reduce(add).unwrap_or_default()
}
