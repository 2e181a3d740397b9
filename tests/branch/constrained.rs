//! Side constraints and lazy rows against the enumeration of all spanning trees.

use std::collections::BTreeMap;

use rand::RngExt;
use rand::seq::IndexedRandom;
use spanwright::problems::branch::{BranchTree, Heuristic, Method, Objective, Reduce};
use spanwright::{BranchVertices, Metric, Network, Report};

use crate::brute_force::Statement;
use crate::mixes::{self, Mix, all_trees, constrained, edges_of};
use crate::outcomes::{Oracle, Tally, random_rows};
use crate::support::{Random, on_threads, seeded};

fn network(random: &mut Random, seed: u64) -> Network {
    if seed % 16 == 7 {
        let points = (0..random.random_range(2..7)).map(|x| [f64::from(x * x), 0.0]);
        return mixes::with_values(
            random,
            Network::from_points(points, Metric::Euclidean).unwrap(),
        );
    }
    let (size, extra) = (random.random_range(2..14), random.random_range(0..8));
    mixes::network(random, size, extra)
}

fn edge_indices(report: &Report<BranchTree>) -> Option<&[usize]> {
    report.solution.as_ref().map(|tree| &tree.edge_indices[..])
}

/// Solves under random mixes, and returns what the cases came to and each reduction's effect.
fn compare(cases: u64, methods: &[Method]) -> (Tally, BTreeMap<String, u64>) {
    let (mut tally, mut effects) = (Tally::default(), BTreeMap::new());
    for seed in 0..cases {
        let random = &mut seeded(seed);
        let network = network(random, seed);
        let (trees, method) = (all_trees(&network), *methods.choose(random).unwrap());
        let mut mix = Mix::random(random, &network, &trees);
        if method == Method::Lagrangian {
            let pairs = network.edges_between(mix.require.iter().copied());
            let single = mix.require.iter().zip(pairs).filter(|(_, edges)| edges.len() == 1);
            let require = single.map(|(&ends, _)| ends).collect();
            mix = Mix { require, forbid: mix.forbid, ..Mix::default() };
        }
        let objective = Objective::ALL[seed as usize % 3];
        let statement = Statement::random(random, objective, network.vertex_count());
        let value = |tree: &[usize]| statement.value(&edges_of(&network, tree));
        let oracle = Oracle::new(seed, &trees, value, |tree| mix.allows(&network, tree));
        let mut problem = constrained!(statement.pose(&network).method(method), mix);
        if seed % 5 == 0 {
            let mut rules: Vec<Reduce> =
                Reduce::ALL.iter().copied().filter(|_| random.random()).collect();
            rules.extend(rules.contains(&Reduce::Bridges).then_some(Reduce::ForcedVertices));
            problem = problem.reductions(rules);
        }
        let settings = on_threads(1 + seed as usize % 7 / 5);
        let hooks = oracle.hooks(&network, &[], seed % 4 == 0);
        let report = problem.solve_with(&settings, hooks);
        let report = report.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        oracle.judge(&report, edge_indices(&report), &mut tally);
        for plugin in &report.statistics.plugins {
            *effects.entry(plugin.name.to_string()).or_default() += plugin.effect;
        }
    }
    (tally, effects)
}

#[test]
fn branch_and_cut_equals_brute_force_under_any_mix() {
    let (tally, effects) = compare(6000, &[Method::BranchAndCut]);
    assert!(tally.changed > 500 && tally.infeasible > 500 && tally.searched > 500, "{tally:?}");
    for name in ["parallel-edges", "forced-vertices", "bridges", "free-edges", "anchors"] {
        assert!(effects[name] > 30, "{effects:?}");
    }
}

#[test]
fn the_lagrangian_method_equals_brute_force_with_required_and_forbidden_edges() {
    let (tally, _) = compare(2000, &[Method::Lagrangian]);
    assert!(tally.changed > 100 && tally.searched > 100, "{tally:?}");
}

#[test]
fn the_papers_models_equal_brute_force_under_any_mix() {
    use Method::{Cerulli, Mtz, MultiCommodity, SingleCommodity, Subtour};
    let (tally, _) = compare(600, &[Subtour, SingleCommodity, MultiCommodity, Mtz, Cerulli]);
    assert!(tally.changed > 50 && tally.infeasible > 50 && tally.searched > 200, "{tally:?}");
}

#[test]
fn lazy_rows_equal_brute_force_alone_and_beside_side_constraints() {
    let mut tally = Tally::default();
    for seed in 0..1000 {
        let random = &mut seeded(seed);
        let network = network(random, seed);
        let trees = all_trees(&network);
        let rows = random_rows(random, &network, &trees);
        let mix =
            if seed % 3 == 0 { Mix::random(random, &network, &trees) } else { Mix::default() };
        let objective = *Objective::ALL.choose(random).unwrap();
        let statement = Statement::random(random, objective, network.vertex_count());
        let value = |tree: &[usize]| statement.value(&edges_of(&network, tree));
        let oracle = Oracle::with_rows(seed, &network, &trees, value, (&mix, &rows));
        let method = [Method::Mtz, Method::Subtour].get(seed as usize % 10).copied();
        let problem =
            constrained!(statement.pose(&network).method(method.unwrap_or_default()), mix);
        let hooks = oracle.hooks(&network, &rows, seed % 4 == 0);
        let report = problem.solve_with(&on_threads(1 + seed as usize % 7 / 5), hooks);
        let report = report.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        oracle.judge(&report, edge_indices(&report), &mut tally);
    }
    assert!(tally.changed > 50 && tally.infeasible > 50 && tally.searched > 150, "{tally:?}");
}

#[test]
fn every_other_plug_in_is_called_in_the_networks_edges_and_keeps_the_optimum() {
    let mut tally = Tally::default();
    let mut calls = BTreeMap::new();
    for seed in 0..800 {
        let random = &mut seeded(seed);
        let network = mixes::network(random, 14, 6);
        let trees = all_trees(&network);
        let mix =
            if seed % 3 == 0 { Mix::random(random, &network, &trees) } else { Mix::default() };
        let statement = Statement::random(random, Objective::DegreeSum, network.vertex_count());
        let value = |tree: &[usize]| statement.value(&edges_of(&network, tree));
        let oracle = Oracle::new(seed, &trees, value, |tree| mix.allows(&network, tree));
        let problem = constrained!(statement.pose(&network).cuts([]), mix);
        let report = problem.solve_with(&on_threads(1), oracle.helpers(&network, random));
        let report = report.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        oracle.judge(&report, edge_indices(&report), &mut tally);
        for plugin in &report.statistics.plugins {
            *calls.entry(plugin.name.to_string()).or_insert(0) += plugin.calls;
        }
    }
    for name in crate::outcomes::HELPERS {
        assert!(calls.get(name) > Some(&3), "{calls:?}");
    }
}

#[test]
fn a_method_that_cannot_take_a_constraint_or_a_plug_in_names_one_that_can() {
    let network = mixes::network(&mut seeded(1), 8, 5);
    let (problem, settings) = (BranchVertices::new(&network), on_threads(1));
    let lagrangian = problem.clone().method(Method::Lagrangian);
    let lazy = spanwright::plugins::Plugins::new().lazy("none", |_| Ok(Vec::new()));
    for refused in [
        lagrangian.clone().degree_limit(3).solve(&settings),
        lagrangian.solve_with(&settings, spanwright::Hooks::new().plugins(lazy)),
    ] {
        assert!(refused.unwrap_err().to_string().contains("branch-and-cut"));
    }
    let refused = problem.degree_limit(3).heuristic(Heuristic::Combined, &settings);
    assert!(refused.unwrap_err().to_string().contains("takes no side constraints"));
}
