//! Lagrangian branch-and-bound: rounds of dual updates, each followed by reduced-cost fixing, and
//! then a branching on a site.
//!
//! A node ends only by its bound or with every column decided, so the search is also right for a
//! matrix that values some solutions too low.

use std::sync::Arc;

use ordered_float::OrderedFloat;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

use super::dual::{CoverageDual, DualBound, Iterate};
use super::program::{MaximalCover, Node};
use super::residual::Residual;
use super::swaps::SwapSearch;
use crate::Result;
use crate::engine::{Bound, Bounder, BranchingRule, Children, Context, Role};

/// How long a node's dual is improved.
struct Effort {
    /// A typical row's penalty over its demand. More moves the multipliers faster, and less the values.
    penalty: f64,
    min_rounds: usize,
    max_rounds: usize,
    /// The rounds end once the bound is within this many times the gap that the estimate leaves.
    converged: f64,
    /// With more facilities than this, a branching gains less, so that limit falls in proportion.
    few_facilities: f64,
}

/// For a node that starts from no multipliers, as the root does.
const COLD: Effort =
    Effort { penalty: 1.0, min_rounds: 5, max_rounds: 300, converged: 0.4, few_facilities: 20.0 };
/// A branching moves the values far and the multipliers little.
const WARM: Effort = Effort {
    penalty: 0.2,
    min_rounds: 1,
    max_rounds: 20,
    converged: 1.2,
    few_facilities: f64::INFINITY,
};
/// Once this part of the columns is fixed, a smaller matrix pays for itself.
const WORTH_REDUCING: f64 = 0.35;
/// The local search gets one unit of work for these many of the dual.
const DUAL_WORK_PER_SWAP: u64 = 5;
/// What a node needs for each entry of its matrix: the columns as they grow, and the rows.
const BYTES_PER_ENTRY: u64 = 12;

#[derive(Default)]
pub(super) struct LagrangianBounder {
    dual_work: u64,
    swap_work: u64,
    /// The most entries for which there has been room.
    entries: usize,
}

impl Bounder<MaximalCover<'_>> for LagrangianBounder {
    fn bound(
        &mut self,
        node: &mut Node,
        context: &mut Context<'_, MaximalCover<'_>>,
    ) -> Result<Bound> {
        let (problem, work) = (context.problem(), self.dual_work + self.swap_work);
        let columns = &problem.incidence.columns;
        let entries = node.free.iter().map(|&column| columns.get(column as usize).len()).sum();
        if entries > self.entries {
            if !context.limits().has_room_for(BYTES_PER_ENTRY * entries as u64) {
                context.stop_for_memory();
                return Ok(Bound::AtLeast(0.0));
            }
            self.entries = entries;
        }
        let bound = self.raise(node, context)?;
        context.spend(self.dual_work + self.swap_work - work);
        Ok(bound)
    }

    fn name(&self) -> &'static str {
        "lagrangian"
    }
}

impl LagrangianBounder {
    fn raise(
        &mut self,
        node: &mut Node,
        context: &mut Context<'_, MaximalCover<'_>>,
    ) -> Result<Bound> {
        let (problem, random) =
            (context.problem(), &mut Xoshiro256PlusPlus::seed_from_u64(context.next_seed()));
        let (incidence, effort) =
            (problem.incidence, if node.iterate.is_some() { WARM } else { COLD });
        let (mut bound, mut rounds, mut has_converged) = (0.0_f64, 0, false);
        loop {
            let Some(p) = problem.budget().checked_sub(node.open.len()) else {
                return Ok(Bound::Closed);
            };
            if p == 0 || node.free.len() <= p {
                offer_last(node, p, context);
                return Ok(Bound::Closed);
            }
            if has_converged || context.should_stop() {
                return Ok(Bound::AtLeast(bound));
            }
            let residual =
                Residual::new(incidence, &node.open, &node.free, context.incumbent_value());
            let size = (incidence.demands.len(), incidence.sites.len());
            let iterate =
                node.iterate.get_or_insert_with(|| Arc::new(Iterate::first(&residual, size, p)));
            let mut dual = CoverageDual::new(&residual, (&node.free, p), iterate, effort.penalty);
            let dual_bound = loop {
                let dual_bound = dual.round(random, || context.should_stop());
                self.dual_work += std::mem::take(&mut dual.work);
                rounds += 1;
                bound = bound.max(dual_bound.bound);
                context.raise_bound(bound);
                if !context.should_stop() && DUAL_WORK_PER_SWAP * self.swap_work < self.dual_work {
                    self.improve((node, p), &residual, &dual.values, random, context)?;
                }
                if context.should_stop() {
                    return Ok(Bound::AtLeast(bound));
                }
                has_converged = effort.is_spent(rounds, p, &dual_bound, context.cutoff());
                let fixed = dual_bound.fixings(context.cutoff()).flatten().count();
                if has_converged || fixed as f64 > WORTH_REDUCING * node.free.len() as f64 {
                    break dual_bound;
                }
            };
            node.iterate.iter_mut().for_each(|own| dual.store(&node.free, Arc::make_mut(own)));
            let free = std::mem::take(&mut node.free);
            for (column, fixing) in free.into_iter().zip(dual_bound.fixings(context.cutoff())) {
                match fixing {
                    Some(true) => node.open.push(column),
                    Some(false) => {}
                    None => node.free.push(column),
                }
            }
        }
    }

    /// Looks for a solution of the node, with `p` more columns, near the relaxation's values.
    fn improve(
        &mut self,
        (node, p): (&Node, usize),
        residual: &Residual,
        values: &[f64],
        random: &mut Xoshiro256PlusPlus,
        context: &mut Context<'_, MaximalCover<'_>>,
    ) -> Result<()> {
        context.measure(Role::Heuristic, "swaps", |context| {
            let (mut search, before) = (SwapSearch::new(residual), context.incumbent_value());
            let (places, missed) = search.run(p, values, random, || context.should_stop());
            self.swap_work += search.work;
            if missed < before {
                let added = places.into_iter().map(|place| node.free[place as usize]);
                context.offer(context.problem().solution(added.chain(node.open.iter().copied())));
            }
            Ok((context.incumbent_value() < before).into())
        })
    }
}

impl Effort {
    fn is_spent(&self, rounds: usize, p: usize, dual_bound: &DualBound, cutoff: f64) -> bool {
        let DualBound { bound, estimate, .. } = dual_bound;
        let tolerance = self.converged * (self.few_facilities / p as f64).min(1.0);
        let has_converged = (estimate - bound).abs() < tolerance * (cutoff - estimate);
        rounds >= self.max_rounds || (rounds >= self.min_rounds && has_converged)
    }
}

/// Offers the best solution of a node that may open `p` more columns, which is none or all.
fn offer_last(node: &Node, p: usize, context: &mut Context<'_, MaximalCover<'_>>) {
    let (problem, incumbent) = (context.problem(), context.incumbent_value());
    let open: Vec<u32> = node.open.iter().chain(node.free.iter().take(p)).copied().collect();
    if Residual::new(problem.incidence, &open, &[], incumbent).missed < incumbent {
        context.offer(problem.solution(open));
    }
}

/// Branches on the site with the largest `y (1 - y) w³`, where `w` is the demand that it covers and
/// no open site does. Opening a large site changes the most, and few others can stand in for it.
pub(super) struct LargeSite;

/// Added to `1 - y`, so that the sites in use come first even if all values are whole.
const TIE_BREAK: f64 = 1e-3;

impl BranchingRule<MaximalCover<'_>, LagrangianBounder> for LargeSite {
    fn branch(
        &mut self,
        node: &Node,
        _: &mut LagrangianBounder,
        children: &mut Children<Node>,
        context: &mut Context<'_, MaximalCover<'_>>,
    ) -> Result<()> {
        let value =
            |column: u32| node.iterate.as_ref().map_or(0.0, |own| own.values[column as usize]);
        let mut candidates: Vec<u32> =
            node.free.iter().copied().filter(|&at| value(at) > 0.0).collect();
        if candidates.is_empty() {
            candidates.clone_from(&node.free);
        }
        let incidence = context.problem().incidence;
        let residual = Residual::new(incidence, &node.open, &candidates, context.incumbent_value());
        let score = |&(column, demand): &(u32, f64)| {
            (value(column) * (1.0 - value(column) + TIE_BREAK)).cbrt() * demand
        };
        let candidates = candidates.into_iter().zip(residual.covered_demands());
        let Some((column, _)) = candidates.max_by_key(|own| OrderedFloat(score(own))) else {
            return Ok(());
        };
        let mut without = node.clone();
        without.free.retain(|&other| other != column);
        let mut with = without.clone();
        with.open.push(column);
        children.push(with);
        children.push(without);
        Ok(())
    }

    fn name(&self) -> &'static str {
        "large-site"
    }
}
