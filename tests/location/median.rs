use std::time::Duration;

use spanwright::problems::location::MedianMethod;
use spanwright::{Hooks, Median, Metric, Network, Status};

use crate::oracle::{Case, is_close, settings, sum};

#[test]
fn the_optimum_is_that_of_brute_force_on_the_network_and_on_its_tree() {
    let mut trees = 0;
    for seed in 0..1200 {
        let case = Case::varied(seed, if seed % 3 == 0 { 30 } else { 10 }, 4, true);
        let (network, optimum) = (case.network(), case.least_over_vertices(sum));
        for &method in MedianMethod::ALL {
            let report = case.median(&network).method(method).solve(&settings(seed)).unwrap();
            case.assert_optimal(&report, optimum, sum);
            if let Some(tree) = report.solution.and_then(|placement| case.on_tree_of(&placement)) {
                tree.assert_optimal(
                    &tree.median(&tree.network()).solve(&settings(seed)).unwrap(),
                    optimum,
                    sum,
                );
                trees += 1;
            }
        }
    }
    assert!(trees > 1200);
}

#[test]
fn searches_that_branch_equal_brute_force() {
    for &method in MedianMethod::ALL {
        let mut nodes = 0;
        for seed in 0..50 {
            // Distances that are no metric leave a wide gap.
            let mut case = Case::plain(seed, 36, 0, 1, 4);
            let scale = [1.0, 1e-6, 1e9, std::f64::consts::PI][seed as usize % 4];
            let lengths = Case::plain(seed, 36 * 36, 0, 100, 1).edges;
            let pairs = (0..36).flat_map(|u| (0..u).map(move |v| (u, v)));
            case.edges = pairs.zip(lengths).map(|((u, v), (.., w))| (u, v, scale * w)).collect();
            (case.is_matrix, case.fixed) = (true, (0..seed as usize % 3 / 2).collect());
            let report =
                case.median(&case.network()).method(method).solve(&settings(seed)).unwrap();
            case.assert_optimal(&report, case.least_over_vertices(sum), sum);
            nodes += report.statistics.nodes;
        }
        assert!(nodes > 200, "{method}: {nodes}");
    }
}

#[test]
fn the_methods_agree_beyond_the_reach_of_brute_force() {
    for seed in 0..60 {
        let case = Case::varied(seed, 120, 25, true);
        let network = case.network();
        let solve = |method| case.median(&network).method(method).solve(&settings(seed)).unwrap();
        let optimum = solve(MedianMethod::Benders).objective.unwrap_or(f64::INFINITY);
        case.assert_optimal(&solve(MedianMethod::Lagrangian), optimum, sum);
    }
}

/// Points near a lattice leave many odd cycles in the LP.
fn near_lattice(seed: u64, side: usize) -> Network {
    let noise = Case::plain(seed, side * side + 1, 0, 9, 1).edges;
    let point = |(at, edge): (usize, &(usize, usize, f64))| {
        [(10 * (at % side)) as f64 + edge.2, (10 * (at / side) + edge.0 % 7) as f64]
    };
    let metric = if seed.is_multiple_of(2) { Metric::Rounded } else { Metric::Euclidean };
    Network::from_points(noise.iter().enumerate().map(point), metric).unwrap()
}

#[test]
fn branch_and_cut_agrees_with_benders_and_resumes() {
    let (mut cuts, mut resumed) = (0, 0);
    for seed in 0..24 {
        let network = near_lattice(seed, 13);
        let problem = Median::new(&network, 16 + seed as usize);
        let benders = problem.clone().method(MedianMethod::Benders).solve(&settings(seed)).unwrap();
        let (mut short, mut kept) = (settings(seed), None);
        short.node_limit = Some(1);
        let hooks = Hooks::new().on_checkpoint(Duration::MAX, |own| kept = Some(own.clone()));
        resumed +=
            usize::from(problem.solve_with(&short, hooks).unwrap().status != Status::Optimal);
        for hooks in [Hooks::new(), Hooks::new().resume(kept.unwrap())] {
            let report = problem.solve_with(&settings(seed), hooks).unwrap();
            assert_eq!((report.status, report.method), (Status::Optimal, "lagrangian"));
            assert!(is_close(report.objective.unwrap(), benders.objective.unwrap()), "seed {seed}");
            let separators = report.statistics.plugins.iter().filter(|own| own.name == "odd-sets");
            cuts += separators.map(|own| own.effect).sum::<u64>();
        }
    }
    assert!(cuts > 100 && resumed > 5, "{cuts} {resumed}");
}

#[test]
fn many_clients_of_a_few_sites_equal_brute_force() {
    for seed in 0..150 {
        let mut case = Case::varied(seed, 70, 7, true);
        case.sites = Some((0..case.demands.len()).step_by(9).collect());
        let (network, optimum) = (case.network(), case.least_over_vertices(sum));
        for &method in MedianMethod::ALL {
            let report = case.median(&network).method(method).solve(&settings(seed)).unwrap();
            case.assert_optimal(&report, optimum, sum);
        }
    }
}

#[test]
fn a_crowd_larger_than_the_first_lists_shares_one_facility() {
    // Each of the far points needs a facility of its own.
    let crowd = (0..99).map(|index| [f64::from(index), 0.0]);
    let far = (1..30).map(|index| [0.0, 1e5 * f64::from(index)]);
    let network = Network::from_points(crowd.chain(far), Metric::Euclidean).unwrap();
    let report = Median::new(&network, 30).solve(&settings(0)).unwrap();
    assert_eq!(report.status, Status::Optimal);
    assert!(is_close(report.objective.unwrap(), 49.0 * 50.0));
}

#[test]
fn a_facility_for_each_client_costs_nothing() {
    let case = Case::plain(0, 12, 5, 9, usize::MAX);
    case.assert_optimal(&case.median(&case.network()).solve(&settings(0)).unwrap(), 0.0, sum);
}

/// The facilities are too few for the tight clusters, so some multipliers must rise a thousandfold.
#[test]
fn distant_clusters_are_proven_in_few_nodes() {
    for (large, few, optimum) in [(8, 6, 196_173.737_235), (10, 4, 148_006.559_429)] {
        let point = |at: u32| {
            let cluster = if at < 3 * few { large + at % 3 } else { at % large };
            let x = f64::from(1000 * cluster) + 0.01 * f64::from(at * at % 97);
            let y = f64::from(700 * (cluster * cluster % 7)) + 0.01 * f64::from(at * 31 % 89);
            [x, y]
        };
        let network = Network::from_points((0..1200).map(point), Metric::Euclidean).unwrap();
        let mut short = settings(0);
        short.node_limit = Some(20);
        let report = Median::new(&network, large as usize - 1).solve(&short).unwrap();
        assert_eq!(report.status, Status::Optimal, "{large} clusters");
        assert!((report.objective.unwrap() - optimum).abs() < 1e-3, "{large} clusters");
    }
}

/// Each of 30 kinds of client stands ten times in the table, at ten scales.
#[test]
fn clients_that_rank_the_sites_alike_are_merged_and_resumed_as_one() {
    let mut branched = 0;
    for seed in 0..30 {
        let lengths = Case::plain(seed, 30 * 14 + 1, 0, 100, 1).edges;
        let kinds: Vec<Vec<f64>> =
            lengths.chunks(14).map(|row| row.iter().map(|edge| edge.2).collect()).collect();
        let scaled = |(index, row): (usize, &Vec<f64>)| {
            row.iter().map(|cost| cost * (1 + index / 30) as f64).collect::<Vec<_>>()
        };
        let network = Network::from_costs(kinds.iter().cycle().take(300).enumerate().map(scaled));
        let (network, few) = (network.unwrap(), Network::from_costs(&kinds).unwrap());
        let unmerged = Median::new(&few, 4).solve(&settings(seed)).unwrap().objective.unwrap();

        let problem = Median::new(&network, 4).method(MedianMethod::ALL[seed as usize % 2]);
        let (mut short, mut kept) = (settings(seed), None);
        short.node_limit = Some(2);
        let hooks = Hooks::new().on_checkpoint(Duration::MAX, |own| kept = Some(own.clone()));
        let stopped = problem.solve_with(&short, hooks).unwrap();
        branched += usize::from(stopped.status == Status::Feasible);
        let hooks = Hooks::new().resume(kept.unwrap());
        let report = problem.solve_with(&settings(seed), hooks).unwrap();
        assert_eq!((report.status, report.objective), (Status::Optimal, Some(55.0 * unmerged)));
        assert_eq!(report.notes, [""; 0]);
    }
    assert!(branched > 5, "{branched}");
}

#[test]
fn swaps_end_among_very_many_equal_lengths() {
    const SIZE: usize = 60_000;
    // Four hubs lie in a row, and every other vertex hangs on one of them.
    let edges = (1..SIZE).map(|at| (if at < 4 { at - 1 } else { at % 4 }, at, 1.0));
    let network = Network::new(SIZE, edges).unwrap();
    let median = Median::new(&network, 3).sites((0..4).chain((4..SIZE).step_by(51)));
    let report = median.solve(&settings(0)).unwrap();
    // Each leaf pays 1 to reach its hub, and one hub and its leaves go 1 farther.
    let optimum = (SIZE - 4 + SIZE / 4) as f64;
    assert_eq!((report.status, report.objective), (Status::Optimal, Some(optimum)));
}
