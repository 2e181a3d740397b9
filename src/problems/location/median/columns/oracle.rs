//! What column generation asks of the distances.

use super::tiles::{Blocks, ExactTile, Lanes};
use crate::engine::Limits;
use crate::solve::ThreadPool;

/// Each thread gets these many jobs, so that all end at about the same time.
const JOBS_PER_THREAD: usize = 8;

/// How closely profits are to be bounded from above.
#[derive(Clone, Copy)]
pub(super) struct Accuracy {
    /// A bound below this will do ...
    pub(super) level: f64,
    /// ... and so will one that is off by about this much.
    pub(super) tolerance: f64,
}

/// Sites are always given in the oracle's own order of the vertices. Work is counted in about
/// nanoseconds, and a call that returns None has reached a limit.
pub(super) trait Oracle: Sync {
    fn blocks(&self) -> &Blocks;

    /// Sets for each client the cost below which the next calls are to know it.
    fn set_limits(&mut self, costs: &[Lanes<f64>]);

    /// Shows, site by site, the tiles in which some client pays less than its limit. It gives
    /// up if `show` returns false.
    fn columns(
        &self,
        sites: &[u32],
        limits: &Limits,
        show: &mut dyn FnMut(u32, &[ExactTile]) -> bool,
    ) -> Option<u64>;

    /// Adds for each site a bound on its profit, with the limits as multipliers. It holds up to the
    /// rounding error of a sum over the clients.
    fn profits(
        &self,
        sites: &[u32],
        accuracy: Accuracy,
        limits: &Limits,
        profits: &mut Vec<f64>,
    ) -> Option<u64>;
}

/// Gathers what `work` gives for the sites, part by part on all threads, and sums its work.
pub(super) fn in_parts<T: Send>(
    sites: &[u32],
    pool: &ThreadPool,
    work: impl Fn(&[u32], &mut Vec<T>) -> Option<u64> + Sync,
) -> Option<(Vec<T>, u64)> {
    let jobs = if pool.threads() > 1 { JOBS_PER_THREAD * pool.threads() } else { 1 };
    let parts =
        pool.map(sites.chunks(sites.len().div_ceil(jobs).next_multiple_of(32).max(1)), |part| {
            let mut results = Vec::with_capacity(part.len());
            work(part, &mut results).map(|work| (results, work))
        });
    let (mut all, mut sum) = (Vec::with_capacity(sites.len()), 0);
    for part in parts {
        let (results, work) = part?;
        all.extend(results);
        sum += work;
    }
    Some((all, sum))
}
