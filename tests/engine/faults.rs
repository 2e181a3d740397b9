//! A plug-in that misbehaves gives an error: no hang, and no false proof.

use std::ops::ControlFlow;

use spanwright::engine::{
    Bound, Bounder, BranchingRule, Children, Context, Event, Heuristic, NodeOrder, Search,
    Standing, Toolkit,
};
use spanwright::{Error, Result};

use crate::knapsack::{Choices, Knapsack, LeftSoFar, NextItem, RandomFill};
use crate::on_threads;

/// Stands in for any plug-in. It behaves until the search is well under way.
struct Faulty(fn());

impl Faulty {
    fn strike(&self, depth: usize) {
        if depth == 9 {
            (self.0)();
        }
    }
}

impl Bounder<Knapsack> for Faulty {
    fn bound(&mut self, node: &mut Choices, context: &mut Context<'_, Knapsack>) -> Result<Bound> {
        self.strike(node.len());
        LeftSoFar.bound(node, context)
    }
}

impl BranchingRule<Knapsack, LeftSoFar> for Faulty {
    fn branch(
        &mut self,
        node: &Choices,
        bounder: &mut LeftSoFar,
        children: &mut Children<Choices>,
        context: &mut Context<'_, Knapsack>,
    ) -> Result<()> {
        self.strike(node.len());
        if node.len() == 9 { Ok(()) } else { NextItem.branch(node, bounder, children, context) }
    }
}

impl Heuristic<Knapsack> for Faulty {
    fn search(&mut self, _: Option<&[f64]>, _: &mut Context<'_, Knapsack>) -> Result<()> {
        self.strike(9);
        Ok(())
    }
}

impl NodeOrder for Faulty {
    fn priority(&self, node: Standing) -> f64 {
        self.strike(node.depth as usize);
        node.bound
    }

    fn plunges(&self, _: Standing, _: f64, _: f64) -> bool {
        false
    }
}

#[test]
fn a_panic_in_any_plug_in_is_an_error() {
    let faulty = || Faulty(|| panic!("out of cheese"));
    let problem = Knapsack::random(1, 200);
    for (threads, deterministic) in [(1, false), (2, false), (4, false), (4, true)] {
        let mut settings = on_threads(threads);
        settings.deterministic = deterministic;
        let search = || Search::new(&problem, &settings);
        let sound = |_| Ok(Toolkit::new(LeftSoFar, NextItem).heuristic(RandomFill));
        let mut observer = |_: &Event| -> ControlFlow<()> { panic!("out of cheese") };
        let outcomes = [
            search().run(|_| Ok(Toolkit::new(faulty(), NextItem))),
            search().run(|_| Ok(Toolkit::new(LeftSoFar, faulty()))),
            search().run(|_| Ok(Toolkit::new(LeftSoFar, NextItem).heuristic(faulty()))),
            search().run::<LeftSoFar>(|_| panic!("out of cheese")),
            search().order(&faulty()).run(sound),
            Search::new(&problem, &settings).observer(&mut observer).run(sound),
        ];
        for outcome in outcomes {
            assert!(
                matches!(outcome, Err(Error::Plugin(message)) if message.contains("out of cheese"))
            );
        }
    }
}

#[test]
fn a_rule_that_loses_a_node_is_an_error() {
    let (problem, settings) = (Knapsack::random(1, 20), on_threads(2));
    let outcome =
        Search::new(&problem, &settings).run(|_| Ok(Toolkit::new(LeftSoFar, Faulty(|| ()))));
    assert!(matches!(outcome, Err(Error::Plugin(message)) if message.contains("no child")));
}

#[test]
fn a_bound_that_is_no_number_is_an_error() {
    struct Lost;
    impl Bounder<Knapsack> for Lost {
        fn bound(&mut self, _: &mut Choices, _: &mut Context<'_, Knapsack>) -> Result<Bound> {
            Ok(Bound::AtLeast(f64::NAN))
        }
    }
    let (problem, settings) = (Knapsack::random(1, 5), on_threads(1));
    let outcome = Search::new(&problem, &settings).run(|_| Ok(Toolkit::new(Lost, NextItem)));
    assert!(matches!(outcome, Err(Error::Plugin(message)) if message.contains("NaN")));
}

#[test]
fn a_wrong_solution_never_becomes_the_incumbent() {
    struct TakeAll;
    impl Heuristic<Knapsack> for TakeAll {
        fn search(&mut self, _: Option<&[f64]>, context: &mut Context<'_, Knapsack>) -> Result<()> {
            assert_eq!(context.offer(vec![true; 10]), None);
            Ok(())
        }
    }
    let (problem, settings) = (Knapsack::random(1, 10), on_threads(1));
    let equip = |_| Ok(Toolkit::new(LeftSoFar, NextItem).heuristic(TakeAll));
    let outcome = Search::new(&problem, &settings).run(equip).unwrap();
    assert_eq!(outcome.objective, Some(problem.optimum()));
    assert!(outcome.statistics.rejected_solutions > 0);
    let started = Search::new(&problem, &settings).start([Some(vec![true; 10])]).run(equip);
    assert!(matches!(started, Err(Error::Invalid(message)) if message.contains("too heavy")));
}
