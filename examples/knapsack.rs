//! A knapsack on the bare engine: a problem, a bounder and a branching rule, with no graph or LP.
//!
//! Run it with `cargo run --release --example knapsack`.

use spanwright::engine::{Bound, Bounder, BranchingRule, Children, Context};
use spanwright::engine::{Outcome, Problem, Search, Toolkit};
use spanwright::{Result, Settings};

/// The engine minimises, so the objective is the value that is left behind.
pub(crate) struct Knapsack {
    /// Each is `(weight, value)`, with a positive weight.
    pub(crate) items: Vec<(u32, u32)>,
    pub(crate) capacity: u32,
}

/// Whether each of the first items is taken. A solution decides them all.
pub(crate) type Choices = Vec<bool>;

impl Knapsack {
    /// Puts the items with the most value for their weight first, as the bound needs.
    fn new(mut items: Vec<(u32, u32)>, capacity: u32) -> Self {
        let worth = |&(weight, value): &(u32, u32)| f64::from(value) / f64::from(weight);
        items.sort_by(|a, b| worth(b).total_cmp(&worth(a)));
        Self { items, capacity }
    }

    /// The weight taken and the value left by the choices so far.
    pub(crate) fn totals(&self, choices: &[bool]) -> (u32, u32) {
        let add = |(taken, left), (&(weight, value), &is_taken)| {
            if is_taken { (taken + weight, left) } else { (taken, left + value) }
        };
        self.items.iter().zip(choices).fold((0, 0), add)
    }

    fn solve(&self, settings: &Settings) -> Result<Outcome<Self>> {
        // Each worker makes a toolkit of its own.
        Search::new(self, settings).run(|_| Ok(Toolkit::new(Dantzig, NextItem)))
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
        if fits { Ok(left.into()) } else { Err("too heavy, or not all decided".into()) }
    }

    /// Values are whole, so the engine may round bounds up.
    fn granularity(&self) -> Option<f64> {
        Some(1.0)
    }
}

/// Fills the room with the best of the open items, and with a fraction of the first that is too big.
struct Dantzig;

impl Bounder<Knapsack> for Dantzig {
    fn bound(&mut self, node: &mut Choices, context: &mut Context<'_, Knapsack>) -> Result<Bound> {
        let problem = context.problem();
        let Some(mut room) = problem.capacity.checked_sub(problem.totals(node).0) else {
            return Ok(Bound::Closed);
        };
        let mut filled = node.clone();
        for &(weight, value) in &problem.items[node.len()..] {
            if weight > room {
                // Without the fraction it is a solution.
                filled.resize(problem.items.len(), false);
                let left = f64::from(problem.totals(&filled).1);
                context.offer(filled);
                let fraction = f64::from(room) / f64::from(weight);
                return Ok(Bound::AtLeast(left - fraction * f64::from(value)));
            }
            room -= weight;
            filled.push(true);
        }
        context.offer(filled);
        Ok(Bound::Closed)
    }
}

/// Takes the next item, or leaves it.
pub(crate) struct NextItem;

impl<B> BranchingRule<Knapsack, B> for NextItem {
    fn branch(
        &mut self,
        node: &Choices,
        _: &mut B,
        children: &mut Children<Choices>,
        _: &mut Context<'_, Knapsack>,
    ) -> Result<()> {
        for is_taken in [true, false] {
            children.push([&node[..], &[is_taken]].concat());
        }
        Ok(())
    }
}

fn main() -> Result<()> {
    let items = (1..=40).map(|item| (20 + item * 37 % 61, 30 + item * 53 % 67)).collect();
    let knapsack = Knapsack::new(items, 700);
    let outcome = knapsack.solve(&Settings::default())?;
    let choices = knapsack.items.iter().zip(outcome.solution().into_iter().flatten());
    let taken: Vec<_> = choices.filter_map(|(item, &is_taken)| is_taken.then_some(item)).collect();
    println!("{} after {} nodes: take {taken:?}", outcome.status, outcome.statistics.nodes);
    Ok(())
}

#[test]
fn dantzigs_bound_finds_the_best_of_all_subsets() {
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(0);
    for size in (0..=12).cycle().take(300) {
        let items = (0..size).map(|_| (random.random_range(1..30), random.random_range(0..40)));
        let knapsack = Knapsack::new(items.collect(), random.random_range(0..150));
        let subsets = (0..1 << size).map(|bits| (0..size).map(|i| bits >> i & 1 == 1).collect());
        let best = subsets.filter_map(|subset| knapsack.evaluate(&subset).ok()).reduce(f64::min);
        let outcome = knapsack.solve(&Settings::default()).unwrap();
        assert_eq!((outcome.status, outcome.objective), (spanwright::Status::Optimal, best));
    }
}
