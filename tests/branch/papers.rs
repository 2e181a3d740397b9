//! The papers' models, bounds and heuristics against the enumeration of all spanning trees.

use std::time::Duration;

use rand::RngExt;
use spanwright::problems::branch::{Cut, Heuristic, Method, Objective, Relaxation};
use spanwright::{BranchVertices, Network, Status, Stop};

use crate::brute_force::Statement;
use crate::support::{
    assert_spanning_tree, connected_ends, for_each_tree, is_close, on_threads, seeded,
};
use crate::unweighted;

const MODELS: [Method; 5] = [
    Method::Subtour,
    Method::SingleCommodity,
    Method::MultiCommodity,
    Method::Mtz,
    Method::Cerulli,
];

fn case(seed: u64) -> (Network, Statement) {
    let random = &mut seeded(seed);
    let (size, extra) = (random.random_range(1..12), random.random_range(0..7));
    let network = unweighted(size, connected_ends(random, size, extra));
    (network, Statement::random(random, Objective::ALL[seed as usize / 3 % 3], size))
}

fn bound(problem: &BranchVertices, relaxation: Relaxation, threads: usize) -> f64 {
    let report = problem.bound(relaxation, &on_threads(threads)).unwrap();
    assert_eq!((report.objective, report.stopped_by), (None, None));
    report.bound.unwrap()
}

#[test]
fn every_model_has_the_optimum_with_and_without_cuts() {
    let mut branched = 0;
    for seed in 0..300 {
        let (network, statement) = case(seed);
        let (optimum, random) = (statement.optimum(&network).0, &mut seeded(seed));
        for method in MODELS {
            let cuts = Cut::ALL.iter().copied().filter(|_| random.random());
            let problem = statement.pose(&network).method(method).cuts(cuts);
            let report = problem.solve(&on_threads([1, 2, 4][seed as usize % 3])).unwrap();
            let tree = report.solution.unwrap().edges;
            assert_spanning_tree(&network, &tree);
            assert_eq!((report.status, report.statistics.rejected_solutions), (Status::Optimal, 0));
            assert!(is_close(statement.value(&tree), optimum), "seed {seed}, {method}");
            branched += usize::from(report.statistics.nodes > 1);
        }
    }
    assert!(branched > 50, "only {branched} searches branched");
}

#[test]
fn the_bounds_rise_in_the_papers_order_up_to_the_optimum() {
    use Relaxation::*;
    let rising = [
        [Subgradient, McContinuous],
        [DualAscent, McContinuous],
        [ScContinuous, McContinuous],
        [MtzContinuous, McContinuous],
        [ScContinuous, ScMixed],
        [MtzContinuous, MtzMixed],
        [McContinuous, McMixed],
        [ScMixed, McMixed],
        [MtzMixed, McMixed],
    ];
    let mut strict = [0; 9];
    for seed in 0..250 {
        let (network, statement) = case(seed);
        let (problem, optimum) = (statement.pose(&network), statement.optimum(&network).0);
        let of =
            |&relaxation| (relaxation, bound(&problem, relaxation, [1, 2, 4][seed as usize % 3]));
        let bounds: std::collections::HashMap<_, _> = Relaxation::ALL.iter().map(of).collect();
        assert!(
            bounds.values().all(|&own| own <= optimum * (1.0 + 1e-9)),
            "seed {seed}: {bounds:?}"
        );
        for ([low, high], strict) in rising.iter().zip(&mut strict) {
            assert!(bounds[low] <= bounds[high] + 1e-5 * optimum, "seed {seed}: {bounds:?}");
            *strict += usize::from(bounds[low] < bounds[high] - 1e-3 * optimum);
        }
    }
    assert!(strict[..7].iter().all(|&count| count > 0), "{strict:?}");
}

/// The function is computed from all trees. Polyak's steps towards a value reach it only if it is
/// no more than the maximum, and by weak duality no step passes the LP.
#[test]
fn the_multi_commodity_lp_equals_the_lagrangian_dual() {
    let mut positive = 0;
    for seed in 0..120 {
        let network = unweighted(13, connected_ends(&mut seeded(seed), 13, 4));
        let degrees = |edges: &[spanwright::Edge]| {
            let mut degrees = [0.0; 13];
            edges.iter().flat_map(|edge| [edge.u, edge.v]).for_each(|end| degrees[end] += 1.0);
            degrees
        };
        let ceilings = degrees(&network.edges().collect::<Vec<_>>()).map(|degree| 1.0 / degree);
        let mut trees = Vec::new();
        for_each_tree(&network, &mut |tree| trees.push(degrees(tree).map(|degree| degree - 2.0)));
        let lp = bound(&BranchVertices::new(&network), Relaxation::McContinuous, 1);
        let mut multipliers = [0.0; 13];
        let is_reached = (0..100_000).any(|_| {
            let value = |excess: &[f64; 13]| {
                excess.iter().zip(multipliers).map(|(a, b)| a * b).sum::<f64>()
            };
            let slopes = trees.iter().min_by(|a, b| value(a).total_cmp(&value(b))).unwrap();
            let missing = lp - value(slopes);
            assert!(missing > -1e-7, "seed {seed}: the dual passes the LP's {lp} by {missing}");
            let step = missing / slopes.iter().map(|slope| slope * slope).sum::<f64>();
            multipliers = std::array::from_fn(|v| {
                (multipliers[v] + step * slopes[v]).clamp(0.0, ceilings[v])
            });
            missing < 1e-6
        });
        assert!(is_reached, "seed {seed}: the dual stays below the LP's {lp}");
        positive += usize::from(lp > 0.1);
    }
    assert!(positive > 60, "only {positive} bounds were positive");
}

#[test]
fn every_heuristic_gives_a_tree_with_its_true_value_and_a_true_bound() {
    for seed in 0..500 {
        let (network, statement) = case(seed);
        let optimum = statement.optimum(&network).0;
        for &heuristic in Heuristic::ALL {
            let report = statement.pose(&network).heuristic(heuristic, &on_threads(1)).unwrap();
            let (tree, value) = (report.solution.unwrap().edges, report.objective.unwrap());
            assert_spanning_tree(&network, &tree);
            assert!(is_close(statement.value(&tree), value), "seed {seed}, {heuristic}");
            assert!(report.bound.unwrap() <= optimum, "seed {seed}, {heuristic}");
            assert!(report.status == Status::Feasible || is_close(value, optimum), "seed {seed}");
        }
    }
}

#[test]
fn under_the_degree_sum_no_heuristic_piles_edges_on_a_branch_vertex() {
    // Vertex 0 must take 1, 2 and 3, and needs only one of 4 and 5.
    let network = unweighted(6, [(0, 4), (4, 5), (0, 5), (0, 1), (0, 2), (0, 3)]);
    for &heuristic in &Heuristic::ALL[..3] {
        let problem = BranchVertices::new(&network).objective(Objective::DegreeSum);
        assert_eq!(problem.heuristic(heuristic, &on_threads(1)).unwrap().objective, Some(4.0));
    }
}

/// Proposition 1 of Cerulli, Gentili and Iossa.
#[test]
fn the_degree_sum_is_between_three_and_the_largest_degree_for_each_branch_vertex() {
    for seed in 0..100 {
        let ends = connected_ends(&mut seeded(seed), 25, 8);
        let degree = |vertex| ends.iter().filter(|&&(u, v)| u == vertex || v == vertex).count();
        let largest = (0..25).map(degree).max().unwrap() as f64;
        let network = unweighted(25, ends);
        let [count, sum] = [Objective::BranchVertices, Objective::DegreeSum].map(|objective| {
            let problem = BranchVertices::new(&network).objective(objective);
            problem.solve(&on_threads(1)).unwrap().objective.unwrap()
        });
        assert!((3.0 * count..=largest * count).contains(&sum), "seed {seed}");
    }
}

#[test]
fn with_no_time_a_bound_stays_true_and_a_heuristic_still_has_a_tree() {
    let network = unweighted(300, connected_ends(&mut seeded(1), 300, 60));
    let problem = BranchVertices::new(&network);
    let optimum = problem.solve(&on_threads(1)).unwrap().objective;
    let mut settings = on_threads(1);
    settings.time_limit = Some(Duration::ZERO);
    for &relaxation in Relaxation::ALL {
        let report = problem.bound(relaxation, &settings).unwrap();
        assert!(report.stopped_by == Some(Stop::Time) && report.bound <= optimum, "{relaxation}");
    }
    for &heuristic in Heuristic::ALL {
        assert!(problem.heuristic(heuristic, &settings).unwrap().objective >= optimum);
    }
}

#[test]
fn a_disconnected_network_is_infeasible_and_has_no_model() {
    let network = unweighted(4, [(0, 1), (2, 3)]);
    let (problem, settings) = (BranchVertices::new(&network).method(Method::Mtz), &on_threads(1));
    let reports = [
        problem.solve(settings),
        problem.bound(Relaxation::ScMixed, settings),
        problem.heuristic(Heuristic::Combined, settings),
    ];
    assert!(reports.into_iter().all(|report| report.unwrap().status == Status::Infeasible));
    assert!(problem.model().unwrap_err().to_string().contains("disconnected"));
}

#[test]
fn a_model_too_large_for_memory_is_refused_with_its_size() {
    let network = unweighted(3000, connected_ends(&mut seeded(1), 3000, 0));
    let error = BranchVertices::new(&network).bound(Relaxation::McContinuous, &on_threads(1));
    assert!(error.unwrap_err().to_string().contains("GB"));
}
