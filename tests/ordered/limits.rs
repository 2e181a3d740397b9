//! A run that is stopped still has a tree and a true bound, and a run can be repeated.

use std::time::Duration;

use spanwright::problems::ordered::{Method, Objective};
use spanwright::{Hooks, Metric, Network, OrderedSpanningTree, Settings, Start, Status, Stop};

use crate::cases::{Case, Signs};
use crate::support::on_threads;

#[test]
fn a_search_stopped_after_any_number_of_nodes_has_a_true_bound() {
    let mut stopped = 0;
    for seed in 0..12 {
        let mixed = Case::new(seed, 40, 110, 40, Signs::Mixed);
        for case in [mixed, Case::new(seed, 30, 2000, 1000, Signs::OneChange)] {
            let network = case.network();
            let mut settings = on_threads(1);
            let optimum = case.problem(&network).solve(&settings).unwrap().objective.unwrap();
            for nodes in [0, 1, 2, 5, 20] {
                settings.node_limit = Some(nodes);
                let report = case.problem(&network).solve(&settings).unwrap();
                let value = case.checked_value(&report);
                assert!(report.bound.unwrap() <= optimum && optimum <= value, "{case:?}");
                assert_eq!(report.status == Status::Optimal, report.stopped_by.is_none());
                stopped += usize::from(report.stopped_by == Some(Stop::Nodes));
            }
        }
    }
    assert!(stopped > 40, "only {stopped} searches were stopped");
}

#[test]
fn every_search_gives_a_tree_and_a_true_bound_when_it_has_no_time_or_is_cancelled() {
    let case = Case::new(3, 30, 90, 50, Signs::OneChange);
    let network = case.network();
    let optimum = case.problem(&network).solve(&on_threads(1)).unwrap().objective.unwrap();
    let (mut hurried, cancelled) = (on_threads(2), on_threads(2));
    hurried.time_limit = Some(Duration::ZERO);
    cancelled.cancel.cancel();
    for &method in Method::ALL {
        for (settings, reason) in [(&hurried, Stop::Time), (&cancelled, Stop::Cancelled)] {
            let report = case.problem(&network).method(method).solve(settings).unwrap();
            assert_eq!((report.status, report.stopped_by), (Status::Feasible, Some(reason)));
            assert!(report.bound.unwrap() <= optimum && optimum <= case.checked_value(&report));
        }
    }
}

#[test]
fn a_memory_limit_that_is_already_passed_stops_the_run() {
    let case = Case::new(0, 30, 90, 50, Signs::Mixed);
    let mut settings = Settings::default();
    settings.memory_limit = Some(1);
    let report = case.problem(&case.network()).solve(&settings).unwrap();
    assert_eq!((report.status, report.stopped_by), (Status::Unknown, Some(Stop::Memory)));
}

#[test]
fn a_deterministic_search_repeats_its_tree_and_node_count() {
    for (seed, count) in [(0, 1), (1, 2), (2, 4)] {
        let case = Case::new(seed, 50, 140, 40, Signs::Mixed);
        let network = case.network();
        let mut settings = on_threads(count);
        settings.deterministic = true;
        let [first, second] = [(); 2].map(|()| case.problem(&network).solve(&settings).unwrap());
        assert_eq!(first.solution, second.solution);
        assert_eq!(first.statistics.nodes, second.statistics.nodes);
    }
}

#[test]
fn a_model_too_large_is_refused_with_its_size() {
    let case = Case::new(0, 1500, 9000, 1_000_000, Signs::Mixed);
    let network = case.network();
    let path = Network::new(20_000, (1..20_000).map(|v| (v - 1, v, v as f64))).unwrap();
    let problems = [
        case.problem(&network).method(Method::MinCut),
        case.problem(&network).method(Method::Flow),
        OrderedSpanningTree::new(&path, Objective::MedianDeviation),
    ];
    for problem in problems {
        let error = problem.solve(&on_threads(1)).unwrap_err();
        assert!(error.to_string().contains("GB for each thread"), "{error}");
    }
}

#[test]
fn a_start_on_many_points_is_valued_where_the_edges_do_not_fit_in_memory() {
    let points = (0..500).map(|x| [f64::from(x), 0.0]);
    let line = Network::from_points(points, Metric::Euclidean).unwrap();
    let mut settings = Settings::default();
    settings.memory_limit = Some(1);
    let star = Hooks::new().start(Start::tree((1..500).map(|leaf| (leaf, 0))));
    let problem = OrderedSpanningTree::new(&line, Objective::Range);
    let report = problem.solve_with(&settings, star).unwrap();
    assert_eq!((report.objective, report.stopped_by), (Some(498.0), Some(Stop::Memory)));
    let tree = report.solution.unwrap();
    assert_eq!((tree.total_weight, tree.minimum_weight), (124_750.0, 499.0));
}
