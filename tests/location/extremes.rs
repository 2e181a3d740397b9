//! Demands and lengths that strain the arithmetic.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use spanwright::problems::location::MedianMethod;
use spanwright::{Center, Median, Network, Settings, Status};

use crate::oracle::{Case, is_close, settings, sum};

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

/// A matrix from its upper triangle.
fn matrix_case(p: usize, rows: &[&[f64]]) -> Case {
    let mut case = Case::plain(0, rows.len() + 1, 0, 1, p);
    let entries = rows
        .iter()
        .enumerate()
        .flat_map(|(u, row)| row.iter().zip(u + 1..).map(move |(&length, v)| (v, u, length)));
    case.edges = entries.collect();
    case.is_matrix = true;
    case
}

fn assert_median(case: &Case, seed: u64) -> u64 {
    let (network, optimum) = (case.network(), case.least_over_vertices(sum));
    let solve = |&method| {
        let report = case.median(&network).method(method).solve(&settings(seed)).unwrap();
        case.assert_optimal(&report, optimum, sum);
        report.statistics.nodes
    };
    MedianMethod::ALL.iter().map(solve).sum()
}

#[test]
fn swaps_do_not_cycle_on_the_rounding_of_a_large_length() {
    let far = 99_999.0;
    let case = matrix_case(2, &[&[1.3, 0.7, far, far], &[far, 0.9, far], &[far, 1.1], &[far]]);
    assert_median(&case, 0);
}

#[test]
fn a_length_that_stands_for_no_link_leaves_the_median_exact() {
    let mut nodes = 0;
    for seed in 0..600 {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let far = [9999.0, 1e9, 1e12, 1e15, 1e18, 1e60][seed as usize % 6];
        let size = random.random_range(5..if seed % 5 == 0 { 24 } else { 10 });
        let mut case = Case::plain(seed, size, 0, 1, random.random_range(2..5));
        let barred = random.random_range(0.3..0.8);
        let mut length = || match random.random_bool(barred) {
            true => far,
            false => f64::from(random.random_range(1..40)) / 10.0,
        };
        let pairs = (0..size).flat_map(|u| (0..u).map(move |v| (u, v)));
        case.edges = pairs.map(|(u, v)| (u, v, length())).collect();
        case.is_matrix = true;
        case.fixed = (0..seed as usize % 7 / 5).collect();
        nodes += assert_median(&case, seed);
    }
    assert!(nodes > 1200, "no search went beyond its root");
}

fn tree_with_huge_lengths() -> Network {
    let length = |v: usize| match v % 9 {
        0 => [1e9, 1e12, 1e15][v / 9 % 3],
        _ => (1 + v % 20) as f64,
    };
    Network::new(200, (1..200).map(|v| (v * 37 % 101 % v, v, length(v)))).unwrap()
}

#[test]
fn the_multipliers_rise_to_the_scale_of_a_few_huge_lengths() {
    let network = tree_with_huge_lengths();
    let mut settings = settings(0);
    settings.node_limit = Some(100);
    let [lagrangian, benders] = [MedianMethod::Lagrangian, MedianMethod::Benders]
        .map(|method| Median::new(&network, 14).method(method).solve(&settings).unwrap());
    assert_eq!(lagrangian.status, Status::Optimal);
    assert!(is_close(lagrangian.objective.unwrap(), benders.objective.unwrap()));
}

#[test]
fn benders_cuts_see_small_lengths_beside_huge_ones_that_are_paid() {
    let network = tree_with_huge_lengths();
    let mut settings = settings(0);
    settings.node_limit = Some(100);
    let [lagrangian, benders] = [MedianMethod::Lagrangian, MedianMethod::Benders]
        .map(|method| Median::new(&network, 8).method(method).solve(&settings).unwrap());
    assert_eq!((benders.status, benders.objective), (Status::Optimal, lagrangian.objective));
}
