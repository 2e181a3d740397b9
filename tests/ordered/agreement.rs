//! The methods against each other, on graphs that are too large for brute force.

use spanwright::problems::ordered::Method;

use crate::cases::{Case, Signs};
use crate::support::on_threads;

/// Returns the most nodes that the first method took.
fn agree(cases: impl Iterator<Item = Case>, first: Method, second: Method) -> u64 {
    let compare = |(index, case): (usize, Case)| {
        let network = case.network();
        let reference = case.problem(&network).method(second).solve(&on_threads(1)).unwrap();
        let settings = on_threads([1, 2, 4][index % 3]);
        let report = case.problem(&network).method(first).solve(&settings).unwrap();
        case.assert_proves(&report, case.checked_value(&reference));
        report.statistics.nodes
    };
    cases.enumerate().map(compare).max().unwrap()
}

#[test]
fn bounds_on_centres_discard_no_optimum() {
    let case = |seed: u64| {
        let scale = [1.0, 1e-6, 1e9, std::f64::consts::PI][seed as usize % 4];
        let (vertices, spread) = (8 + seed as usize % 60, [20, 60, 150][seed as usize / 4 % 3]);
        let mut case = Case::new(seed, vertices, 900, spread, Signs::OneChange);
        if seed % 5 < 3 {
            // Balanced coefficients make many centres nearly as good as the best.
            let halves: Vec<f64> = case.coefficients.iter().map(|value| value.abs()).collect();
            let last = halves.len() - 1;
            for (i, coefficient) in case.coefficients.iter_mut().enumerate() {
                *coefficient = halves[i.min(last - i)] * f64::from((2 * i).cmp(&last) as i8);
            }
        }
        case.reweighed(|weight| weight * scale)
    };
    assert!(agree((0..60).map(case), Method::Window, Method::MinCut) > 3);
}

#[test]
fn threads_that_share_the_bounds_on_centres_find_the_same_ones() {
    let mut branched = 0;
    for seed in 0..4 {
        let mut case = Case::new(seed, 201, 12_000, 5000, Signs::OneChange);
        // The last coefficients have no match on the left.
        case.coefficients =
            (0..200).map(|place| f64::from(2 * place - 199 + seed as i32)).collect();
        let network = case.network();
        let root = |threads| {
            let mut settings = on_threads(threads);
            settings.node_limit = Some(1);
            let report = case.problem(&network).method(Method::Window).solve(&settings).unwrap();
            (report.bound, report.objective)
        };
        let (bound, objective) = root(1);
        assert_eq!(root(3), (bound, objective));
        branched += usize::from(bound < objective);
    }
    assert!(branched > 0);
}

#[test]
fn the_sliding_window_agrees_with_the_window_algorithm() {
    let case = |seed| Case::new(seed, 40, 50 + seed as usize, 10 + 3 * seed as i32, Signs::Pair);
    assert_eq!(agree((0..200).map(case), Method::Auto, Method::Window), 0);
}

#[test]
fn the_minimum_cut_search_agrees_with_the_flow_model() {
    let case = |seed| Case::new(seed, 22, 50, 25, Signs::Mixed);
    assert!(agree((0..30).map(case), Method::MinCut, Method::Flow) > 3);
}

#[test]
fn mirroring_the_weights_and_coefficients_keeps_the_optimum() {
    for seed in 0..30 {
        let case = Case::new(seed, 40, 110, 40, Signs::Mixed);
        let report = case.problem(&case.network()).solve(&on_threads(2)).unwrap();
        let mut mirror = case.clone().reweighed(|weight| -weight);
        mirror.coefficients = case.coefficients.iter().rev().map(|value| -value).collect();
        let mirrored = mirror.problem(&mirror.network()).solve(&on_threads(1)).unwrap();
        mirror.assert_proves(&mirrored, case.checked_value(&report));
    }
}

#[test]
fn one_change_of_sign_leaves_the_minimum_cut_no_gap() {
    for seed in 0..100 {
        let case = Case::new(seed, 20, 60, 30, Signs::OneChange);
        let network = case.network();
        let mut settings = on_threads(1);
        let optimum = case.problem(&network).solve(&settings).unwrap().objective;
        settings.node_limit = Some(1);
        let root = case.problem(&network).method(Method::MinCut).solve(&settings).unwrap();
        assert_eq!(root.bound, optimum, "{case:?}");
    }
}
