//! A set cover as a problem for the engine.
//!
//! A node gets a dual bound, loses columns by reduced-cost fixing, and is reduced again. If it is
//! still open it gets cuts, and then is [branched](super::branching) on.

use std::cmp::Ordering::Less;

use super::dual::CoverDual;
use super::instance::Cover;
use super::separation::separate;
use crate::Result;
use crate::engine::{Bound, Bounder, Context, Problem};
use crate::solve::ThreadPool;

/// The most rounds of dual updates at the root ...
pub(super) const ROOT_ROUNDS: usize = 40;
/// ... and at a node, which starts from its parent's multipliers.
const NODE_ROUNDS: usize = 8;
/// Once this part of the columns is ruled out, reducing the rest pays for itself.
const WORTH_REDUCING: f64 = 0.3;
/// A node has one round of cuts. One that comes with none, as from a checkpoint, has these many.
const FIRST_SEPARATIONS: usize = 6;
/// With longer columns than this, cuts are dense, ...
const SPARSE_COLUMN: usize = 20;
/// ... and only sought where the LP leaves this much of the budget. Below it a few nodes do.
const SLACK_FOR_DENSE_CUTS: f64 = 0.8;

/// The search for a smallest cover of at most `budget` columns. Any of `enough` columns ends it.
pub(super) struct Covering<'a> {
    pub(super) cover: &'a Cover,
    pub(super) budget: usize,
    pub(super) enough: usize,
    pub(super) has_cuts: bool,
}

impl Problem for Covering<'_> {
    type Node = Cover;
    /// The columns' names. None is the start, and is worth one more than the budget.
    type Solution = Option<Vec<u32>>;

    fn root(&self) -> Cover {
        self.cover.clone()
    }

    fn evaluate(&self, names: &Self::Solution) -> Result<f64, String> {
        let Some(names) = names else { return Ok(self.budget as f64 + 1.0) };
        let mut is_covered = vec![false; self.cover.row_count()];
        for name in names {
            let column =
                self.cover.column_names.binary_search(name).map_err(|_| "no such column")?;
            self.cover.columns.get(column).iter().for_each(|&row| is_covered[row as usize] = true);
        }
        match is_covered.contains(&false) {
            true => Err("a row is not covered".into()),
            false => Ok(names.len().max(self.enough) as f64),
        }
    }

    fn trivial_bound(&self) -> f64 {
        self.enough as f64
    }

    fn granularity(&self) -> Option<f64> {
        Some(1.0)
    }
}

impl Bounder<Covering<'_>> for CoverDual {
    fn bound(
        &mut self,
        cover: &mut Cover,
        context: &mut Context<'_, Covering<'_>>,
    ) -> Result<Bound> {
        let most_rounds = if context.depth() == 0 { ROOT_ROUNDS } else { NODE_ROUNDS };
        let mut separations = if cover.cuts.is_empty() { FIRST_SEPARATIONS } else { 1 };
        let (mut rounds_left, mut bound) = (most_rounds, 0.0_f64);
        'reduce: loop {
            if !cover.reduce(&ThreadPool::new(1), &mut || context.should_stop()) {
                return Ok(Bound::Closed);
            }
            if cover.row_count() == 0 {
                context.offer(Some(cover.chosen.clone()));
                return Ok(Bound::Closed);
            }
            let chosen = cover.chosen.len();
            let Some(budget @ 1..) = (context.cutoff() as usize).checked_sub(chosen) else {
                return Ok(Bound::Closed);
            };
            self.start(cover, budget);
            while !context.should_stop() {
                rounds_left = rounds_left.saturating_sub(1);
                let dual_bound = self.round(cover, budget);
                context.spend(std::mem::take(&mut self.work));
                bound = bound.max(chosen as f64 + dual_bound.bound);
                if bound >= context.cutoff() {
                    return Ok(Bound::AtLeast(bound));
                }
                let is_kept = |load: &f64| load.partial_cmp(&dual_bound.least_load) != Some(Less);
                let keeps: Vec<bool> = self.loads().iter().map(is_kept).collect();
                let dropped = keeps.iter().filter(|&&keeps| !keeps).count();
                if dropped as f64 > WORTH_REDUCING * keeps.len() as f64 {
                    cover.retain_columns(&keeps);
                    continue 'reduce;
                }
                if rounds_left > 0 && !dual_bound.has_converged(budget) {
                    continue;
                }
                let is_worth_cutting = cover.columns.size() < SPARSE_COLUMN * cover.columns.len()
                    || budget as f64 - dual_bound.estimate > SLACK_FOR_DENSE_CUTS;
                let is_cut = context.problem().has_cuts
                    && separations > 0
                    && is_worth_cutting
                    && separate(cover) > 0;
                cover.retain_columns(&keeps);
                self.load(cover, budget);
                if !is_cut {
                    break;
                }
                (separations, rounds_left) = (separations - 1, NODE_ROUNDS);
            }
            return Ok(if cover.columns.len() == 0 {
                Bound::Closed
            } else {
                Bound::AtLeast(bound)
            });
        }
    }

    fn name(&self) -> &'static str {
        "row-prices"
    }
}
