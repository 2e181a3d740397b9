//! What the caller may ask for, what is refused, and what comes back.

use spanwright::problems::ordered::{Cut, Method, Objective, Transform};
use spanwright::{Metric, Network, OrderedSpanningTree, Status};

use crate::support::on_threads;

/// A path of four edges, each with a heavier twin.
fn ladder() -> Network {
    let twins = |v: usize| [(v, v + 1, v as f64), (v, v + 1, 10.0 + v as f64)];
    Network::new(5, (0..4).flat_map(twins)).unwrap()
}

fn refusal(problem: OrderedSpanningTree) -> String {
    problem.solve(&on_threads(1)).unwrap_err().to_string()
}

#[test]
fn the_default_picks_its_method_by_the_signs_and_names_it() {
    let network = ladder();
    for (coefficients, method) in [
        ([1.0, 0.0, 2.0, 0.0], "minimum-tree"),
        ([0.0, 0.0, 0.0, 0.0], "minimum-tree"),
        ([0.0, -1.0, -2.0, 0.0], "maximum-tree"),
        ([0.0, -1.0, 0.0, 3.0], "sliding-window"),
        ([-1.0, 0.0, -2.0, 3.0], "window"),
        ([0.0, 1.0, 0.0, -3.0], "min-cut"),
    ] {
        let problem =
            OrderedSpanningTree::new(&network, Objective::Coefficients(coefficients.into()));
        assert_eq!(problem.solve(&on_threads(1)).unwrap().method, method);
    }
}

#[test]
fn a_heavier_parallel_edge_is_taken_where_it_is_more_even() {
    let network = Network::new(3, [(0, 1, 1.0), (0, 1, 9.0), (1, 2, 10.0)]).unwrap();
    let report =
        OrderedSpanningTree::new(&network, Objective::Range).solve(&on_threads(1)).unwrap();
    let tree = report.solution.unwrap();
    assert_eq!((report.objective, tree.total_weight, tree.minimum_weight), (Some(1.0), 19.0, 11.0));
    assert_eq!(tree.price_of_equity(), Some(19.0 / 11.0));
}

#[test]
fn of_equally_even_trees_the_lighter_is_given() {
    let network = ladder();
    for objective in [Objective::Range, Objective::MedianDeviation, Objective::AbsoluteDeviation] {
        for method in [Method::Auto, Method::Window, Method::MinCut] {
            let problem = OrderedSpanningTree::new(&network, objective.clone()).method(method);
            assert_eq!(problem.solve(&on_threads(1)).unwrap().solution.unwrap().total_weight, 6.0);
        }
    }
    // Only the heaviest weight counts, and it has to be 13.
    let objective = Objective::Coefficients(vec![0.0, 0.0, 0.0, -1.0]);
    let report = OrderedSpanningTree::new(&network, objective).solve(&on_threads(1)).unwrap();
    assert_eq!(report.solution.unwrap().total_weight, 16.0);
}

#[test]
fn decimal_weights_that_cancel_give_exactly_zero() {
    let network = Network::new(4, [(0, 1, 0.1), (1, 2, 0.2), (2, 3, 0.3)]).unwrap();
    let problem = OrderedSpanningTree::new(&network, Objective::Coefficients(vec![1.0, 1.0, -1.0]));
    assert_eq!(problem.solve(&on_threads(1)).unwrap().objective, Some(0.0));
}

#[test]
fn a_point_set_has_every_pair_as_an_edge() {
    let points = [[0.0, 0.0], [1.0, 0.0], [3.0, 0.0], [4.0, 0.0]];
    let network = Network::from_points(points, Metric::Euclidean).unwrap();
    let report =
        OrderedSpanningTree::new(&network, Objective::Range).solve(&on_threads(1)).unwrap();
    assert_eq!(report.objective, Some(1.0));
}

#[test]
fn a_single_vertex_has_an_empty_tree_by_every_method() {
    let network = Network::new(1, []).unwrap();
    for &method in Method::ALL {
        let problem = OrderedSpanningTree::new(&network, Objective::InterquartileRange);
        let report = problem.method(method).solve(&on_threads(1)).unwrap();
        assert_eq!((report.status, report.objective), (Status::Optimal, Some(0.0)), "{method}");
    }
}

#[test]
fn a_disconnected_network_is_infeasible() {
    let network = Network::new(4, [(0, 1, 1.0), (2, 3, 2.0)]).unwrap();
    let report =
        OrderedSpanningTree::new(&network, Objective::Range).solve(&on_threads(1)).unwrap();
    assert_eq!(report.status, Status::Infeasible);
    assert!(report.infeasibility.is_some());
}

#[test]
fn coefficients_that_do_not_fit_are_refused_with_what_is_needed() {
    let network = ladder();
    let refuse = |objective| refusal(OrderedSpanningTree::new(&network, objective));
    assert!(
        refuse(Objective::Coefficients(vec![1.0; 3]))
            .contains("length 3, but this network needs 4")
    );
    assert!(refuse(Objective::Centrum(5)).contains("at most 4"));
    assert!(refuse(Objective::Centrum(0)).contains("at least 1"));
    for bad in [f64::NAN, f64::INFINITY, -1e200] {
        assert!(
            refuse(Objective::Coefficients(vec![1.0, bad, 0.0, 0.0])).contains("coefficient 2")
        );
    }
}

#[test]
fn a_weight_outside_a_transforms_domain_is_refused_with_its_edge() {
    let cases = [(Transform::Square, -1.0), (Transform::Sqrt, -1.0), (Transform::Log, 0.0)];
    for (transform, weight) in cases.into_iter().chain([(Transform::Square, 1e80)]) {
        let network = Network::new(3, [(0, 1, 1.0), (1, 2, weight)]).unwrap();
        let problem = OrderedSpanningTree::new(&network, Objective::Range).transform(transform);
        assert!(refusal(problem).contains(r#"the edge "1"-"2""#));
    }
}

#[test]
fn options_that_the_method_cannot_honour_are_refused() {
    let network = ladder();
    let problem =
        OrderedSpanningTree::new(&network, Objective::Coefficients(vec![1.0, -1.0, 0.0, 1.0]));
    assert!(refusal(problem.clone().method(Method::Window)).contains("min-cut can"));
    assert!(refusal(problem.cuts([Cut::Rank])).contains("flow and mtz"));
}

#[test]
fn an_objective_is_parsed_from_the_name_that_it_prints() {
    for name in ["sum", "max", "centrum:3", "range", "median-deviation", "absolute-deviation"] {
        assert_eq!(name.parse::<Objective>().unwrap().to_string(), name);
    }
    assert_eq!("median".parse::<Objective>().unwrap(), Objective::Sum);
    assert_eq!("center".parse::<Objective>().unwrap(), Objective::Max);
    assert!("spread".parse::<Objective>().unwrap_err().to_string().contains("interquartile-range"));
    assert!("centrum:x".parse::<Objective>().is_err());
}
