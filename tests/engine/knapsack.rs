//! A knapsack with a weak bound, so that small instances give real search trees.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use spanwright::Result;
use spanwright::engine::{
    Bound, Bounder, BranchingRule, Children, Context, Heuristic, Outcome, Problem, Search, Toolkit,
};

/// Minimises the value that is left behind. Items are `(weight, value)`.
pub(crate) struct Knapsack {
    items: Vec<(u32, u32)>,
    capacity: u32,
}

/// Whether each of the first items is taken.
pub(crate) type Choices = Vec<bool>;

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

    /// The weight taken and the value left by the choices so far.
    fn totals(&self, choices: &[bool]) -> (u32, u32) {
        let add = |(taken, left), (&(weight, value), &is_taken)| {
            if is_taken { (taken + weight, left) } else { (taken, left + value) }
        };
        self.items.iter().zip(choices).fold((0, 0), add)
    }
}

impl Problem for Knapsack {
    type Node = Choices;
    type Solution = Choices;

    fn root(&self) -> Choices {
        Vec::new()
    }

    fn evaluate(&self, choices: &Choices) -> Result<f64, String> {
        let (taken, left) = self.totals(choices);
        let fits = taken <= self.capacity && choices.len() == self.items.len();
        if fits { Ok(left.into()) } else { Err("too heavy".into()) }
    }

    fn granularity(&self) -> Option<f64> {
        Some(1.0)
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

pub(crate) struct NextItem;

impl<B> BranchingRule<Knapsack, B> for NextItem {
    fn branch(
        &mut self,
        node: &Choices,
        _: &mut B,
        children: &mut Children<Choices>,
        _: &mut Context<'_, Knapsack>,
    ) -> Result<()> {
        [true, false]
            .into_iter()
            .for_each(|is_taken| children.push([&node[..], &[is_taken]].concat()));
        Ok(())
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
