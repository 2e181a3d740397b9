//! The example's knapsack with a weak bound, so that small instances give real search trees.

#[expect(dead_code, reason = "the example's `main` is not called")]
#[path = "../../examples/knapsack.rs"]
mod example;

pub(crate) use example::{Choices, Knapsack, NextItem};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use spanwright::Result;
use spanwright::engine::{Bound, Bounder, Context, Heuristic, Outcome, Problem, Search, Toolkit};

impl Knapsack {
    pub(crate) fn random(seed: u64, size: usize) -> Self {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let items: Vec<_> =
            (0..size).map(|_| (random.random_range(1..30), random.random_range(0..40))).collect();
        Self { capacity: items.iter().map(|item| item.0).sum::<u32>() / 2, items }
    }

    /// By dynamic programming.
    pub(crate) fn optimum(&self) -> f64 {
        let mut best = vec![0; self.capacity as usize + 1];
        for &(weight, value) in &self.items {
            for room in (weight as usize..best.len()).rev() {
                best[room] = best[room].max(best[room - weight as usize] + value);
            }
        }
        f64::from(self.items.iter().map(|item| item.1).sum::<u32>() - best[best.len() - 1])
    }
}

pub(crate) struct LeftSoFar;

impl Bounder<Knapsack> for LeftSoFar {
    fn bound(&mut self, node: &mut Choices, context: &mut Context<'_, Knapsack>) -> Result<Bound> {
        let problem = context.problem();
        let (taken, left) = problem.totals(node);
        if taken > problem.capacity {
            return Ok(Bound::Closed);
        }
        if node.len() == problem.items.len() {
            context.offer(node.clone());
            return Ok(Bound::Closed);
        }
        context.guide(&[])?;
        Ok(Bound::AtLeast(left.into()))
    }
}

pub(crate) struct RandomFill;

impl Heuristic<Knapsack> for RandomFill {
    fn search(&mut self, _: Option<&[f64]>, context: &mut Context<'_, Knapsack>) -> Result<()> {
        let bits = context.next_seed();
        let choices: Choices =
            (0..context.problem().items.len()).map(|item| bits >> (item % 64) & 1 == 1).collect();
        if context.problem().evaluate(&choices).is_ok() {
            context.offer(choices);
        }
        Ok(())
    }
}

pub(crate) fn run(search: Search<'_, '_, Knapsack>) -> Outcome<Knapsack> {
    search.run(|_| Ok(Toolkit::new(LeftSoFar, NextItem).heuristic(RandomFill))).unwrap()
}
