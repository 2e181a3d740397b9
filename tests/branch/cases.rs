//! Networks at the edge of the definition, and statements that are refused.

use spanwright::problems::Infeasibility;
use spanwright::problems::branch::{Method, Objective};
use spanwright::{BranchVertices, Error, Network, Status};

use crate::support::on_threads;
use crate::unweighted;

/// Branch vertices, degree sum and leaves.
fn optima(network: &Network) -> Vec<f64> {
    let solve = |&objective| {
        BranchVertices::new(network).objective(objective).solve(&on_threads(2)).unwrap()
    };
    let reports = Objective::ALL.iter().map(solve);
    reports
        .filter(|report| report.status == Status::Optimal)
        .filter_map(|report| report.objective)
        .collect()
}

#[test]
fn one_vertex_one_edge_and_a_tree_are_ordinary() {
    assert_eq!(optima(&unweighted(1, [])), [0.0, 0.0, 0.0]);
    assert_eq!(optima(&unweighted(2, [(0, 1)])), [0.0, 0.0, 2.0]);
    assert_eq!(optima(&unweighted(5, (1..5).map(|leaf| (0, leaf)))), [1.0, 4.0, 4.0]);
}

#[test]
fn a_long_path_and_a_wide_star_need_no_deep_recursion() {
    let size = 200_000;
    assert_eq!(optima(&unweighted(size, (0..size).map(|v| (v, (v + 1) % size)))), [0.0, 0.0, 2.0]);
    assert_eq!(optima(&unweighted(size, (1..size).map(|v| (0, v)))), [1.0, 199_999.0, 199_999.0]);
}

#[test]
fn a_disconnected_network_is_infeasible_and_its_components_are_named() {
    let network = unweighted(6, [(0, 4), (1, 2), (2, 5)]);
    let report = BranchVertices::new(&network).solve(&on_threads(1)).unwrap();
    assert_eq!((report.status, report.objective, report.bound), (Status::Infeasible, None, None));
    let Some(Infeasibility::Disconnected { components, .. }) = report.infeasibility else {
        panic!()
    };
    assert_eq!(components, [vec![1, 2, 5], vec![0, 4], vec![3]]);
}

#[test]
fn a_statement_that_makes_no_sense_is_refused_with_its_cause() {
    let network = unweighted(3, [(0, 1), (1, 2)]);
    let problem = || BranchVertices::new(&network);
    let refused = [
        (problem().vertex_costs([1.0, 2.0]), "2 vertex costs for 3 vertices"),
        (problem().vertex_costs([1.0, -2.0, 1.0]), "vertex \"1\""),
        (problem().vertex_costs([1.0, 1.0, f64::NAN]), "vertex \"2\""),
        (problem().objective(Objective::Leaves).max_degree(3), "do not apply"),
        (problem().method(Method::Lagrangian).cuts([]), "no LP"),
        (problem().known_optimum(&[]), "no spanning tree"),
    ];
    for (problem, cause) in refused {
        let outcome = problem.solve(&on_threads(1));
        assert!(
            matches!(&outcome, Err(Error::Invalid(message)) if message.contains(cause)),
            "{outcome:?}"
        );
    }
    assert!(matches!(problem().solve(&on_threads(0)), Err(Error::Invalid(_))));
}
