//! The rounds of the relaxation: separation, descent and pricing.

use super::column::Column;
use super::cuts::BANK;
use super::descent::Descent;
use super::separation::Separation;
use super::state::Relaxation;
use super::working_set::renew;

/// Costs are clipped to this many typical ones in the descent, which has single precision.
const MAX_COST: f64 = 1e4;
/// The sweeps of a round, which then take about as long as its separation and its pricing.
const SWEEPS: usize = 15;
/// The most columns that join a block's working set in a round.
const ENTRIES: usize = 8;
/// All arcs are priced, and the bound is raised, once in this many rounds.
const PRICING_INTERVAL: usize = 4;
/// A cut is dropped if its multiplier is no more than this for two rounds.
const IDLE_MULTIPLIER: f32 = 2e-4;
/// The mean shortfall of flow below which a point has few violated cuts left.
const NEARLY_FEASIBLE: f32 = 0.02;

impl Relaxation {
    /// One round. Trees that weigh `cutoff` or more may be lost. A round that is stopped leaves
    /// the state fit to go on from.
    pub(in super::super) fn advance(&mut self, cutoff: f64, should_stop: &dyn Fn() -> bool) {
        if self.rounds == 0 && self.price_all(cutoff, should_stop).is_none() {
            return;
        }
        let entries = if self.rounds == 0 { 2 * ENTRIES } else { ENTRIES };
        self.columns.iter_mut().for_each(|block| renew(block, entries, self.unit));
        if self.rounds > 0 {
            self.separate(should_stop);
        }
        if should_stop() {
            return;
        }
        self.descend(should_stop);
        self.rounds += 1;
        if self.rounds.is_multiple_of(PRICING_INTERVAL) || self.price_known() >= cutoff {
            self.price_all(cutoff, should_stop);
        }
    }

    /// Drops the idle cuts, and adds violated ones.
    fn separate(&mut self, should_stop: &dyn Fn() -> bool) {
        let Self { graph, cuts, multipliers, means, idle_rounds, .. } = self;
        cuts.retain(|slot| {
            let is_idle = means[slot].max(multipliers[slot]) <= IDLE_MULTIPLIER;
            idle_rounds[slot] = if is_idle { idle_rounds[slot] + 1 } else { 0 };
            idle_rounds[slot] <= 1
        });
        // Once few sets are violated with waiting, every other round looks for all.
        let may_wait = self.shortfall > NEARLY_FEASIBLE || self.rounds.is_multiple_of(2);
        let mut separation = Separation::new(graph, &self.columns, self.unit, may_wait);
        let mut shortfall = 0.0;
        for &vertex in graph.terminals.iter().take_while(|_| !should_stop()) {
            shortfall += separation.separate(vertex, |set| {
                if let Some(slot) = cuts.add(vertex, set) {
                    let slots = BANK * cuts.bank_count();
                    multipliers.resize(slots, 0.0);
                    means.resize(slots, 0.0);
                    idle_rounds.resize(slots, 0);
                    (multipliers[slot], means[slot], idle_rounds[slot]) = (0.0, 0.0, 0);
                }
            });
        }
        self.shortfall = shortfall / graph.size as f32;
        self.work += separation.work() + 10 * cuts.index() as u64;
    }

    fn descend(&mut self, should_stop: &dyn Fn() -> bool) {
        let mut bonuses = vec![0.0; self.graph.copies()];
        for column in self.columns[..self.graph.size].iter().flatten() {
            bonuses[column.ends[1] as usize] += self.bias * column.mean;
        }
        let cost = |block: usize, column: &Column| {
            let cost = match block < self.graph.size {
                true => self.graph.costs[column.number as usize],
                false => self.centres[column.number as usize].cost,
            };
            (cost / self.unit).min(MAX_COST) as f32 - bonuses[column.ends[1] as usize]
        };
        let duals = (&self.cuts, &self.multipliers[..]);
        let mut descent = Descent::new(&self.columns, cost, duals, &self.degrees);
        // The first point must catch up with the ascent's duals before it may move them.
        let sweeps = if self.rounds == 0 { (2 * SWEEPS, SWEEPS) } else { (SWEEPS, 0) };
        self.means = descent.run(
            &mut self.columns,
            &mut self.multipliers,
            &mut self.degrees,
            sweeps,
            &mut self.random,
            should_stop,
        );
        self.work += descent.work;
    }
}
