//! Weights of both signs that cancel, against brute force in whole numbers of 128 bits.

use rand::RngExt;
use spanwright::problems::ordered::{Method, Objective};
use spanwright::{Edge, Network, OrderedSpanningTree, Status};

use crate::support::{connected_ends, for_each_tree, is_close, on_threads, seeded};

fn exact_value(tree: &[Edge], coefficients: &[f64]) -> i128 {
    let mut weights: Vec<i128> = tree.iter().map(|edge| edge.weight as i128).collect();
    weights.sort_unstable();
    weights.iter().zip(coefficients).map(|(weight, &factor)| weight * factor as i128).sum()
}

#[test]
fn the_objective_and_the_weights_of_a_tree_are_exact() {
    for large in [1e17, 3e40] {
        let edges = [(0, 1, -large), (1, 2, 5.0), (2, 3, large), (3, 4, 0.5)];
        let network = Network::new(5, edges).unwrap();
        for &method in Method::ALL {
            let problem = OrderedSpanningTree::new(&network, Objective::Sum).method(method);
            let report = problem.solve(&on_threads(1)).unwrap();
            let tree = report.solution.unwrap();
            assert_eq!(report.objective, Some(5.5), "{method}");
            assert_eq!((tree.total_weight, tree.minimum_weight), (5.5, 5.5), "{method}");
        }
    }
}

#[test]
fn small_weights_decide_between_trees_whose_large_weights_cancel() {
    for seed in 0..300 {
        let random = &mut seeded(seed);
        let (size, large) = (random.random_range(4..7), [1e17, 1e25][seed as usize % 2]);
        let mut edges = vec![(0, size, -large), (1, size + 1, large)];
        for (u, v) in connected_ends(random, size, 5) {
            edges.push((u, v, f64::from(random.random_range(-20..20))));
        }
        let network = Network::new(size + 2, edges).unwrap();
        let mut factors: Vec<_> =
            (0..=size).map(|_| f64::from(random.random_range(-3..4))).collect();
        factors[size] = factors[0];
        let mut optimum = i128::MAX;
        for_each_tree(&network, &mut |tree| optimum = optimum.min(exact_value(tree, &factors)));
        for method in [Method::Auto, Method::MinCut, Method::Flow, Method::Mtz] {
            let objective = Objective::Coefficients(factors.clone());
            let problem = OrderedSpanningTree::new(&network, objective).method(method);
            let report = problem.solve(&on_threads(1)).unwrap();
            assert_eq!(report.status, Status::Optimal);
            assert!(is_close(report.objective.unwrap(), optimum as f64), "{method}, seed {seed}");
            assert_eq!(exact_value(&report.solution.unwrap().edges, &factors), optimum);
        }
    }
}

#[test]
fn the_window_algorithm_tells_trees_apart_where_huge_weights_cancel() {
    let mut small = 0;
    for seed in 0..3000 {
        let random = &mut seeded(seed);
        let sign = [1.0, -1.0][seed as usize % 2];
        let ends = connected_ends(random, 6, 4);
        let edge = |(u, v)| match random.random_bool(0.55) {
            true => (u, v, sign * -1e18 * f64::from(random.random_range(1..4))),
            false => (u, v, f64::from(random.random_range(-20..20))),
        };
        let network = Network::new(6, ends.into_iter().map(edge)).unwrap();
        let mut draw = |most: i32| f64::from(random.random_range(0..=most));
        let mut factors = vec![-1.0 - draw(1), draw(2), draw(1), 0.0, 1.0];
        if sign < 0.0 {
            factors = factors.iter().rev().map(|factor| -factor).collect();
        }
        let mut optimum = i128::MAX;
        for_each_tree(&network, &mut |tree| optimum = optimum.min(exact_value(tree, &factors)));
        let problem = OrderedSpanningTree::new(&network, Objective::Coefficients(factors));
        let report = problem.method(Method::Window).solve(&on_threads(1)).unwrap();
        assert!(is_close(report.objective.unwrap(), optimum as f64), "seed {seed}");
        small += usize::from(optimum.abs() < 1000);
    }
    assert!(small > 500, "{small}");
}
