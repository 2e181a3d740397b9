//! A stopped search is still true, and can be taken up again.

use std::ops::ControlFlow;
use std::time::Duration;

use spanwright::engine::{Event, Order, Outcome, Problem, Search};
use spanwright::{Settings, Status, Stop};

use crate::knapsack::{Knapsack, run};
use crate::on_threads;

/// Far too large for its weak bound, so only a limit ends its search.
fn endless() -> Knapsack {
    Knapsack::random(1, 200)
}

fn assert_brackets(problem: &Knapsack, outcome: &Outcome<Knapsack>) {
    let optimum = problem.optimum();
    assert!(outcome.bound.is_none_or(|bound| bound <= optimum), "{:?} > {optimum}", outcome.bound);
    assert_eq!(
        outcome.objective,
        outcome.solution().map(|choices| problem.evaluate(choices).unwrap())
    );
    assert_eq!(outcome.status == Status::Optimal, outcome.stopped_by.is_none());
    assert!(outcome.status != Status::Optimal || outcome.objective == Some(optimum));
}

#[test]
fn each_limit_stops_an_endless_search_with_a_true_bound() {
    type Limit = fn(&mut Settings);
    let limits: [(Stop, Limit); 5] = [
        (Stop::Time, |settings| settings.time_limit = Some(Duration::from_millis(30))),
        (Stop::Nodes, |settings| settings.node_limit = Some(5000)),
        (Stop::Gap, |settings| settings.gap = 1.0),
        (Stop::Memory, |settings| settings.memory_limit = Some(1 << 20)),
        (Stop::Cancelled, |settings| {
            let cancel = settings.cancel.clone();
            std::thread::spawn(move || {
                std::thread::sleep(Duration::from_millis(30));
                cancel.cancel();
            });
        }),
    ];
    let problem = endless();
    for (reason, limit) in limits {
        for (threads, deterministic) in [(1, false), (2, false), (4, false), (3, true)] {
            let mut settings = on_threads(threads);
            settings.deterministic = deterministic;
            limit(&mut settings);
            let outcome = run(Search::new(&problem, &settings));
            assert_eq!(outcome.stopped_by, Some(reason));
            assert_brackets(&problem, &outcome);
            assert!(reason != Stop::Nodes || outcome.statistics.nodes == 5000);
        }
    }
}

#[test]
fn the_bound_is_true_after_any_number_of_nodes_and_at_any_gap() {
    let mut stopped = 0;
    for seed in 0..800 {
        let problem = Knapsack::random(seed, 11);
        let mut settings = on_threads([1, 2, 4][seed as usize % 3]);
        settings.node_order = Order::ALL[seed as usize % 4];
        settings.deterministic = seed % 7 == 0;
        if seed % 5 == 0 {
            settings.gap = 0.3;
        } else {
            settings.node_limit = Some(seed / 3);
        }
        let outcome = run(Search::new(&problem, &settings));
        assert_brackets(&problem, &outcome);
        if outcome.stopped_by == Some(Stop::Gap) {
            assert!(outcome.bound.unwrap() >= 0.7 * outcome.objective.unwrap() - 1e-9);
        }
        stopped += usize::from(outcome.stopped_by.is_some());
    }
    assert!(stopped > 400, "{stopped}");
}

#[test]
fn an_observer_sees_true_bounds_and_can_stop_the_search() {
    let (problem, settings, mut bounds) = (endless(), on_threads(2), Vec::new());
    let mut observer = |event: &Event| {
        if let Event::Progress(progress) = event {
            bounds.extend(progress.bound);
        }
        if bounds.len() < 3 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    let outcome = run(Search::new(&problem, &settings).observer(&mut observer));
    assert_eq!(outcome.stopped_by, Some(Stop::Cancelled));
    assert!(bounds.is_sorted() && bounds[bounds.len() - 1] <= problem.optimum(), "{bounds:?}");
}

#[test]
fn open_nodes_survive_serialisation_and_resume_to_the_optimum() {
    for seed in 0..20 {
        let problem = Knapsack::random(seed, 13);
        let mut settings = on_threads(1 + seed as usize % 3);
        settings.node_limit = Some(25);
        let mut outcome = run(Search::new(&problem, &settings));
        assert_eq!(outcome.stopped_by, Some(Stop::Nodes));
        while outcome.status != Status::Optimal {
            let stored = serde_json::to_string(&outcome.open_nodes).unwrap();
            let search = Search::new(&problem, &settings).start(outcome.solutions);
            outcome = run(search.resume(serde_json::from_str(&stored).unwrap()));
            assert_brackets(&problem, &outcome);
        }
    }
}
