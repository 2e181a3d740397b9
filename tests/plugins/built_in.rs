//! Every kind of plug-in on every built-in problem: each is called, and the optimum stays right.

use std::collections::BTreeMap;

use rand::RngExt;
use spanwright::milp::{Column, Milp, Sense};
use spanwright::plugins::Plugins;
use spanwright::problems::{branch, ordered};
use spanwright::{BoundedDiameter, BranchVertices, Hooks, Network, OrderedSpanningTree};
use spanwright::{Report, Result, SpanningTree};

use crate::kit::{KINDS, Kit, Valued, record};
use crate::mixes::{self, all_trees, degrees, edges_of};
use crate::program::Program;
use crate::support::{Random, on_threads, seeded};

/// Solves random instances with lazy rows and each other kind of plug-in in turn.
pub(crate) fn assert_takes_every_kind<I, S>(
    instance: impl Fn(&mut Random) -> (I, Vec<Valued>),
    solve: impl Fn(&I, usize, Plugins) -> Result<Report<S>>,
) {
    let mut calls = BTreeMap::<_, u64>::new();
    for seed in 0..160 {
        let random = &mut seeded(seed);
        let (instance, solutions) = instance(random);
        let rows = [0, 1, 2, 2, 3][random.random_range(0..5)];
        let kit = Kit::new(random, solutions, rows);
        let mut kinds = vec![KINDS[seed as usize % KINDS.len()]];
        kinds.extend(KINDS.into_iter().filter(|_| random.random_bool(0.15)));
        let mut plugins = kit.plugins(&kinds);
        if let Some((known, _)) = kit.optimum().filter(|_| random.random_bool(0.5)) {
            plugins = plugins.known_optimum(known.clone());
        }
        let case = format!("seed {seed} with {plugins:?}");
        let report = solve(&instance, random.random_range(1..=2), plugins);
        let report = report.unwrap_or_else(|error| panic!("{case}: {error}"));
        kit.assert_solved(&report, &case);
        for name in KINDS.into_iter().chain(["lazy"]) {
            *calls.entry(name).or_default() += record(&report.statistics, name).0;
        }
    }
    assert!(calls.values().all(|&count| count > 0), "{calls:?}");
}

/// A network, and those of its trees to which `value` gives one.
fn trees(
    random: &mut Random,
    value: impl Fn(&Network, &[usize]) -> Option<f64>,
) -> (Network, Vec<Valued>) {
    let network = mixes::network(random, 6, 7);
    let valued = |tree: Vec<usize>| {
        let values = (0..network.edge_count()).map(|edge| f64::from(tree.contains(&edge)));
        Some((values.collect(), value(&network, &tree)?))
    };
    let solutions = all_trees(&network).into_iter().filter_map(valued).collect();
    (network, solutions)
}

fn weights(network: &Network, tree: &[usize]) -> Vec<f64> {
    let mut weights: Vec<_> = edges_of(network, tree).iter().map(|edge| edge.weight).collect();
    weights.sort_by(f64::total_cmp);
    weights
}

/// The most edges between `root` and another vertex.
fn height(network: &Network, tree: &[usize], root: usize) -> usize {
    let (edges, mut depths) = (edges_of(network, tree), vec![usize::MAX / 2; tree.len() + 1]);
    depths[root] = 0;
    for edge in edges.iter().cycle().take(tree.len() * tree.len()) {
        depths[edge.u] = depths[edge.u].min(depths[edge.v] + 1);
        depths[edge.v] = depths[edge.v].min(depths[edge.u] + 1);
    }
    depths.into_iter().max().unwrap()
}

/// Solves the problem that `$builder` states for `$network`.
macro_rules! solving {
    (|$network:ident| $builder:expr) => {
        |$network: &Network, threads, plugins| {
            $builder.solve_with(&on_threads(threads), Hooks::new().plugins(plugins))
        }
    };
}

pub(crate) use solving;

#[test]
fn tree_takes_every_kind() {
    let value = |network: &Network, tree: &[usize]| {
        let fits = degrees(network, tree).iter().all(|&degree| degree <= 3);
        fits.then(|| weights(network, tree).iter().sum())
    };
    let solve = solving!(|network| SpanningTree::new(network).degree_limit(3));
    assert_takes_every_kind(|random| trees(random, value), solve);
}

#[test]
fn branch_vertices_take_every_kind() {
    for (objective, is_count) in
        [(branch::Objective::default(), true), ("degree-sum".parse().unwrap(), false)]
    {
        let value = |network: &Network, tree: &[usize]| {
            let branching = degrees(network, tree).into_iter().filter(|&degree| degree > 2);
            Some(branching.map(|degree| if is_count { 1.0 } else { degree as f64 }).sum())
        };
        let solve = solving!(|network| BranchVertices::new(network).objective(objective));
        assert_takes_every_kind(|random| trees(random, value), solve);
    }
}

#[test]
fn diameter_takes_every_kind() {
    for limit in [3, 4] {
        let value = |network: &Network, tree: &[usize]| {
            let fits = (0..=tree.len()).all(|root| height(network, tree, root) <= limit);
            fits.then(|| weights(network, tree).iter().sum())
        };
        let solve = solving!(|network| BoundedDiameter::new(network, limit));
        assert_takes_every_kind(|random| trees(random, value), solve);
    }
}

#[test]
fn hops_take_every_kind() {
    let value = |network: &Network, tree: &[usize]| {
        (height(network, tree, 0) <= 3).then(|| weights(network, tree).iter().sum())
    };
    let solve = solving!(|network| BoundedDiameter::from_root(network, 0, 3));
    assert_takes_every_kind(|random| trees(random, value), solve);
}

#[test]
fn ordered_trees_take_every_kind() {
    for factors in [[-1.0, 0.0, 0.0, 0.0, 1.0], [2.0, -1.0, 0.0, 3.0, 1.0], [1.0; 5]] {
        let value = |network: &Network, tree: &[usize]| {
            Some(weights(network, tree).iter().zip(factors).map(|(a, b)| a * b).sum())
        };
        let objective = || ordered::Objective::Coefficients(factors.to_vec());
        let solve = solving!(|network| OrderedSpanningTree::new(network, objective()));
        assert_takes_every_kind(|random| trees(random, value), solve);
    }
}

#[test]
fn milp_takes_every_kind() {
    let instance = |random: &mut Random| {
        let (program, mut milp) = (Program::random(random), Milp::new(Sense::Minimise));
        program
            .costs
            .iter()
            .for_each(|&cost| _ = milp.add_column(Column::integer(cost, -1.0, 2.0)));
        program.rows.iter().for_each(|row| milp.add_row(row.clone()));
        // Its own cuts would leave few nodes to the plug-ins.
        (if random.random_bool(0.7) { milp.cuts([]) } else { milp }, program.solutions())
    };
    assert_takes_every_kind(instance, |milp, threads, plugins| {
        milp.solve_with(&on_threads(threads), Hooks::new().plugins(plugins))
    });
}
