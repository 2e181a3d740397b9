//! A plug-in's view of the search.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

use super::objective::Grid;
use super::shared::SharedState;
use super::state::Incumbent;
use super::{Limits, Problem, Role, Statistics, Stop};
use crate::{Error, Result};

/// What a worker keeps from one call of a plug-in to the next.
pub(super) struct WorkerState<P: Problem> {
    pub(super) worker: usize,
    pub(super) statistics: Statistics,
    /// Work spent and not yet booked.
    pub(super) work: u64,
    /// What is left of the running heuristic's share.
    pub(super) allowance: u64,
    pub(super) improvements: u64,
    /// A solution that waits for the end of a deterministic round.
    pub(super) held_back: Option<Incumbent<P::Solution>>,
    random: Xoshiro256PlusPlus,
    running: &'static str,
    /// Time that the running plug-in has spent in others.
    nested: Duration,
}

impl<P: Problem> WorkerState<P> {
    pub(super) fn new(worker: usize, seed: u64) -> Self {
        Self {
            worker,
            statistics: Statistics::default(),
            work: 0,
            allowance: 0,
            improvements: 0,
            held_back: None,
            random: Xoshiro256PlusPlus::seed_from_u64(seed ^ (worker as u64).rotate_right(16)),
            running: "start",
            nested: Duration::ZERO,
        }
    }
}

/// Hides a schedule's lifetime from [`Context`].
pub(super) trait Turns<P: Problem> {
    /// Runs the heuristics that are within their share, given `unbooked` more work on nodes.
    fn run_due(&mut self, guide: &[f64], unbooked: u64, context: &mut Context<'_, P>)
    -> Result<()>;
}

/// Where in the search a plug-in is called.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) part: usize,
    pub(super) grid: Grid,
    pub(super) depth: u32,
    /// What is proven of the current node.
    pub(super) bound: f64,
    /// The least bound of the worker's other nodes.
    pub(super) other_bound: f64,
    /// For a worker without a node: the shared `news` when it was sent off.
    pub(super) idle_since: Option<u64>,
}

/// What a plug-in may see and do. In a problem of several parts, all of it is about the part that
/// the plug-in was made for.
pub struct Context<'c, P: Problem> {
    pub(super) shared: &'c SharedState<'c, P>,
    pub(super) local: &'c mut WorkerState<P>,
    pub(super) heuristics: Option<&'c mut (dyn Turns<P> + 'c)>,
    pub(super) place: Place,
}

impl<'c, P: Problem> Context<'c, P> {
    /// The problem.
    pub fn problem(&self) -> &'c P {
        &self.shared.problems[self.place.part]
    }

    /// The depth of the current node: 0 at the root.
    pub fn depth(&self) -> u32 {
        self.place.depth
    }

    /// What is proven of the current node.
    pub(crate) fn bound(&self) -> f64 {
        self.place.bound
    }

    /// The value of the best solution, or infinity.
    pub fn incumbent_value(&self) -> f64 {
        let best = self.shared.values[self.place.part].load();
        self.local.held_back.as_ref().map_or(best, |own| own.value.min(best))
    }

    /// The best solution.
    pub fn incumbent(&self) -> Option<Arc<P::Solution>> {
        match &self.local.held_back {
            Some(own) => Some(own.solution.clone()),
            None => {
                Some(self.shared.lock().parts[self.place.part].incumbent.as_ref()?.solution.clone())
            }
        }
    }

    /// Whatever has a bound of this or more holds no better solution, and may be thrown away.
    pub fn cutoff(&self) -> f64 {
        self.place.grid.cutoff(self.incumbent_value())
    }

    /// Whether to return at once: a limit is reached, the current node can be pruned, or there is
    /// a node for a worker that had none. It costs a few nanoseconds.
    pub fn should_stop(&self) -> bool {
        self.shared.interrupt.is_cancelled()
            || self.place.bound >= self.cutoff()
            || self.place.idle_since.is_some_and(|news| news != self.shared.news.load(Relaxed))
    }

    /// Checks a solution with [`Problem::evaluate`], and makes it the incumbent if it is better.
    /// Returns its value, or None if it fails the check or violates one of the caller's lazy rows.
    pub fn offer(&mut self, solution: P::Solution) -> Option<f64> {
        let source = self.local.running;
        let value = match self.problem().evaluate(&solution) {
            Ok(value) => value,
            Err(fault) => {
                log::warn!("{source} offered a wrong solution: {fault}");
                self.count_rejection();
                return None;
            }
        };
        if let Err(error) = check_value(value, self.place.grid) {
            self.shared.fail(error);
            return None;
        }
        if value < self.incumbent_value() {
            if !self.is_admitted(&solution) {
                return None;
            }
            self.local.improvements += 1;
            let incumbent = Incumbent { solution: Arc::new(solution), value, source };
            if self.shared.in_rounds {
                self.local.held_back = Some(incumbent);
            } else {
                let mut state = self.shared.lock();
                self.shared.improve(&mut state, self.place.part, incumbent);
                self.shared.check_gap(&mut state);
            }
        }
        Some(value)
    }

    fn is_admitted(&mut self, solution: &P::Solution) -> bool {
        let Some(screen) = self.shared.screen else { return true };
        let start = Instant::now();
        let verdict = screen.admits(self.problem(), solution, &mut self.local.statistics);
        self.local.nested += start.elapsed();
        verdict.map_err(|error| self.shared.fail(error)).unwrap_or(false)
    }

    /// Counts a proposal that was no solution.
    pub(crate) fn count_rejection(&mut self) {
        self.local.statistics.rejected_solutions += 1;
    }

    /// What the reported objective has beyond the sum of the parts.
    pub(crate) fn offset(&self) -> f64 {
        self.shared.offset
    }

    /// Reports a proven bound for the current node before the bounder is done with it, so that a
    /// long root shows progress. Only a bounder or a branching rule may call this.
    pub fn raise_bound(&mut self, bound: f64) {
        if bound > self.place.bound {
            self.place.bound = bound;
            self.publish_bound();
        }
    }

    pub(super) fn publish_bound(&self) {
        let Place { bound, other_bound, .. } = self.place;
        let held = bound.min(other_bound).min(self.incumbent_value());
        self.shared.published[self.local.worker].bound.store(held);
        if self.shared.settings.gap > 0.0 && !self.shared.in_rounds {
            self.shared.check_gap(&mut self.shared.lock());
        }
    }

    /// Hands a relaxation's values to the heuristics: to idle workers if there are any, and
    /// otherwise to those of this worker whose turn it is.
    pub fn guide(&mut self, values: &[f64]) -> Result<()> {
        let (shared, place) = (self.shared, self.place);
        let Some(heuristics) = self.heuristics.as_deref_mut() else { return Ok(()) };
        if !shared.in_rounds && shared.idle_workers.load(Relaxed) > 0 {
            shared.lock().parts[place.part].guide = Some(values.into());
            return Ok(());
        }
        let work = self.local.work;
        heuristics.run_due(
            values,
            work,
            &mut Context { shared, local: self.local, heuristics: None, place },
        )
    }

    /// Counts work done, in units of very roughly a nanosecond. The engine shares out effort by
    /// this count, which unlike the clock is the same in every run.
    pub fn spend(&mut self, work: u64) {
        self.local.work = self.local.work.saturating_add(work);
    }

    /// The work that the running node or heuristic has [spent](Self::spend) so far.
    pub(crate) fn work(&self) -> u64 {
        self.local.work
    }

    /// For a heuristic: the work that is left of its share, by which it may size its next attempt.
    pub fn allowance(&self) -> u64 {
        self.local.allowance
    }

    /// A new seed for a random generator, drawn from the seed in the settings.
    pub fn next_seed(&mut self) -> u64 {
        self.local.random.next_u64()
    }

    /// The limits for a search within this one, which then ends when this one does.
    pub fn limits(&self) -> Limits {
        self.shared.limits.clone().and(&self.shared.interrupt)
    }

    /// Ends the whole search because going on would pass the memory limit. The current node stays
    /// open.
    pub fn stop_for_memory(&self) {
        self.shared.stop(Stop::Memory);
    }

    /// Ends the whole search for this reason. The current node stays open.
    pub(crate) fn stop(&self, reason: Stop) {
        self.shared.stop(reason);
    }

    /// Books the plug-ins' calls in a search within this one, whose nodes are not counted.
    pub(crate) fn absorb(&mut self, inner: &Statistics) {
        self.local.nested += Duration::from_secs_f64(inner.plugins.iter().map(|p| p.seconds).sum());
        self.local.statistics.absorb(&Statistics { nodes: 0, ..inner.clone() });
    }

    /// Runs a plug-in, and books the call, its time and the effect that it returns.
    pub fn measure(
        &mut self,
        role: Role,
        name: &'static str,
        plugin: impl FnOnce(&mut Self) -> Result<u64>,
    ) -> Result<()> {
        let caller = std::mem::replace(&mut self.local.running, name);
        let nested_before = std::mem::take(&mut self.local.nested);
        let start = Instant::now();
        let effect = plugin(self)?;
        let elapsed = start.elapsed();
        let own = elapsed.saturating_sub(self.local.nested);
        self.local.statistics.record(role, name, own.as_secs_f64(), effect);
        (self.local.running, self.local.nested) = (caller, nested_before + elapsed);
        Ok(())
    }
}

/// A value off the problem's own grid would make rounded bounds false.
pub(super) fn check_value(value: f64, grid: Grid) -> Result<()> {
    if value.is_finite() && grid.holds(value) {
        return Ok(());
    }
    Err(Error::Plugin(format!(
        "a solution is worth {value}, which is no finite multiple of the problem's granularity"
    )))
}
