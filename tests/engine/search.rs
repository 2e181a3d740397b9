//! Searches that run to a proof.

use std::collections::HashMap;
use std::ops::ControlFlow;

use spanwright::engine::{
    Bound, Bounder, Context, Event, Fate, NodeOrder, Observer, Order, Role, Search, Standing,
    Toolkit,
};
use spanwright::{Result, Status};

use crate::knapsack::{Choices, Knapsack, LeftSoFar, NextItem, run};
use crate::on_threads;

#[test]
fn every_order_and_thread_count_finds_the_optimum() {
    for seed in 0..600 {
        let problem = Knapsack::random(seed, seed as usize % 13);
        let mut settings = on_threads([1, 2, 4][seed as usize % 3]);
        settings.node_order = Order::ALL[seed as usize % 4];
        settings.deterministic = seed % 5 < 2;
        let outcome = run(Search::new(&problem, &settings));
        let optimum = Some(problem.optimum());
        assert_eq!(
            (outcome.status, outcome.objective, outcome.bound),
            (Status::Optimal, optimum, optimum)
        );
        assert!(outcome.stopped_by.is_none() && outcome.open_nodes.is_empty());
    }
}

#[test]
fn independent_parts_add_up() {
    for seed in 0..100 {
        let parts: Vec<_> =
            (0..seed % 6).map(|part| Knapsack::random(seed + 100 * part, 9)).collect();
        let mut settings = on_threads(1 + seed as usize % 4);
        settings.deterministic = seed % 5 == 0;
        let outcome = run(Search::sum(&parts, 7.0, &settings));
        assert_eq!(outcome.objective, Some(7.0 + parts.iter().map(Knapsack::optimum).sum::<f64>()));
        assert_eq!(outcome.status, Status::Optimal);
    }
}

#[test]
fn a_node_order_of_the_callers_is_used() {
    struct BreadthFirst;
    impl NodeOrder for BreadthFirst {
        fn priority(&self, node: Standing) -> f64 {
            node.depth.into()
        }
        fn plunges(&self, _: Standing, _: f64, _: f64) -> bool {
            false
        }
    }
    let (problem, settings, mut log) = (Knapsack::random(1, 10), on_threads(1), Log::default());
    let outcome = run(Search::new(&problem, &settings).order(&BreadthFirst).observer(&mut log));
    assert_eq!(outcome.objective, Some(problem.optimum()));
    assert!(log.nodes().map(|(_, _, depth, _)| depth).is_sorted());
}

#[test]
fn a_problem_without_solutions_is_infeasible() {
    struct Empty;
    impl Bounder<Knapsack> for Empty {
        fn bound(&mut self, node: &mut Choices, _: &mut Context<'_, Knapsack>) -> Result<Bound> {
            Ok(if node.len() < 6 { Bound::AtLeast(0.0) } else { Bound::Closed })
        }
    }
    for threads in [1, 3] {
        let (problem, settings) = (Knapsack::random(0, 8), on_threads(threads));
        let outcome =
            Search::new(&problem, &settings).run(|_| Ok(Toolkit::new(Empty, NextItem))).unwrap();
        assert_eq!(
            (outcome.status, outcome.objective, outcome.bound),
            (Status::Infeasible, None, None)
        );
        assert_eq!(outcome.statistics.nodes, 127);
    }
}

#[test]
fn deterministic_runs_repeat_exactly() {
    let problem = Knapsack::random(3, 20);
    for threads in [1, 2, 4] {
        let mut settings = on_threads(threads);
        settings.deterministic = threads > 1;
        let once = || {
            let outcome = run(Search::new(&problem, &settings));
            (outcome.statistics.nodes, outcome.solution().cloned())
        };
        let first = once();
        assert!(first.0 > 2000, "{first:?}");
        (0..8).for_each(|_| assert_eq!(once(), first));
    }
}

#[derive(Default)]
struct Log(Vec<Event>);

impl Observer for Log {
    fn observe(&mut self, event: &Event) -> ControlFlow<()> {
        self.0.push(event.clone());
        ControlFlow::Continue(())
    }

    fn wants_nodes(&self) -> bool {
        true
    }
}

impl Log {
    fn nodes(&self) -> impl Iterator<Item = (u64, Option<u64>, u32, Fate)> {
        self.0.iter().filter_map(|event| match *event {
            Event::Node { id, parent, depth, fate, .. } => Some((id, parent, depth, fate)),
            _ => None,
        })
    }
}

#[test]
fn events_and_statistics_describe_the_tree() {
    let (problem, settings, mut log) = (Knapsack::random(5, 14), on_threads(3), Log::default());
    let search = Search::new(&problem, &settings).observer(&mut log);
    let statistics = search.run(|_| Ok(Toolkit::new(LeftSoFar, NextItem))).unwrap().statistics;
    let nodes: HashMap<_, _> =
        log.nodes().map(|(id, _, depth, fate)| (id, (depth, fate))).collect();
    assert_eq!(nodes.len() as u64, statistics.nodes);
    for (_, parent, depth, _) in log.nodes().filter(|node| node.2 > 0) {
        assert_eq!(nodes[&parent.unwrap()], (depth - 1, Fate::Branched));
    }
    let branched = nodes.values().filter(|node| node.1 == Fate::Branched).count() as u64;
    let record = |role| statistics.plugins.iter().find(|record| record.role == role).unwrap();
    assert_eq!(
        (record(Role::Bounder).name, record(Role::Bounder).calls),
        ("LeftSoFar", statistics.nodes)
    );
    assert!(record(Role::Branching).calls >= branched);
    assert_eq!(record(Role::Branching).effect, 2 * record(Role::Branching).calls);
    let incumbents: Vec<f64> = log
        .0
        .iter()
        .filter_map(|event| match *event {
            Event::Incumbent { objective, source: "LeftSoFar", .. } => Some(objective),
            _ => None,
        })
        .collect();
    assert!(incumbents.is_sorted_by(|a, b| a > b));
    assert_eq!(incumbents.last(), Some(&problem.optimum()));
}
