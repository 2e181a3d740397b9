//! Checkpoints, units of work and repeatable runs.

use std::time::Duration;

use spanwright::problems::tree::{LightTree, Method};
use spanwright::{Checkpoint, Dispatcher, Hooks, Report, SpanningTree, Status};

use crate::mixes::constrained;
use crate::support::{on_threads, seeded};
use crate::{assert_same_value, medium};

/// Runs for a few nodes, and returns the last checkpoint.
fn briefly(
    problem: &SpanningTree<'_>,
    from: Option<Checkpoint>,
) -> (Report<LightTree>, Checkpoint) {
    let (mut settings, mut last) = (on_threads(1), None);
    settings.node_limit = Some(3);
    let mut hooks = Hooks::new().on_checkpoint(Duration::MAX, |own| last = Some(own.clone()));
    if let Some(checkpoint) = from {
        hooks = hooks.resume(checkpoint);
    }
    let report = problem.solve_with(&settings, hooks).unwrap();
    assert!(report.notes.is_empty(), "{:?}", report.notes);
    (report, last.unwrap())
}

#[test]
fn a_stopped_search_goes_on_to_the_optimum_alone_or_in_units() {
    for method in [Method::Lagrangian, Method::BranchAndCut] {
        let mut stopped = 0;
        for seed in 200..270 {
            let (network, mix) = medium(&mut seeded(seed));
            let problem = constrained!(SpanningTree::new(&network), mix).method(method);
            let (report, first) = briefly(&problem, None);
            if report.stopped_by.is_none() {
                continue;
            }
            stopped += 1;
            let optimum = problem.solve(&on_threads(1)).unwrap().objective;
            assert!(report.bound.zip(optimum).is_none_or(|(bound, value)| bound <= value + 1e-7));
            let mut dispatcher = Dispatcher::new(first.clone()).unwrap();
            for _ in 0..5 {
                let units: Vec<_> = std::iter::from_fn(|| dispatcher.take(2)).take(2).collect();
                for unit in units.into_iter().rev() {
                    dispatcher.hand_in(briefly(&problem, Some(unit)).1).unwrap();
                }
            }
            for checkpoint in [briefly(&problem, Some(first)).1, dispatcher.checkpoint()] {
                let end =
                    problem.solve_with(&on_threads(2), Hooks::new().resume(checkpoint)).unwrap();
                assert!(matches!(end.status, Status::Optimal | Status::Infeasible), "seed {seed}");
                assert_same_value(end.objective, optimum, seed);
            }
        }
        assert!(stopped >= 8, "{method} was stopped {stopped} times");
    }
}

#[test]
fn deterministic_runs_on_several_threads_repeat() {
    let mut settings = on_threads(3);
    settings.deterministic = true;
    for seed in 300..330 {
        let (network, mix) = medium(&mut seeded(seed));
        let problem = constrained!(SpanningTree::new(&network), mix);
        let [a, b] = [(); 2].map(|()| problem.solve(&settings).unwrap());
        // The trials that narrow a conflict are cut short by the clock.
        assert!(a.solution.is_none() || a.statistics.nodes == b.statistics.nodes, "seed {seed}");
        assert_eq!(a.solution, b.solution, "seed {seed}");
    }
}
