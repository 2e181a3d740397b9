//! The plug-in that looks for solutions, and when it is given a turn.

use super::context::Turns;
use super::{Context, Problem, Role, short_name};
use crate::Result;

/// Builds or improves solutions, and [offers](Context::offer) them.
///
/// It is called once before the root is bounded, then for its share of the times that the bounder
/// has a [guide](Context::guide), and again and again by a worker that has no node. So a call
/// should be short, and it may go on from where the last one ended.
pub trait Heuristic<P: Problem> {
    /// Searches for a while. What the numbers in `guide` mean is up to the bounder: the LP bounder
    /// gives one value a column.
    fn search(&mut self, guide: Option<&[f64]>, context: &mut Context<'_, P>) -> Result<()>;

    /// How much [work](Context::spend) it may do, as a fraction of the worker's work on
    /// nodes.
    fn share(&self) -> f64 {
        0.1
    }

    /// Its name in the statistics.
    fn name(&self) -> &'static str {
        short_name::<Self>()
    }
}

/// A worker's heuristics. Turns are given by counted work and never by the clock, so that a run
/// can be repeated.
pub(super) struct Schedule<'a, P> {
    entries: Vec<Entry<'a, P>>,
    pub(super) node_work: u64,
}

struct Entry<'a, P> {
    heuristic: Box<dyn Heuristic<P> + 'a>,
    work: u64,
}

impl<'a, P: Problem> Schedule<'a, P> {
    pub(super) fn new() -> Self {
        Self { entries: Vec::new(), node_work: 0 }
    }

    pub(super) fn add(&mut self, heuristic: impl Heuristic<P> + 'a) {
        self.entries.push(Entry { heuristic: Box::new(heuristic), work: 0 });
    }

    pub(super) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Gives every heuristic a turn that does not count against its share.
    pub(super) fn run_all(
        &mut self,
        guide: Option<&[f64]>,
        context: &mut Context<'_, P>,
    ) -> Result<()> {
        self.entries.iter_mut().try_for_each(|entry| entry.run(guide, context).map(drop))
    }
}

impl<P: Problem> Turns<P> for Schedule<'_, P> {
    fn run_due(
        &mut self,
        guide: &[f64],
        unbooked: u64,
        context: &mut Context<'_, P>,
    ) -> Result<()> {
        let node_work = self.node_work.saturating_add(unbooked) as f64;
        for entry in &mut self.entries {
            let allowance = entry.heuristic.share() * node_work - entry.work as f64;
            if allowance >= 0.0 {
                context.local.allowance = allowance as u64;
                let work = entry.run(Some(guide), context)?;
                entry.work = entry.work.saturating_add(work);
            }
        }
        Ok(())
    }
}

impl<P: Problem> Entry<'_, P> {
    /// Returns the work that counts against its share. A success counts half.
    fn run(&mut self, guide: Option<&[f64]>, context: &mut Context<'_, P>) -> Result<u64> {
        if context.should_stop() {
            return Ok(0);
        }
        let improvements_before = context.local.improvements;
        let work_before = std::mem::take(&mut context.local.work);
        context.measure(Role::Heuristic, self.heuristic.name(), |context| {
            self.heuristic.search(guide, context)?;
            Ok(context.local.improvements - improvements_before)
        })?;
        context.local.allowance = 0;
        let work = std::mem::replace(&mut context.local.work, work_before).max(1);
        Ok(if context.local.improvements > improvements_before { work / 2 } else { work })
    }
}
