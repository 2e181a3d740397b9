//! Heuristics that work in a node's own LP, and so know every lazy row that has been found: diving,
//! and rounding with propagation (Berthold, "Primal heuristics for mixed integer programs", 2006).

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::bounder::LpBounder;
use super::cut_loop::CutLoop;
use super::debug_solution::DebugSolution;
use super::integrality::is_fractional;
use super::node::LpNode;
use super::problem::LpProblem;
use super::propagation::Propagator;
use super::relaxation::Relaxation;
use super::safe_bound::BoundChange;
use crate::Result;
use crate::engine::Context;

/// A dive's choice of a column is disturbed by up to this much, so that dives differ.
const NOISE: f64 = 0.1;
/// What reading one term costs in propagation, in units of work.
const WORK_PER_TERM: u64 = 10;

impl<'a, P: LpProblem> LpBounder<'a, P> {
    /// Rounds one fractional column after another and solves the LP again, until its point is a
    /// solution or the work has reached `allowance`. A rounding that leaves no better solution is
    /// turned the other way. With a `target`, columns move towards that, and else upwards.
    pub(crate) fn dive(
        &mut self,
        node: &LpNode,
        target: Option<&[f64]>,
        allowance: u64,
        context: &mut Context<'_, P>,
    ) -> Result<()> {
        let (limit, problem) = (self.work().saturating_add(allowance), self.problem);
        let mut random = Xoshiro256PlusPlus::seed_from_u64(context.next_seed());
        self.excursion(node, context, |lp, context| {
            while lp.relaxation.work < limit {
                let Some([first, second]) = next_rounding(lp.relaxation, target, &mut random)
                else {
                    offer_point(problem, lp.relaxation, context);
                    break;
                };
                if !lp.solve_within(&[first], node, context)?
                    && !lp.solve_within(&[second], node, context)?
                {
                    break;
                }
            }
            Ok(())
        })
    }

    /// Fixes every integer column near its value, with propagation through the LP's rows after
    /// each. An LP then sets the continuous columns.
    pub(crate) fn round(&mut self, node: &LpNode, context: &mut Context<'_, P>) -> Result<()> {
        let Some(relaxation) = &mut self.relaxation else { return Ok(()) };
        let (fixings, terms) = rounded(relaxation, &|| context.should_stop());
        relaxation.work += WORK_PER_TERM * terms;
        let (Some(fixings), problem) = (fixings, self.problem) else { return Ok(()) };
        self.excursion(node, context, |lp, context| {
            if lp.solve_within(&fixings, node, context)? {
                offer_point(problem, lp.relaxation, context);
            }
            Ok(())
        })
    }

    /// Lets `walk` change the LP of the node that was bounded last, and then brings that back.
    fn excursion(
        &mut self,
        node: &LpNode,
        context: &mut Context<'_, P>,
        walk: impl FnOnce(&mut CutLoop<'_, 'a>, &mut Context<'_, P>) -> Result<()>,
    ) -> Result<()> {
        let (Some(relaxation), Some(start)) = (&mut self.relaxation, &self.warm_start) else {
            return Ok(());
        };
        let unchecked = DebugSolution::default();
        let mut lp = CutLoop::new(relaxation, &mut self.separators, &unchecked, self.effort.tree)
            .plugins(self.plugins.as_ref())
            .rounds(self.effort.rounds);
        walk(&mut lp, context)?;
        relaxation.enter(node.bound_changes())?;
        relaxation.restore(start)?;
        relaxation.solve(u32::MAX, context)?;
        relaxation.values.clone_from(&self.values);
        Ok(())
    }
}

fn offer_point<P: LpProblem>(problem: &P, lp: &Relaxation<'_>, context: &mut Context<'_, P>) {
    if let Some(solution) = problem.decode(&lp.rounded_point()) {
        context.offer(solution);
    }
}

/// The two ranges of the fractional column that has least far to go, the preferred one first.
fn next_rounding(
    lp: &Relaxation<'_>,
    target: Option<&[f64]>,
    random: &mut Xoshiro256PlusPlus,
) -> Option<[BoundChange; 2]> {
    let columns = lp.model.columns.iter().zip(&lp.values).enumerate();
    let fractional = columns.filter(|(_, (own, value))| own.is_integer && is_fractional(**value));
    let scored = fractional.map(|(column, (_, &value))| {
        let goal = target.map_or(value.ceil(), |target| target[column]);
        // Clearing a column decides less than setting one, so it comes last.
        let penalty = if goal < value { 1.0 } else { 0.0 };
        ((goal - value).abs() + penalty + NOISE * random.random::<f64>(), column, goal > value)
    });
    let (_, column, goes_up) = scored.min_by(|a, b| a.0.total_cmp(&b.0))?;
    let (lower, upper) = (lp.domain.lower[column], lp.domain.upper[column]);
    let below = lp.values[column].floor().min(upper - 1.0).max(lower);
    let [down, up] =
        [(column as u32, lower, below), (column as u32, upper.min(below + 1.0), upper)];
    Some(if goes_up { [up, down] } else { [down, up] })
}

/// A value for each integer column, if propagation finds no conflict, and the terms that it read.
/// Columns with a value come first, the nearest to a whole one before the others. Those at their
/// lower bound follow by falling reduced cost, so that the cheap ones are left to be forced.
fn rounded(lp: &Relaxation<'_>, should_stop: &dyn Fn() -> bool) -> (Option<Vec<BoundChange>>, u64) {
    let (columns, domain) = (&lp.model.columns, &lp.domain);
    let is_open = |&c: &usize| columns[c].is_integer && domain.lower[c] < domain.upper[c];
    let open: Vec<usize> = (0..columns.len()).filter(is_open).collect();
    let rank = |column: usize| match lp.values[column] {
        value if value > domain.lower[column] => (0, (value - 1e-6).ceil() - value),
        _ => (1, -lp.safe_bound.reduced_cost(column)),
    };
    let mut order: Vec<_> = open.iter().map(|&column| (rank(column), column)).collect();
    order.sort_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut propagator = Propagator::new(columns, lp.rows(), domain.clone());
    let is_consistent = propagator.propagate()
        && order.into_iter().all(|(_, column)| {
            let (lower, upper) = (propagator.domain.lower[column], propagator.domain.upper[column]);
            let nearest = lp.values[column].round().clamp(lower, upper);
            let goes_up = nearest == lower || nearest < upper && lp.values[column] > nearest;
            let other = nearest + if goes_up { 1.0 } else { -1.0 };
            lower == upper
                || !should_stop()
                    && (propagator.try_value(column, nearest)
                        || propagator.try_value(column, other))
        });
    let values = &propagator.domain.lower;
    let fixings = open.into_iter().map(|c| (c as u32, values[c], values[c])).collect();
    (is_consistent.then_some(fixings), propagator.work)
}
