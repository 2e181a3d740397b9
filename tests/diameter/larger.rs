//! Networks too large to enumerate.

use std::time::Duration;

use rand::RngExt;
use spanwright::problems::diameter::Method;
use spanwright::{BoundedDiameter, Checkpoint, Hooks, Metric, Network, Settings, Status, Stop};

use crate::mixes;
use crate::support::{on_threads, seeded};
use crate::{assert_same_weight, random_network};

fn plane(seed: u64, size: usize) -> Network {
    let random = &mut seeded(seed);
    let points: Vec<[f64; 2]> = (0..size).map(|_| [random.random(), random.random()]).collect();
    Network::from_points(points, Metric::Euclidean).unwrap()
}

#[test]
fn the_layered_graph_and_kruskals_bound_agree() {
    for seed in 0..250 {
        let random = &mut seeded(seed);
        let (size, extra) = if seed % 3 == 0 { (17, Some(20)) } else { (12, None) };
        let network = random_network(random, size, extra);
        let problem = match seed % 4 {
            0 => BoundedDiameter::from_root(&network, 0, random.random_range(3..5)),
            _ => BoundedDiameter::new(&network, random.random_range(5..8)),
        };
        let solve = |method| {
            problem.clone().method(method).solve(&on_threads(1 + seed as usize % 2)).unwrap()
        };
        let (layered, kruskal) = (solve(Method::Layered), solve(Method::Kruskal));
        assert_eq!(layered.status, kruskal.status, "seed {seed}");
        assert_same_weight(
            &network,
            layered.objective.unwrap_or(0.0),
            kruskal.objective.unwrap_or(0.0),
            seed,
        );
    }
}

#[test]
fn renumbering_the_points_changes_no_optimum_that_needs_the_lp() {
    let mut with_lp = 0;
    for seed in 0..24 {
        let network = plane(seed, 36);
        let reversed = (0..36).rev().map(|vertex| network.coordinates(vertex).unwrap());
        let reversed = Network::from_points(reversed, Metric::Euclidean).unwrap();
        let solve = |network| {
            BoundedDiameter::new(network, 6 + seed as usize % 4).solve(&on_threads(1)).unwrap()
        };
        let (report, other) = (solve(&network), solve(&reversed));
        assert_same_weight(&network, report.objective.unwrap(), other.objective.unwrap(), seed);
        with_lp += usize::from(report.statistics.plugins.iter().any(|record| record.name == "lp"));
    }
    assert!(with_lp > 10, "only {with_lp} cases needed the LP");
}

#[test]
fn the_best_root_under_a_hop_limit_is_the_centre_under_twice_that_diameter() {
    for seed in 0..6 {
        let (network, hops) = (plane(seed, 26), 2 + seed as usize % 2);
        let weight =
            |problem: BoundedDiameter| problem.solve(&on_threads(2)).unwrap().objective.unwrap();
        let best = (0..26)
            .map(|root| weight(BoundedDiameter::from_root(&network, root, hops)))
            .fold(f64::MAX, f64::min);
        assert_same_weight(&network, weight(BoundedDiameter::new(&network, 2 * hops)), best, seed);
    }
}

#[test]
fn a_stopped_run_brackets_the_optimum() {
    let network = plane(1, 28);
    type Limit = fn(&mut Settings);
    let limits: [(Stop, Limit); 4] = [
        (Stop::Nodes, |settings| settings.node_limit = Some(1)),
        (Stop::Nodes, |settings| settings.node_limit = Some(6)),
        (Stop::Gap, |settings| settings.gap = 0.3),
        (Stop::Time, |settings| settings.time_limit = Some(Duration::ZERO)),
    ];
    for max_diameter in [5, 6] {
        let problem = BoundedDiameter::new(&network, max_diameter);
        let optimum = problem.solve(&on_threads(1)).unwrap().objective.unwrap();
        for &method in Method::ALL {
            for (reason, limit) in limits {
                let mut settings = on_threads(2);
                limit(&mut settings);
                let report = problem.clone().method(method).solve(&settings).unwrap();
                assert!(
                    report.stopped_by == Some(reason) || report.status == Status::Optimal,
                    "{method}"
                );
                assert!(
                    report.bound.unwrap() <= optimum + 1e-9
                        && optimum <= report.objective.unwrap() + 1e-9
                );
            }
        }
    }
}

#[test]
fn a_model_too_large_for_memory_is_not_built() {
    let network = plane(2, 600);
    let mut settings = on_threads(1);
    (settings.memory_limit, settings.node_limit) = (Some(1 << 30), Some(3));
    let report = BoundedDiameter::new(&network, 20).method(Method::Mtz).solve(&settings).unwrap();
    assert_eq!((report.status, report.method), (Status::Feasible, "kruskal"));
    assert!(report.notes[0].contains("the mtz model would need about"), "{:?}", report.notes);
    assert!(report.solution.unwrap().diameter() <= 20 && report.bound < report.objective);
}

#[test]
fn a_constrained_search_that_is_stopped_again_and_again_agrees_with_another_method() {
    let (mut resumed, mut open_lps) = (0, 0);
    for seed in 0..60 {
        let random = &mut seeded(seed);
        let network = mixes::network(random, 13, 26);
        let problem = match seed % 3 {
            0 => BoundedDiameter::from_root(&network, 0, 4),
            _ => BoundedDiameter::new(&network, 5 + seed as usize % 2),
        };
        let Some(free) = problem.solve(&on_threads(1)).unwrap().solution else { continue };
        let delays = network.edge_values("delay").unwrap();
        let delay: f64 = free.edge_indices.iter().map(|&edge| delays[edge]).sum();
        let problem = problem.budget("delay", delay - 0.25 * delay.abs());
        let problem = if random.random() { problem.max_branch_vertices(2) } else { problem };
        let expected = problem.clone().method(Method::Paths).solve(&on_threads(1)).unwrap();
        let (problem, mut settings) = (problem.method(Method::Layered), on_threads(1));
        settings.node_limit = Some(4);
        let mut stored: Option<Checkpoint> = None;
        let report = loop {
            let earlier = stored.take();
            let keep = |checkpoint: &Checkpoint| stored = Some(checkpoint.clone());
            let hooks = Hooks::new().on_checkpoint(Duration::MAX, keep);
            let hooks = earlier.into_iter().fold(hooks, Hooks::resume);
            let report = problem.solve_with(&settings, hooks).unwrap();
            assert!(report.notes.iter().all(|note| !note.contains("checkpoint")), "seed {seed}");
            let lps = report.statistics.plugins.iter().filter(|own| own.name == "lp");
            open_lps += lps.map(|own| own.calls - own.effect).sum::<u64>();
            if report.stopped_by.is_none() {
                break report;
            }
            resumed += 1;
        };
        assert_eq!(report.status, expected.status, "seed {seed}");
        if let (Some(own), Some(other)) = (report.objective, expected.objective) {
            assert_same_weight(&network, own, other, seed);
        }
    }
    assert!(resumed > 100 && open_lps > 60, "{resumed} {open_lps}");
}

#[test]
fn a_large_point_set_gets_a_light_tree_within_its_degree_limit_before_any_node() {
    let network = plane(3, 500);
    let mut settings = on_threads(1);
    settings.node_limit = Some(0);
    for max_diameter in [16, 17] {
        let problem = BoundedDiameter::new(&network, max_diameter).degree_limit(3);
        let report = problem.solve(&settings).unwrap();
        assert!(report.objective.unwrap() < 2.5 * report.bound.unwrap(), "{:?}", report.objective);
    }
}

#[test]
fn the_moore_bound_refuses_a_large_point_set_with_no_search() {
    // At most 1 + 3 + 6 + ... + 192 = 382 vertices of degree 3 lie within 7 edges of a centre.
    let mut settings = on_threads(1);
    settings.node_limit = Some(0);
    for (size, status) in [(382, Status::Feasible), (383, Status::Infeasible)] {
        let network = plane(4, size);
        let report = BoundedDiameter::new(&network, 14).degree_limit(3).solve(&settings).unwrap();
        assert_eq!(report.status, status);
    }
}
