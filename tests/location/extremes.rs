//! Demands and lengths that strain the arithmetic.

use spanwright::{Center, Median, Network, Settings, Status};

#[test]
fn one_huge_demand_does_not_stall_the_median() {
    let network =
        Network::new(5, [(0, 1, 17.0), (0, 2, 36.0), (0, 3, 17.0), (3, 4, 14.0)]).unwrap();
    let problem = Median::new(&network, 4).demands([5e9, 9.0, 6.0, 9.0, 7.0]);
    let report = problem.solve(&Settings::default()).unwrap();
    assert_eq!((report.status, report.objective), (Status::Optimal, Some(98.0)));
}

#[test]
fn a_long_path_of_decimals_may_drift() {
    let network = Network::new(20_001, (0..20_000).map(|v| (v, v + 1, 0.1))).unwrap();
    let mut demands = vec![0.0; 20_001];
    (demands[0], demands[20_000]) = (1e9, 100_000_010.0);
    let report = Median::new(&network, 1).demands(demands).solve(&Settings::default()).unwrap();
    assert!((report.objective.unwrap() / 200_000_020_000.0 - 1.0).abs() < 1e-9);
}

#[test]
fn the_radius_is_that_of_the_worst_of_two_nearly_equal_clients() {
    let network = Network::new(3, [(0, 1, 2_000_002.0), (0, 2, 2_000_001.0)]).unwrap();
    let problem = Center::new(&network, 1).demands([0.0, 2_000_000.0, 2_000_001.0]).fixed([0]);
    assert_eq!(problem.solve(&Settings::default()).unwrap().objective, Some(4_000_004_000_001.0));
}
