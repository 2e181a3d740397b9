//! The bounder: it maximises the Lagrangian function by the paper's two algorithms. The root has
//! its dual ascent and then subgradient steps; other nodes take a few steps from their parent's
//! best.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

use super::super::kernel::Kernel;
use super::dual::{Dual, Evaluation};
use super::node::{Decisions, LagrangianProblem};
use crate::Result;
use crate::engine::{Bound, Bounder, Context};

/// The paper's line search: the fraction of the slope that a step must realise, the factor by which
/// a failed step shrinks, and the least step, here relative to the vertex's penalty.
const SUFFICIENT_ASCENT: f64 = 0.1;
const STEP_REDUCTION: f64 = 0.05;
const LEAST_STEP: f64 = 0.02;
/// Subgradient steps at the root (the paper's number), and at other nodes.
const ROOT_STEPS: usize = 1000;
const NODE_STEPS: usize = 40;
/// The step factor is halved each time that this part of the steps brings no better bound.
const STALL_DIVISOR: usize = 10;

pub(in super::super) struct LagrangianBounder<'k> {
    kernel: &'k Kernel,
    /// The node that was bounded last, and its best evaluation.
    pub(super) last: Option<(Dual<'k>, Evaluation)>,
}

impl<'k> LagrangianBounder<'k> {
    pub(super) fn new(kernel: &'k Kernel) -> Self {
        Self { kernel, last: None }
    }
}

impl Bounder<LagrangianProblem> for LagrangianBounder<'_> {
    fn bound(
        &mut self,
        node: &mut Decisions,
        context: &mut Context<'_, LagrangianProblem>,
    ) -> Result<Bound> {
        let Some(mut dual) = Dual::new(self.kernel, node) else { return Ok(Bound::Closed) };
        let (start, steps) = match node.multipliers.take() {
            Some(inherited) => (evaluate(&mut dual, inherited.to_vec(), context), NODE_STEPS),
            None => (dual_ascent(&mut dual, context), ROOT_STEPS),
        };
        if start.tree.iter().all(|&edge| dual.is_chosen[edge].is_some()) {
            context.offer(start.tree);
            return Ok(Bound::Closed);
        }
        let best = subgradient(&mut dual, start, steps, context);
        context.guide(
            &self.kernel.membership(&best.tree).into_iter().map(f64::from).collect::<Vec<_>>(),
        )?;
        let bound = best.bound;
        node.multipliers = Some(best.multipliers.as_slice().into());
        self.last = Some((dual, best));
        Ok(Bound::AtLeast(bound))
    }

    fn name(&self) -> &'static str {
        "lagrangian"
    }
}

/// Each evaluation gives a bound, and a tree that may be the best so far.
fn evaluate(
    dual: &mut Dual,
    multipliers: Vec<f64>,
    context: &mut Context<'_, LagrangianProblem>,
) -> Evaluation {
    let at = dual.evaluate(multipliers);
    context.spend(dual.work());
    if dual.kernel.value(&at.tree, &at.degrees) < context.cutoff() {
        context.offer(at.tree.clone());
    }
    context.raise_bound(at.bound);
    at
}

/// The paper's Algorithm 4.1: move one multiplier at a time, raises before cuts, while any helps.
fn dual_ascent(dual: &mut Dual, context: &mut Context<'_, LagrangianProblem>) -> Evaluation {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(context.next_seed());
    let mut current = evaluate(dual, vec![0.0; dual.upper_bounds.len()], context);
    let mut vertices: Vec<usize> = dual.kernel.paying().map(|(vertex, _)| vertex).collect();
    loop {
        let before = current.bound;
        vertices.shuffle(&mut random);
        for direction in [1.0, -1.0] {
            for &vertex in &vertices {
                if dual.subgradient_at(&current, vertex) * direction > 0.0 && !context.should_stop()
                {
                    current = line_search(dual, &current, vertex, context).unwrap_or(current);
                }
            }
        }
        if current.bound <= before {
            return current;
        }
    }
}

/// The paper's Algorithm 4.2. None is its null step.
fn line_search(
    dual: &mut Dual,
    from: &Evaluation,
    vertex: usize,
    context: &mut Context<'_, LagrangianProblem>,
) -> Option<Evaluation> {
    let (slope, penalty) = (dual.subgradient_at(from, vertex), dual.kernel.penalties[vertex]);
    let (multiplier, scale) = (from.multipliers[vertex], penalty.fixed_charge + penalty.unit_cost);
    let mut step =
        if slope > 0.0 { (dual.upper_bounds[vertex] - multiplier).min(scale) } else { -multiplier };
    while step.abs() > LEAST_STEP * scale {
        let mut multipliers = from.multipliers.clone();
        multipliers[vertex] += step;
        let trial = evaluate(dual, multipliers, context);
        if trial.bound > from.bound + SUFFICIENT_ASCENT * step * slope {
            return Some(trial);
        }
        step *= STEP_REDUCTION;
    }
    None
}

/// The paper's Algorithm 3.1, with a step factor that shrinks. Returns the best evaluation.
fn subgradient(
    dual: &mut Dual,
    start: Evaluation,
    steps: usize,
    context: &mut Context<'_, LagrangianProblem>,
) -> Evaluation {
    let (mut best, mut current) = (start.clone(), start);
    let (mut factor, mut failures) = (1.0, 0);
    for _ in 0..steps {
        let slopes: Vec<f64> = (0..dual.upper_bounds.len())
            .map(|vertex| dual.subgradient_at(&current, vertex))
            .collect();
        let length: f64 = slopes.iter().map(|slope| slope * slope).sum();
        if length == 0.0 || context.should_stop() {
            break;
        }
        let step = factor * (context.incumbent_value() - current.bound) / length;
        let moved = current
            .multipliers
            .iter()
            .zip(slopes)
            .map(|(multiplier, slope)| multiplier + step * slope);
        current = evaluate(dual, moved.collect(), context);
        failures += 1;
        if current.bound > best.bound {
            (best, failures) = (current.clone(), 0);
        } else if failures >= steps / STALL_DIVISOR {
            (factor, failures) = (factor / 2.0, 0);
        }
    }
    best
}
