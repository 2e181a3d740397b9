//! The counterexamples to the paper's printed model, and networks at the edge of the definition.

use rand::RngExt;
use spanwright::problems::Infeasibility;
use spanwright::problems::diameter::{Method, PathRule};
use spanwright::{BoundedDiameter, Error, Network, Status};

use crate::support::{connected_ends, on_threads, seeded};

fn complete(size: usize, weights: &[u8]) -> Network {
    let pairs = (0..size).flat_map(|u| (u + 1..size).map(move |v| (u, v)));
    Network::new(size, pairs.zip(weights).map(|((u, v), &weight)| (u, v, weight.into()))).unwrap()
}

fn assert_optimum(network: &Network, max_diameter: usize, optimum: f64) {
    for &method in Method::ALL {
        let report = BoundedDiameter::new(network, max_diameter)
            .method(method)
            .solve(&on_threads(1))
            .unwrap();
        assert_eq!((report.status, report.objective), (Status::Optimal, Some(optimum)), "{method}");
    }
}

#[test]
fn leaves_cost_nothing_under_an_even_diameter() {
    assert_optimum(&complete(5, &[4, 2, 6, 1, 8, 9, 2, 8, 6, 8]), 4, 11.0);
}

#[test]
fn leaves_cost_nothing_under_an_odd_diameter() {
    assert_optimum(&complete(4, &[1, 7, 7, 3, 2, 9]), 3, 6.0);
}

#[test]
fn odd_diameter_allows_deep_leaves_on_both_sides() {
    let double_star = [(0, 1, 5.0), (0, 2, 5.0), (0, 3, 5.0), (1, 4, 5.0), (1, 5, 5.0)];
    assert_optimum(&Network::new(6, double_star).unwrap(), 3, 25.0);
    // A light edge makes the minimum spanning tree too long, so that the model has to be solved.
    assert_optimum(
        &Network::new(6, double_star.into_iter().chain([(2, 3, 1.0)])).unwrap(),
        3,
        25.0,
    );
}

#[test]
fn the_graphs_own_diameter_is_not_enough() {
    let ring = Network::new(6, (0..6).map(|v| (v, (v + 1) % 6, 1.0))).unwrap();
    let report = BoundedDiameter::new(&ring, 3).solve(&on_threads(1)).unwrap();
    assert!(matches!(
        report.infeasibility,
        Some(Infeasibility::TooFewEdges { least_limit: 5, .. })
    ));
}

#[test]
fn a_huge_limit_gives_a_minimum_spanning_tree() {
    assert_optimum(&complete(4, &[1, 7, 7, 3, 2, 9]), usize::MAX, 6.0);
}

#[test]
fn large_weights_cost_no_digit_of_the_optimum() {
    for seed in 0..150 {
        let random = &mut seeded(seed);
        let ends = connected_ends(random, 7, 7);
        let small: Vec<f64> = ends.iter().map(|_| random.random_range(1..4).into()).collect();
        // Two bridges hang from vertex 0, and their weights are not scaled or shifted.
        let solve = |weight: &dyn Fn(f64) -> f64, [first, second]: [f64; 2], method| {
            let edges = ends.iter().zip(&small).map(|(&(u, v), &w)| (u, v, weight(w)));
            let network = Network::new(9, edges.chain([(0, 7, first), (0, 8, second)])).unwrap();
            let problem = BoundedDiameter::new(&network, 4 + seed as usize % 2);
            problem.method(method).solve(&on_threads(1)).unwrap().objective
        };
        let Some(optimum) = solve(&|w| w, [0.0; 2], Method::Kruskal) else { continue };
        let (method, huge) =
            (Method::ALL[seed as usize % 3], f64::from(random.random::<u32>()) + 0.19);
        let cancelled = solve(&|w| w / 100.0, [huge, -huge], method).unwrap();
        assert!((cancelled - optimum / 100.0).abs() < 1e-9, "seed {seed}: {cancelled}");
        assert_eq!(
            solve(&|w| w + 1e12, [1.0; 2], method),
            Some(optimum + 6e12 + 2.0),
            "seed {seed}"
        );
    }
}

#[test]
fn one_huge_bridge_does_not_hide_a_small_decimal_gain() {
    for seed in 0..20 {
        let random = &mut seeded(seed);
        let pairs = (0..8).flat_map(|v| (0..v).map(move |u| (u, v)));
        let mut edges: Vec<_> =
            pairs.map(|(u, v)| (u, v, f64::from(random.random_range(1..10)) + 0.5)).collect();
        edges[0].2 = [1.5, -1.5][seed as usize % 2];
        let with_bridge =
            |weight| Network::new(9, edges.iter().copied().chain([(0, 8, weight)])).unwrap();
        let small = BoundedDiameter::new(&with_bridge(0.0), 4).solve(&on_threads(1)).unwrap();
        assert_optimum(&with_bridge(1e11), 4, small.objective.unwrap() + 1e11);
    }
}

#[test]
fn thousands_of_decimal_weights_add_up_without_drift() {
    let star = Network::new(5001, (1..=5000).map(|leaf| (0, leaf, 962_784.49))).unwrap();
    assert_optimum(&star, 4, 4_813_922_450.0);
}

#[test]
fn a_disconnected_network_is_infeasible() {
    let network = Network::new(3, [(0, 1, 1.0)]).unwrap();
    let report = BoundedDiameter::from_root(&network, 0, 2).solve(&on_threads(1)).unwrap();
    assert!(matches!(report.infeasibility, Some(Infeasibility::Disconnected { .. })));
}

#[test]
fn a_statement_that_makes_no_sense_is_refused_with_its_cause() {
    let (network, heavy) = (complete(3, &[1, 2, 3]), Network::new(2, [(0, 1, 1e300)]).unwrap());
    let refused = [
        (BoundedDiameter::from_root(&network, 3, 1), "root 3"),
        (BoundedDiameter::new(&network, 2).path_rule(PathRule::LongestPath), "kruskal"),
        (BoundedDiameter::new(&network, 2).subtour_cuts(false), "mtz"),
        (BoundedDiameter::new(&heavy, 2), "too large"),
    ];
    for (problem, cause) in refused {
        let outcome = problem.solve(&on_threads(1));
        assert!(
            matches!(&outcome, Err(Error::Invalid(message)) if message.contains(cause)),
            "{outcome:?}"
        );
    }
}
