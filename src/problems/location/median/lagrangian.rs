//! The bounder of the Lagrangian branch-and-bound: batches of multiplier steps, each followed by
//! reduced-cost fixing, until the bound tails off.

use super::dual::LagrangianDual;
use super::kernel::Kernel;
use super::primal::{PrimalHeuristic, Start};
use super::relaxed::{Decisions, MedianSearch};
use super::split::SplitHistory;
use super::table::{BYTES_PER_ENTRY, Table};
use crate::Result;
use crate::engine::{Bound, Bounder, Context};
use crate::solve::ThreadPool;

/// A node is split when its bound is within this part of the gap that the estimate leaves ...
const CONVERGED: f64 = 0.4;
/// ... after at least these many batches, before which the estimate says little ...
const MIN_BATCHES: usize = 2;
/// ... or after these many, as a bound may creep up for ever.
const MAX_BATCHES: usize = 20;
/// On a table of more entries than this, the limits are checked within a batch too.
pub(super) const LONG_BATCH_ENTRIES: usize = 1_000_000;
/// Closing sites costs a pass over the lists, which pays once they are this part of the free ones.
pub(super) const WORTH_CLOSING: f64 = 0.1;

pub(super) struct LagrangianBounder<'k> {
    kernel: &'k Kernel,
    /// The kernel, with the node's decisions made.
    pub(super) table: Table,
    pub(super) dual: LagrangianDual,
    pub(super) history: SplitHistory,
    primal: PrimalHeuristic,
}

impl<'k> LagrangianBounder<'k> {
    pub(super) fn new(kernel: &'k Kernel) -> Self {
        let dual = LagrangianDual::new(&kernel.groups);
        Self {
            kernel,
            table: Table::default(),
            dual,
            history: SplitHistory::default(),
            primal: PrimalHeuristic::default(),
        }
    }

    /// Returns false if the node has no solution.
    fn enter(&mut self, node: &Decisions) -> bool {
        self.table.copy(&self.kernel.table);
        for &(client, limit) in &node.limits {
            let list = &mut self.table.lists[client as usize];
            if list.fallback >= limit {
                list.cut_at(limit);
                list.fallback = self.kernel.prohibitive;
            }
        }
        self.table.decide(node.sites.iter().copied())
    }
}

impl Bounder<MedianSearch<'_>> for LagrangianBounder<'_> {
    fn bound(
        &mut self,
        node: &mut Decisions,
        context: &mut Context<'_, MedianSearch<'_>>,
    ) -> Result<Bound> {
        let more = self.kernel.table.size().saturating_sub(self.table.size());
        if !context.limits().has_room_for((BYTES_PER_ENTRY * more) as u64) {
            context.stop_for_memory();
            return Ok(Bound::AtLeast(0.0));
        }
        if !self.enter(node) {
            return Ok(Bound::Closed);
        }
        let (origin, work) = (node.origin.take(), self.dual.work);
        let bound = self.raise(node, context)?;
        context.spend(self.dual.work - work);
        if let Some((split, before)) = origin {
            let after = if let Bound::AtLeast(after) = bound { after } else { f64::INFINITY };
            self.history.learn(split, (after - before) / (context.cutoff() - before));
        }
        Ok(bound)
    }

    fn name(&self) -> &'static str {
        "lagrangian"
    }
}

impl LagrangianBounder<'_> {
    /// Raises the bound of the node that was entered, and decides sites as it goes.
    fn raise(
        &mut self,
        node: &mut Decisions,
        context: &mut Context<'_, MedianSearch<'_>>,
    ) -> Result<Bound> {
        let (Self { kernel, table, dual, primal, .. }, problem) = (self, context.problem());
        let (start, pool) = (node.start.take(), &ThreadPool::new(1));
        let (limits, is_long) = (context.limits(), table.size() > LONG_BATCH_ENTRIES);
        if !table.is_decided() {
            dual.iterate.clone_from(start.as_deref().unwrap_or(&kernel.iterate));
            dual.refresh(table, pool);
        }
        let (mut batches, mut bound) = (0, f64::MIN);
        while !table.is_decided() {
            let cutoff = context.cutoff();
            let should_stop = || is_long && limits.reached().is_some();
            dual.ascend(table, pool, should_stop);
            bound = bound.max(dual.bound);
            context.raise_bound(bound);
            if context.should_stop() {
                return Ok(Bound::AtLeast(bound));
            }
            batches += 1;
            let decisions = dual.fixings(table, cutoff).decisions;
            if table.value(dual.chosen()) < cutoff {
                problem.offer(table, dual.chosen(), context);
            }
            let has_stalled = batches >= MIN_BATCHES
                && (dual.estimate - dual.bound).abs() < CONVERGED * (cutoff - dual.estimate);
            let is_last = has_stalled || batches >= MAX_BATCHES;
            if is_last || decisions.len() as f64 > WORTH_CLOSING * table.free.len() as f64 {
                node.sites.extend(&decisions);
                table.decide(decisions);
                if table.is_decided() {
                    break;
                }
                if is_last {
                    if primal.is_due(dual.work) {
                        let start = Start::guided(table, dual, pool);
                        primal.search(start, &kernel.table, pool, context)?;
                    }
                    return Ok(Bound::AtLeast(bound));
                }
                dual.refresh(table, pool);
            }
        }
        problem.offer_rest(table, context);
        Ok(Bound::Closed)
    }
}
