//! Each method against the enumeration of all spanning trees.

use std::collections::BTreeMap;
use std::ops::Range;

use spanwright::problems::tree::{Cut, Method};
use spanwright::{Hooks, Settings, SpanningTree, Status};

use crate::Case;
use crate::mixes::constrained;
use crate::outcomes::{Oracle, Tally, random_rows};
use crate::support::{on_threads, seeded};

type Counts = BTreeMap<&'static str, usize>;

/// Counts the cases by the method that ended them, and by what the constraints did to the optimum.
fn tally(seeds: Range<u64>, set_up: impl Fn(SpanningTree<'_>, u64) -> SpanningTree<'_>) -> Counts {
    let mut counts = Counts::new();
    for seed in seeds {
        let case = Case::random(&mut seeded(seed));
        let problem = set_up(constrained!(SpanningTree::new(&case.network), case.mix), seed);
        let report = problem.solve(&on_threads(1 + seed as usize % 2)).unwrap();
        let optimum = case.optimum();
        case.assert_finds(&report, optimum, seed);
        let lightest = case.trees.iter().map(|own| case.weight(own)).fold(f64::INFINITY, f64::min);
        let effect = match optimum {
            None => "infeasible",
            Some(tree) if case.weight(tree) > lightest + 1e-7 => "heavier",
            Some(_) => "unchanged",
        };
        let searched = (report.statistics.nodes > 1).then_some("branched");
        for key in [report.method, effect].into_iter().chain(searched) {
            *counts.entry(key).or_default() += 1;
        }
    }
    counts
}

fn assert_reaches(counts: &Counts, least: &[(&str, usize)]) {
    let is_reached = |&(key, least): &(&str, usize)| counts.get(key).is_some_and(|&n| n >= least);
    assert!(least.iter().all(is_reached), "{counts:?}");
}

#[test]
fn the_default_finds_the_optimum() {
    let counts = tally(0..3000, |problem, _| problem);
    let least = [("minimum-tree", 900), ("lagrangian", 900), ("heavier", 600), ("infeasible", 400)];
    assert_reaches(&counts, &least);
}

#[test]
fn the_lagrangian_search_finds_the_optimum() {
    let counts = tally(3000..6000, |problem, _| problem.method(Method::Lagrangian));
    assert_reaches(&counts, &[("lagrangian", 900), ("branched", 30), ("heavier", 600)]);
}

#[test]
fn branch_and_cut_finds_the_optimum_with_each_cut_alone_and_with_all() {
    let counts = tally(6000..8000, |problem, seed| match Cut::ALL.get(seed as usize / 2 % 4) {
        Some(&cut) => problem.method(Method::BranchAndCut).cuts([cut]),
        None => problem.method(Method::BranchAndCut),
    });
    assert_reaches(&counts, &[("branch-and-cut", 600), ("branched", 30), ("heavier", 400)]);
}

#[test]
fn lazy_rows_count_like_constraints() {
    let mut tally = Tally::default();
    for seed in 0..1000 {
        let random = &mut seeded(seed);
        let case = Case::random(random);
        let (network, mix) = (&case.network, &case.mix);
        let rows = random_rows(random, network, &case.trees);
        let oracle =
            Oracle::with_rows(seed, network, &case.trees, |own| case.weight(own), (mix, &rows));
        let hooks = oracle.hooks(network, &rows, seed % 2 == 0);
        let report = constrained!(SpanningTree::new(network), mix)
            .solve_with(&on_threads(1), hooks)
            .unwrap();
        oracle.judge(
            &report,
            report.solution.as_ref().map(|own| &own.edge_indices[..]),
            &mut tally,
        );
    }
    assert!(tally.changed > 200 && tally.infeasible > 200 && tally.searched > 300, "{tally:?}");
}

#[test]
fn the_best_trees_of_a_plain_network_come_from_exchanges_alone() {
    for seed in 0..200 {
        let case = Case::random(&mut seeded(seed));
        let mut weights: Vec<_> = case.trees.iter().map(|own| case.weight(own)).collect();
        weights.sort_by(f64::total_cmp);
        weights.truncate(12);
        let report = SpanningTree::new(&case.network).best(12).solve(&on_threads(1)).unwrap();
        let others = report.alternatives.iter().map(|own| own.objective);
        let found: Vec<_> = report.objective.into_iter().chain(others).collect();
        assert_eq!((found.len(), report.statistics.nodes), (weights.len(), 0), "seed {seed}");
        assert!(found.iter().zip(weights).all(|(a, b)| (a - b).abs() < 1e-7), "seed {seed}");
    }
}

#[test]
fn the_exported_model_has_the_same_optimum() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut solved) = (folder.path().join("tree.lp"), 0);
    for seed in 0..150 {
        let case = Case::random(&mut seeded(seed));
        let model = constrained!(SpanningTree::new(&case.network), case.mix).model().unwrap();
        if case.network.vertex_count() == 1 {
            continue;
        }
        let mut text = Vec::new();
        model.write(spanwright::lp::ModelFormat::Lp, Vec::<String>::new(), &mut text).unwrap();
        std::fs::write(&path, text).unwrap();
        let program = spanwright::milp::Milp::read(&path).unwrap();
        let report = program.solve_with(&Settings::default(), Hooks::new()).unwrap();
        match case.optimum() {
            None => assert_eq!(report.status, Status::Infeasible, "seed {seed}"),
            Some(tree) => {
                assert!(
                    (report.objective.unwrap() - case.weight(tree)).abs() < 1e-6,
                    "seed {seed}"
                );
                solved += 1;
            }
        }
    }
    assert!(solved > 80);
}
