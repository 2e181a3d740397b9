//! A set cover as a problem for the engine.
//!
//! A node gets a dual bound, loses columns by reduced-cost fixing, and is reduced again. It is
//! branched on a pair of rows, after Ryan and Foster (1981): either one column covers both, or no
//! column that does is used. Both children are set covers again, and unlike a branching on one of
//! many similar columns, both gain.

use std::cmp::Ordering::Less;

use super::dual::CoverDual;
use super::instance::Cover;
use super::sets::Sets;
use crate::Result;
use crate::engine::{Bound, Bounder, BranchingRule, Children, Context, Problem};
use crate::solve::ThreadPool;

/// The most rounds of dual updates at the root, which starts from no multipliers.
pub(super) const ROOT_ROUNDS: usize = 60;
/// ... and at a node, which starts from its parent's.
const NODE_ROUNDS: usize = 12;
/// Once this part of the columns is ruled out, reducing the rest pays for itself.
const WORTH_REDUCING: f64 = 0.2;
/// The values are not exact, and below this they count as none.
const NEGLIGIBLE: f64 = 1e-3;

/// The search for a smallest cover of at most `budget` columns. Any of `enough` columns ends it.
pub(super) struct Covering<'a> {
    pub(super) cover: &'a Cover,
    pub(super) budget: usize,
    pub(super) enough: usize,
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
        let mut rounds_left = if context.depth() == 0 { ROOT_ROUNDS } else { NODE_ROUNDS };
        let mut bound = 0.0_f64;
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
            self.load(cover, budget);
            while rounds_left > 0 && !context.should_stop() {
                rounds_left -= 1;
                let dual_bound = self.round(cover, budget);
                context.spend(10 * cover.columns.size() as u64);
                bound = bound.max(chosen as f64 + dual_bound.bound);
                if bound >= context.cutoff() {
                    return Ok(Bound::AtLeast(bound));
                }
                if dual_bound.has_converged(budget) {
                    rounds_left = 0;
                }
                let keeps: Vec<bool> = self
                    .loads()
                    .iter()
                    .map(|&load| load.partial_cmp(&dual_bound.least_load) != Some(Less))
                    .collect();
                let dropped = keeps.iter().filter(|&&keeps| !keeps).count();
                if dropped as f64 > WORTH_REDUCING * keeps.len() as f64 {
                    cover.retain_columns(&keeps);
                    rounds_left = rounds_left.max(1);
                    continue 'reduce;
                }
                if rounds_left == 0 && dropped > 0 {
                    cover.retain_columns(&keeps);
                }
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

pub(super) struct RyanFoster;

impl BranchingRule<Covering<'_>, CoverDual> for RyanFoster {
    fn branch(
        &mut self,
        cover: &Cover,
        _: &mut CoverDual,
        children: &mut Children<Cover>,
        _: &mut Context<'_, Covering<'_>>,
    ) -> Result<()> {
        let (mut with, mut without) = (cover.clone(), cover.clone());
        let keeps: Vec<bool> = if let Some((a, b)) = undecided_pair(cover) {
            let has_both =
                |rows: &[u32]| rows.binary_search(&a).is_ok() && rows.binary_search(&b).is_ok();
            with.columns = Sets::new(cover.row_count());
            for rows in cover.columns.iter() {
                let has_both = has_both(rows);
                with.columns
                    .push(rows.iter().copied().filter(|&row| has_both || (row != a && row != b)));
            }
            cover.columns.iter().map(|rows| !has_both(rows)).collect()
        } else {
            let columns = 0..cover.columns.len();
            let best = columns.clone().max_by(|&a, &b| cover.values[a].total_cmp(&cover.values[b]));
            with.choose(best.as_slice());
            columns.map(|column| Some(column) != best).collect()
        };
        without.retain_columns(&keeps);
        children.push(with);
        children.push(without);
        Ok(())
    }

    fn name(&self) -> &'static str {
        "row-pair"
    }
}

/// Two rows with large multipliers that the relaxation covers together about half of the time.
fn undecided_pair(cover: &Cover) -> Option<(u32, u32)> {
    let mut support = Sets::new(cover.row_count());
    let mut values = Vec::new();
    for (rows, &value) in
        cover.columns.iter().zip(&cover.values).filter(|(_, value)| **value > NEGLIGIBLE)
    {
        support.push(rows.iter().copied().filter(|&row| cover.multipliers[row as usize] > 0.0));
        values.push(value);
    }
    let rows = support.transposed();
    let mut together = vec![0.0; cover.row_count()];
    let (mut best, mut best_score) = (None, 0.0);
    for (a, columns) in rows.iter().enumerate() {
        let later =
            |&column: &u32| support.get(column as usize).iter().filter(move |&&b| b as usize > a);
        for column in columns {
            later(column).for_each(|&b| together[b as usize] += values[*column as usize]);
        }
        let own: f64 = columns.iter().map(|&column| values[column as usize]).sum();
        for &b in columns.iter().flat_map(later) {
            let joint = std::mem::take(&mut together[b as usize]);
            // Some column has `a` alone, so that both children are smaller than the node.
            if joint > 0.0 && joint < own.min(1.0) - NEGLIGIBLE {
                let score = joint
                    * (1.0 - joint)
                    * (cover.multipliers[a] * cover.multipliers[b as usize]).sqrt();
                if score > best_score {
                    (best, best_score) = (Some((a as u32, b)), score);
                }
            }
        }
    }
    best
}
