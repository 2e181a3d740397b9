//! Every method against a list of all spanning trees.

use rand::RngExt;
use spanwright::lp::Branching;
use spanwright::problems::ordered::{Cut, Method, Objective, Transform};
use spanwright::{Network, OrderedSpanningTree};

use crate::cases::Case;
use crate::cases::Signs::{self, Falling, Mixed, NoNegative, NoPositive, OneChange, Pair};
use crate::support::{on_threads, seeded};

const ALL_SIGNS: &[Signs] = &[NoNegative, NoPositive, Pair, OneChange, Falling, Mixed];

/// Solves `count` cases of each kind, which between them have every thread count with whole,
/// tiny, huge and irrational weights.
fn holds(count: u64, kinds: &[Signs], pose: impl Fn(OrderedSpanningTree) -> OrderedSpanningTree) {
    for (seed, &signs) in (0..count).flat_map(|seed| kinds.iter().map(move |kind| (seed, kind))) {
        let scale = [1.0, 1e-6, 1e9, std::f64::consts::PI][seed as usize % 4];
        let case = Case::small(seed, signs).reweighed(|weight| weight * scale);
        let settings = on_threads([1, 2, 4][seed as usize % 3]);
        let report = pose(case.problem(&case.network())).solve(&settings).unwrap();
        case.assert_proves(&report, case.optimum());
    }
}

#[test]
fn the_default_is_exact_for_every_pattern_of_signs() {
    holds(600, ALL_SIGNS, |problem| problem);
}

#[test]
fn the_window_algorithm_is_exact_for_one_change_of_sign() {
    holds(1000, &[NoNegative, NoPositive, Pair, OneChange], |p| p.method(Method::Window));
}

#[test]
fn the_minimum_cut_search_is_exact_for_every_pattern_of_signs() {
    holds(600, ALL_SIGNS, |problem| problem.method(Method::MinCut));
}

#[test]
fn the_minimum_cut_search_is_exact_where_it_has_to_branch() {
    let mut branched = 0;
    for seed in 0..400 {
        let scale = [1.0, 1e-6, 1e9, std::f64::consts::E][seed as usize % 4];
        let mut case = Case::new(seed, 11, 18, 60, Mixed).reweighed(|weight| weight * scale);
        // Signs that alternate in pairs pull the tree into several runs of weights.
        let signs = [1.0, -1.0, -1.0, 1.0].iter().cycle();
        case.coefficients.iter_mut().zip(signs).for_each(|(c, sign)| *c = sign * (c.abs() + 3.0));
        let settings = on_threads([1, 2, 4][seed as usize % 3]);
        let report = case.problem(&case.network()).solve(&settings).unwrap();
        case.assert_proves(&report, case.optimum());
        branched += usize::from(report.statistics.nodes > 1);
    }
    assert!(branched >= 40, "only {branched} searches branched");
}

#[test]
fn the_flow_and_mtz_models_are_exact_with_any_cuts() {
    for method in [Method::Flow, Method::Mtz] {
        for cuts in [&[][..], &[Cut::Subtour], &[Cut::Rank], Cut::ALL] {
            let kinds = [Pair, OneChange, Falling, Mixed];
            holds(24, &kinds, |problem| problem.method(method).cuts(cuts.iter().copied()));
        }
    }
}

#[test]
fn the_flow_model_is_exact_with_any_branching_rule() {
    for &rule in Branching::ALL {
        holds(24, &[Mixed], |problem| problem.method(Method::Flow).cuts([]).branching(rule));
    }
}

#[test]
fn an_outlying_weight_does_not_drown_the_others() {
    for seed in 0..600 {
        let random = &mut seeded(seed);
        let signs = [Pair, OneChange, Mixed, Mixed][seed as usize % 4];
        let mut case = Case::small(seed, signs).reweighed(|weight| weight + random.random::<f64>());
        case.edges.push((0, 1, [1e9, 1e18, -1e18][seed as usize % 3]));
        let network = case.network();
        for method in [Method::Auto, Method::MinCut] {
            let report = case.problem(&network).method(method).solve(&on_threads(1)).unwrap();
            case.assert_proves(&report, case.optimum());
        }
    }
}

#[test]
fn a_large_common_offset_does_not_hide_the_differences() {
    for seed in 0..120 {
        let mut case = Case::small(seed, Mixed);
        let sum: f64 = case.coefficients.iter().sum();
        case.coefficients[0] -= sum;
        let (optimum, case) = (case.optimum(), case.reweighed(|weight| weight + 1e12));
        for method in [Method::Auto, Method::MinCut, Method::Flow] {
            let report =
                case.problem(&case.network()).method(method).solve(&on_threads(1)).unwrap();
            assert_eq!(report.objective, Some(optimum), "{method}: {case:?}");
        }
    }
}

#[test]
fn named_objectives_minimise_the_statistic_that_they_name() {
    type Statistic = fn(&[f64]) -> f64;
    let statistics: [(&str, Statistic); 7] = [
        ("sum", |w| w.iter().sum()),
        ("max", |w| w[w.len() - 1]),
        ("centrum:2", |w| w[w.len() - 2..].iter().sum()),
        ("range", |w| w[w.len() - 1] - w[0]),
        ("interquartile-range", |w| w[w.len() - 1 - (w.len() - 1) / 4] - w[(w.len() - 1) / 4]),
        ("median-deviation", |w| w.iter().map(|x| (x - w[w.len() / 2]).abs()).sum()),
        ("absolute-deviation", |w| {
            w.iter().flat_map(|x| w.iter().map(move |y| (x - y).max(0.0))).sum()
        }),
    ];
    let cases = (0..150).map(|seed| Case::small(seed, Mixed));
    for (index, case) in cases.filter(|case| case.coefficients.len() >= 2).enumerate() {
        let network = case.network();
        let methods = if index < 12 { Method::ALL } else { &[Method::Auto, Method::MinCut] };
        for (name, statistic) in statistics {
            let least = case.least(statistic);
            for &method in methods {
                let problem = OrderedSpanningTree::new(&network, name.parse().unwrap());
                let report = problem.method(method).solve(&on_threads(1)).unwrap();
                assert_eq!(report.objective, Some(least), "{name} by {method}: {case:?}");
            }
        }
    }
}

#[test]
fn huge_equal_weights_leave_no_noise_in_a_spread() {
    let spread = |w: &[f64]| w.iter().flat_map(|x| w.iter().map(move |y| (x - y).max(0.0))).sum();
    for seed in 0..300 {
        let huge = [1e32, 3.7e21, 1e17][seed as usize % 3];
        let case = Case::new(seed, 7, 14, 12, Mixed);
        let case = case.reweighed(|weight| if weight > 2.0 { huge } else { weight * 1.1 });
        let (network, least): (_, f64) = (case.network(), case.least(spread));
        for method in [Method::Window, Method::MinCut] {
            let problem = OrderedSpanningTree::new(&network, Objective::AbsoluteDeviation);
            let found = problem.method(method).solve(&on_threads(1)).unwrap().objective.unwrap();
            assert!(
                (found - least).abs() <= 1e-8 * least,
                "{method}: {found}, not {least}: {case:?}"
            );
        }
    }
}

#[test]
fn a_spread_in_the_last_digits_of_large_weights_is_seen() {
    for seed in 0..400 {
        let (base, random) = ([1e9, 9e11, 1e15][seed as usize % 3], &mut seeded(seed));
        let mut case = Case::new(seed, 6, 15, 16, Mixed).reweighed(|weight| match seed % 2 {
            0 if weight < 1.0 => 0.3 * base * random.random::<f64>(),
            0 if weight > 10.0 => 2.0 * base,
            0 => base * (1.0 + 1e-14 * random.random::<f64>()),
            _ => base * (1.0 + 8e-16 * random.random::<f64>()),
        });
        case.coefficients = vec![-3.0, -1.0, 0.0, 1.0, 3.0];
        let least = case.least(|w| 3.0 * (w[4] - w[0]) + (w[3] - w[1]));
        let found = case.problem(&case.network()).solve(&on_threads(1)).unwrap().objective.unwrap();
        assert!((found - least).abs() <= 1e-8 * least, "{found}, not {least}: {case:?}");
    }
}

#[test]
fn coefficients_that_sum_to_a_rounding_error_give_no_false_bound() {
    let (low, high) = (1e15, 1e15 + 0.125);
    let edges =
        [(0, 1, low), (1, 2, low), (0, 3, high), (1, 3, high), (2, 3, high), (0, 2, low + 10.0)];
    let (network, factors) = (Network::new(4, edges).unwrap(), vec![-0.3, 0.1, 0.2]);
    let problem = OrderedSpanningTree::new(&network, Objective::Coefficients(factors));
    let tree = problem.solve(&on_threads(1)).unwrap().solution.unwrap();
    assert!(tree.edges.iter().all(|edge| edge.weight == high), "{tree:?}");
}

#[test]
fn a_transform_is_applied_to_each_weight_before_the_coefficients() {
    let functions: [fn(f64) -> f64; 3] = [|weight| weight * weight, f64::sqrt, f64::ln];
    for (&transform, function) in Transform::ALL.iter().zip(functions) {
        for seed in 0..120 {
            let signs = [Pair, OneChange, Mixed][seed as usize % 3];
            let case = Case::small(seed, signs).reweighed(|weight| weight.abs() + 0.5);
            let network = case.network();
            let objective = Objective::Coefficients(case.coefficients.clone());
            let problem = OrderedSpanningTree::new(&network, objective).transform(transform);
            let mut report = problem.solve(&on_threads(1)).unwrap();
            for edge in &mut report.solution.as_mut().unwrap().edges {
                edge.weight = function(edge.weight);
            }
            let transformed = case.reweighed(function);
            transformed.assert_proves(&report, transformed.optimum());
        }
    }
}
