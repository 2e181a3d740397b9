//! Side constraints and plug-ins against the enumeration of all spanning trees.

use std::collections::BTreeMap;

use rand::RngExt;
use rand::seq::IndexedRandom;
use spanwright::plugins::Plugins;
use spanwright::problems::ordered::{Method, Objective, OrderedTree};
use spanwright::{Hooks, Network, OrderedSpanningTree, Report};

use crate::cases::{Case, Signs};
use crate::mixes::{self, Mix, all_trees, constrained, edges_of};
use crate::outcomes::{HELPERS, Oracle, Tally, agrees, random_rows};
use crate::support::{Random, on_threads, seeded};

/// A network with all its trees, and coefficients of any pattern of signs.
struct Example {
    network: Network,
    trees: Vec<Vec<usize>>,
    case: Case,
}

impl Example {
    fn new(random: &mut Random, seed: u64) -> Self {
        use Signs::{Falling, Mixed, NoNegative, NoPositive, OneChange, Pair};
        let (size, extra) = (random.random_range(2..10), random.random_range(0..9));
        let network = mixes::network(random, size, extra);
        let signs = [NoNegative, NoPositive, Pair, OneChange, Falling, Mixed].choose(random);
        let case = Case::new(seed, size, size - 1, 1, *signs.unwrap());
        Self { trees: all_trees(&network), network, case }
    }

    fn value(&self, tree: &[usize]) -> f64 {
        let mut weights: Vec<_> = edges_of(&self.network, tree).iter().map(|e| e.weight).collect();
        weights.sort_by(f64::total_cmp);
        self.case.value(&weights)
    }

    fn mix(&self, random: &mut Random) -> Mix {
        Mix::random(random, &self.network, &self.trees)
    }

    fn oracle(&self, seed: u64, mix: &Mix) -> Oracle {
        Oracle::new(
            seed,
            &self.trees,
            |tree| self.value(tree),
            |own| mix.allows(&self.network, own),
        )
    }

    fn problem(&self, mix: &Mix) -> OrderedSpanningTree<'_> {
        constrained!(self.case.problem(&self.network), mix)
    }
}

fn judge(
    seed: u64,
    oracle: &Oracle,
    report: spanwright::Result<Report<OrderedTree>>,
    tally: &mut Tally,
) -> Report<OrderedTree> {
    let report = report.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
    oracle.judge(&report, report.solution.as_ref().map(|tree| &tree.edge_indices[..]), tally);
    report
}

#[test]
fn the_default_equals_brute_force_under_any_mix() {
    let (mut tally, mut methods, mut branched) = (Tally::default(), BTreeMap::new(), 0);
    for seed in 0..5000 {
        let random = &mut seeded(seed);
        let example = Example::new(random, seed);
        let mix = example.mix(random);
        let (oracle, settings) =
            (example.oracle(seed, &mix), on_threads(1 + seed as usize % 7 / 5));
        let report = judge(seed, &oracle, example.problem(&mix).solve(&settings), &mut tally);
        *methods.entry(report.method).or_insert(0) += 1;
        branched += usize::from(report.method == "lagrangian" && report.statistics.nodes > 1);
    }
    assert!(
        tally.changed > 1000 && tally.infeasible > 400 && branched > 100,
        "{tally:?} {branched}"
    );
    for name in
        ["minimum-tree", "maximum-tree", "sliding-window", "window", "min-cut", "lagrangian"]
    {
        assert!(methods[name] > 20, "{methods:?}");
    }
}

#[test]
fn each_search_that_is_named_equals_brute_force_under_any_mix() {
    for method in [Method::Lagrangian, Method::Subtour, Method::Flow, Method::Mtz] {
        let mut tally = Tally::default();
        for seed in 5000..if method == Method::Lagrangian { 7000 } else { 5300 } {
            let random = &mut seeded(seed);
            let example = Example::new(random, seed);
            let mix = example.mix(random);
            let report = example.problem(&mix).method(method).solve(&on_threads(1));
            judge(seed, &example.oracle(seed, &mix), report, &mut tally);
        }
        assert!(tally.changed > 50 && tally.searched > 50, "{method}: {tally:?}");
    }
}

#[test]
fn the_next_best_trees_are_those_of_brute_force() {
    let mut listed = 0;
    for seed in 0..400 {
        let random = &mut seeded(seed);
        let example = Example::new(random, seed);
        let mix = if seed % 2 == 0 { example.mix(random) } else { Mix::default() };
        let report = example.problem(&mix).best(4).solve(&on_threads(1)).unwrap();
        let others = report.alternatives.iter().map(|other| other.objective);
        let values: Vec<f64> = report.objective.into_iter().chain(others).collect();
        let best = example.oracle(seed, &mix).allowed;
        assert_eq!(values.len(), best.len().min(4), "seed {seed}");
        assert!(values.iter().zip(&best).all(|(&a, b)| agrees(a, b.0)), "seed {seed}");
        listed += values.len();
    }
    assert!(listed > 800, "{listed}");
}

#[test]
fn lazy_rows_equal_brute_force_alone_and_beside_side_constraints() {
    let mut tally = Tally::default();
    for seed in 0..1000 {
        let random = &mut seeded(seed);
        let example = Example::new(random, seed);
        let Example { network, trees, .. } = &example;
        let rows = random_rows(random, network, trees);
        let mix = if seed % 3 == 0 { example.mix(random) } else { Mix::default() };
        let oracle =
            Oracle::with_rows(seed, network, trees, |own| example.value(own), (&mix, &rows));
        let method = [Method::Flow, Method::Mtz].get(seed as usize % 10).copied();
        let hooks = oracle.hooks(network, &rows, seed % 4 == 0);
        let problem = example.problem(&mix).method(method.unwrap_or_default());
        let report = problem.solve_with(&on_threads(1 + seed as usize % 7 / 5), hooks);
        judge(seed, &oracle, report, &mut tally);
    }
    assert!(tally.changed > 150 && tally.infeasible > 50 && tally.searched > 300, "{tally:?}");
}

#[test]
fn every_other_plug_in_is_called_in_the_networks_edges_and_keeps_the_optimum() {
    let mut calls = BTreeMap::new();
    for seed in 0..600 {
        let random = &mut seeded(seed);
        let example = Example::new(random, seed);
        let mix = example.mix(random);
        let oracle = example.oracle(seed, &mix);
        let problem = example.problem(&mix).method(Method::Subtour).cuts([]);
        let report = problem.solve_with(&on_threads(1), oracle.helpers(&example.network, random));
        for plugin in judge(seed, &oracle, report, &mut Tally::default()).statistics.plugins {
            *calls.entry(plugin.name.to_string()).or_insert(0) += plugin.calls;
        }
    }
    assert!(HELPERS.iter().all(|&name| calls.get(name) > Some(&5)), "{calls:?}");
}

#[test]
fn a_method_that_cannot_take_a_constraint_or_a_plug_in_names_one_that_can() {
    let (network, settings) = (mixes::network(&mut seeded(1), 8, 5), on_threads(1));
    let problem = |method| OrderedSpanningTree::new(&network, Objective::Range).method(method);
    let lazy = || Hooks::new().plugins(Plugins::new().lazy("none", |_| Ok(Vec::new())));
    for refused in [
        problem(Method::Window).degree_limit(3).solve(&settings),
        problem(Method::MinCut).budget("delay", 9.0).solve(&settings),
        problem(Method::Window).solve_with(&settings, lazy()),
        problem(Method::Lagrangian).solve_with(&settings, lazy()),
    ] {
        assert!(refused.unwrap_err().to_string().contains("auto"));
    }
}
