//! Graphs too large to enumerate, on which the search has to branch.

use std::time::Duration;

use rand::seq::SliceRandom;
use spanwright::lp::Branching;
use spanwright::problems::branch::{Method, Objective};
use spanwright::{BranchVertices, Network, Settings, Status, Stop};

use crate::brute_force::Statement;
use crate::support::{connected_ends, is_close, on_threads, seeded};
use crate::unweighted;

fn sparse(seed: u64, size: usize, extra: usize) -> Network {
    unweighted(size, connected_ends(&mut seeded(seed), size, extra))
}

#[test]
fn both_methods_agree_and_no_cut_removes_the_optimum() {
    let mut branched = 0;
    for seed in 0..150 {
        let network = sparse(seed, 36, 14);
        let statement = Statement::random(&mut seeded(seed), Objective::ALL[seed as usize % 3], 36);
        let problem = statement.pose(&network);
        let reference = problem.clone().method(Method::Lagrangian).solve(&on_threads(1)).unwrap();
        let audited = problem.known_optimum(&reference.solution.unwrap().edges);
        let report = audited.solve(&on_threads(1 + seed as usize % 2)).unwrap();
        assert!(is_close(report.objective.unwrap(), reference.objective.unwrap()), "seed {seed}");
        branched += usize::from(reference.statistics.nodes > 2);
    }
    assert!(branched > 15, "{branched}");
}

#[test]
fn the_cuts_and_the_branching_rule_do_not_change_the_optimum() {
    let mut branched = 0;
    for seed in 0..30 {
        let network = sparse(seed, 80, 32);
        let statement = Statement::random(&mut seeded(seed), Objective::ALL[seed as usize % 2], 80);
        let bare = statement.pose(&network).cuts([]).branching(Branching::ALL[seed as usize % 3]);
        let bare = bare.solve(&on_threads([1, 2, 4, 1][seed as usize % 4])).unwrap();
        let audited = statement.pose(&network).known_optimum(&bare.solution.unwrap().edges);
        let report = audited.solve(&on_threads(1)).unwrap();
        assert!(is_close(report.objective.unwrap(), bare.objective.unwrap()), "seed {seed}");
        branched += usize::from(bare.statistics.nodes > 4);
    }
    assert!(branched > 5, "{branched}");
}

#[test]
fn a_run_stopped_by_each_kind_of_limit_brackets_the_optimum() {
    let network = sparse(1, 400, 120);
    let problem = BranchVertices::new(&network).objective(Objective::DegreeSum);
    let optimum = problem.solve(&on_threads(1)).unwrap().objective.unwrap();
    type Limit = fn(&mut Settings);
    let limits: [(Stop, Limit); 5] = [
        (Stop::Time, |settings| settings.time_limit = Some(Duration::from_millis(20))),
        (Stop::Nodes, |settings| settings.node_limit = Some(4)),
        (Stop::Gap, |settings| settings.gap = 0.25),
        (Stop::Memory, |settings| settings.memory_limit = Some(1 << 20)),
        (Stop::Cancelled, |settings| settings.cancel.cancel()),
    ];
    // Both are far too weak to finish within any of the limits.
    for weak in [
        problem.clone().method(Method::Lagrangian),
        problem.cuts([]).branching(Branching::MostFractional),
    ] {
        for (reason, limit) in limits {
            let mut settings = on_threads(2);
            limit(&mut settings);
            let report = weak.solve(&settings).unwrap();
            assert_eq!((report.status, report.stopped_by), (Status::Feasible, Some(reason)));
            assert!(report.bound.unwrap() <= optimum && optimum <= report.objective.unwrap());
        }
    }
}

#[test]
fn one_seed_gives_one_search() {
    let network = sparse(1, 400, 120);
    let problem = BranchVertices::new(&network).objective(Objective::DegreeSum).cuts([]);
    for threads in [1, 2] {
        let mut settings = on_threads(threads);
        (settings.deterministic, settings.node_limit) = (threads > 1, Some(40));
        let once = || {
            let report = problem.solve(&settings).unwrap();
            (report.statistics.nodes, report.bound, report.solution)
        };
        let first = once();
        assert!(first.0 > 4, "{}", first.0);
        (0..3).for_each(|_| assert_eq!(once(), first));
    }
}

#[test]
fn a_hidden_hamiltonian_path_is_found_without_an_lp() {
    let size = 2000;
    let mut ends = connected_ends(&mut seeded(3), size, 2 * size);
    ends.extend((1..size).map(|v| (7 * (v - 1) % size, 7 * v % size)));
    let report = BranchVertices::new(&unweighted(size, ends)).solve(&on_threads(1)).unwrap();
    assert_eq!(
        (report.status, report.objective, report.statistics.nodes),
        (Status::Optimal, Some(0.0), 0)
    );
}

/// The generalised Petersen graph G(n, 2). If n is 3 modulo 6, it has only three Hamiltonian cycles.
fn petersen(n: usize) -> Vec<(usize, usize)> {
    (0..n).flat_map(|v| [(v, (v + 1) % n), (v, n + v), (n + v, n + (v + 2) % n)]).collect()
}

/// A cycle with random chords, in which every third vertex keeps a degree of 2.
/// That stops rotations, and the treewidth is large.
fn cycle_with_chords(size: usize) -> Vec<(usize, usize)> {
    let mut open: Vec<usize> = (0..size).filter(|v| v % 3 > 0).collect();
    open.shuffle(&mut seeded(5));
    let chords = open.chunks_exact(2).map(|pair| (pair[0], pair[1]));
    (0..size).map(|v| (v, (v + 1) % size)).chain(chords).collect()
}

#[test]
fn a_path_that_rotations_miss_is_found_with_pendant_ends_or_a_degree_limit() {
    let mut by_search = 0;
    for (size, ends) in [(1206, petersen(603)), (1500, cycle_with_chords(1500))] {
        let ends: Vec<_> = ends.into_iter().map(|(u, v)| (u * 7 % size, v * 7 % size)).collect();
        for pendants in 0..3 {
            let tails = (0..pendants).map(|tail| (7 * tail, size + tail));
            let network = unweighted(size + pendants, ends.iter().copied().chain(tails));
            let problem = BranchVertices::new(&network);
            let problem = if pendants == 0 { problem.degree_limit(3) } else { problem };
            let report = problem.solve(&on_threads(1)).unwrap();
            assert_eq!((report.status, report.objective), (Status::Optimal, Some(0.0)));
            let mut plugins = report.statistics.plugins.iter();
            by_search +=
                usize::from(plugins.any(|own| own.name == "hamiltonian" && own.effect > 0));
        }
    }
    assert!(by_search >= 3, "{by_search}");
}
