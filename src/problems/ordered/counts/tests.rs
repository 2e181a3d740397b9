//! The parts of the minimum-cut method, against lists of all count vectors and of all trees.

use rand::RngExt;

use super::super::classes::{Classes, Difference};
use super::super::instance::Instance;
use super::closure::Closure;
use super::intersection::Intersection;
use super::node::Node;
use super::shortfall::InfeasibleCounts;
use crate::engine::Limits;
use crate::graph::testing::{Random, connected, seeded, spanning_trees};
use crate::{Edge, Settings};

/// Seven vertices and up to eight classes. Odd seeds have real weights.
fn instance(seed: u64) -> (Instance, Classes) {
    let random = &mut seeded(seed);
    let unit = [1.0, std::f64::consts::PI][seed as usize % 2];
    let ends = connected(random, 7, 6);
    let edge =
        |(u, v)| Edge { u, v, weight: unit * f64::from(random.random_range(0..8_i32).pow(2)) };
    let mut edges: Vec<Edge> = ends.into_iter().map(edge).collect();
    edges.sort_by(|a, b| a.weight.total_cmp(&b.weight));
    let weights = edges.iter().map(|edge| edge.weight).collect();
    let coefficients = (0..6).map(|_| f64::from(random.random_range(-5..6))).collect();
    let instance =
        Instance::new(((0..edges.len()).collect(), edges), weights, coefficients).unwrap();
    let classes = Classes::new(&instance, &Limits::start(&Settings::default())).unwrap();
    (instance, classes)
}

/// Every rising vector between the greedy trees' counts.
fn all_counts(classes: &Classes) -> Vec<Vec<i32>> {
    let mut all = vec![vec![0]];
    for boundary in 1..=classes.len() {
        let extended = |counts: &Vec<i32>| {
            let least = classes.lower[boundary].max(counts[boundary - 1]);
            let range = least..=classes.upper[boundary];
            range.map(|count| [counts, &[count][..]].concat()).collect::<Vec<_>>()
        };
        all = all.iter().flat_map(extended).collect();
    }
    all
}

fn counts_of(tree: &[usize], classes: &Classes) -> Vec<i32> {
    let before = |boundary| tree.iter().filter(|&&edge| classes.of_edge(edge) < boundary).count();
    (0..=classes.len()).map(|boundary| before(boundary) as i32).collect()
}

fn counts_of_all_trees(instance: &Instance, classes: &Classes) -> Vec<Vec<i32>> {
    let ends: Vec<_> = (0..instance.edges.len()).map(|edge| instance.ends(edge)).collect();
    let trees = spanning_trees(instance.vertex_count, &ends);
    trees.iter().map(|[tree, _]| counts_of(tree, classes)).collect()
}

fn random_node(random: &mut Random, classes: &Classes) -> Node {
    let difference = |_| {
        let from = random.random_range(0..classes.len());
        let to = random.random_range(from + 1..=classes.len());
        let own = Difference { from, to, most: random.random_range(0..4) };
        if random.random() { own } else { own.opposite() }
    };
    let differences = (0..2).map(difference).collect();
    Node { lower: classes.lower.clone(), upper: classes.upper.clone(), differences }
}

#[test]
fn the_closure_has_the_cheapest_counts_and_fixing_keeps_all_within_the_gap() {
    let (mut empty, mut fixed) = (0, 0);
    for seed in 0..200 {
        let ((instance, classes), random) = (instance(seed), &mut seeded(!seed));
        let (all, ranks) = (all_counts(&classes), classes.sample_inequalities());
        let mut closure = Closure::new(&instance, &classes);
        closure.add(ranks.clone());
        // Each node starts from the flows of the last.
        for _ in 0..8 {
            let mut node = random_node(random, &classes);
            let rules = [&ranks[..], &node.differences].concat();
            let valued: Vec<(f64, &Vec<i32>)> = (all.iter())
                .filter(|counts| rules.iter().all(|rule| rule.excess(counts) <= 0))
                .map(|counts| (classes.value(&instance, counts), counts))
                .collect();
            closure.enter(&node);
            assert_eq!(closure.narrow(&mut node), !valued.is_empty(), "seed {seed}");
            let Some(least) = valued.iter().map(|own| own.0).reduce(f64::min) else {
                empty += 1;
                continue;
            };
            closure.solve(&node, || false).unwrap();
            assert!(valued.iter().any(|own| *own.1 == closure.counts), "seed {seed}");
            let bound = classes.value(&instance, &closure.counts) - closure.error;
            assert!(bound <= least && least - bound < 1e-6, "seed {seed}");

            let cutoff = least + f64::from(random.random_range(0..40));
            let before = node.open_levels();
            closure.fix(&mut node, cutoff - bound);
            fixed += before - node.open_levels();
            for (_, counts) in valued.iter().filter(|own| own.0 <= cutoff) {
                let is_kept = |at: usize| (node.lower[at]..=node.upper[at]).contains(&counts[at]);
                assert!((0..counts.len()).all(is_kept), "seed {seed}");
            }
        }
    }
    assert!(empty > 100 && fixed > 1000, "{empty} {fixed}");
}

#[test]
fn every_rank_inequality_holds_for_all_trees_and_is_tight_for_one() {
    for seed in 0..60 {
        let (instance, classes) = instance(seed);
        let trees = counts_of_all_trees(&instance, &classes);
        for rule in (0..classes.len()).flat_map(|first| classes.rank_inequalities(first)) {
            for rule in [rule, classes.widen(rule)] {
                let most = trees.iter().map(|counts| rule.excess(counts)).max();
                assert_eq!(most, Some(0), "seed {seed}: {rule:?}");
            }
        }
    }
}

#[test]
fn matroid_intersection_builds_a_tree_or_shows_where_every_tree_has_more_edges() {
    let (mut built, mut infeasible) = (0, 0);
    for seed in 0..60 {
        let (instance, classes) = instance(seed);
        let trees = counts_of_all_trees(&instance, &classes);
        let mut intersection = Intersection::new(&instance, &classes);
        for counts in all_counts(&classes).iter().step_by(3) {
            let overfull = intersection.fit(counts, || false).unwrap();
            assert_eq!(overfull.is_empty(), trees.contains(counts), "seed {seed}");
            let Some(set) = overfull.first() else {
                assert_eq!(&counts_of(&intersection.tree(), &classes), counts, "seed {seed}");
                built += 1;
                continue;
            };
            let at = |counts| InfeasibleCounts { instance: &instance, classes: &classes, counts };
            let shortfall = at(counts).shortfall(set);
            let count_in = |counts| {
                shortfall
                    .intervals
                    .iter()
                    .map(|&interval| at(counts).count_in(interval))
                    .sum::<i32>()
            };
            assert!(shortfall.missing > 0, "seed {seed}");
            assert!(
                trees.iter().all(|tree| count_in(tree) >= count_in(counts) + shortfall.missing)
            );
            infeasible += 1;
        }
    }
    assert!(built > 300 && infeasible > 300, "{built} {infeasible}");
}
