//! The lazy ascent, the first-order relaxation and the neighbourhoods, against all trees of small
//! graphs; and the searches that use them, against those that do not.

use std::collections::HashSet;

use rand::RngExt;

use super::super::instance::{Instance, Limit, Tree};
use super::super::levels::Levels;
use super::super::shape::Shape;
use super::Thresholds;
use super::graph::{Centre, LayeredGraph};
use super::groups::all_centres;
use super::lagrangian::{DegreeRows, Relaxation};
use super::lazy_ascent::LazyAscent;
use super::neighbourhood::Neighbourhood;
use crate::graph::testing::{Random, connected, seeded, spanning_trees};
use crate::graph::tree_degrees;
use crate::lp::Plugins;
use crate::problems::diameter::Method;
use crate::solve::Rules;
use crate::{BoundedDiameter, Metric, Network, Settings, Status};

const SIZE: usize = 7;

/// Its weights are tied, negative, real or spread over many magnitudes.
fn network(random: &mut Random, size: usize, extra: usize) -> Network {
    let (ends, kind) = (connected(random, size, extra), random.random_range(0..4));
    let mut weight = || match kind {
        0 => f64::from(random.random_range(0..6)),
        1 => f64::from(random.random_range(-9..30)),
        2 => random.random::<f64>() * 1e-6,
        _ => 10_f64.powf(random.random_range(-3.0..6.0)),
    };
    Network::new(size, ends.into_iter().map(|(u, v)| (u, v, weight()))).unwrap()
}

fn instance<'a>(network: &'a Network, rules: &'a Rules, diameter: usize) -> Instance<'a> {
    Instance {
        lightest_edge: network.edges().map(|edge| edge.weight).fold(f64::MAX, f64::min),
        ..Instance::new(network, Limit::Diameter(diameter), rules, &Plugins::new())
    }
}

/// A tree within the limit around a centre.
struct Rooted {
    centre: usize,
    weight: f64,
    tree: Tree,
    /// Its arcs in the graph of a group of centres.
    arcs: Vec<(u32, u32)>,
}

fn all_trees(instance: &Instance, centres: &[Centre]) -> Vec<Rooted> {
    let ends: Vec<_> = instance.weights.edges().map(|(u, v, _)| (u, v)).collect();
    let mut all = Vec::new();
    for [edges, _] in spanning_trees(SIZE, &ends) {
        let tree: Tree = edges.iter().map(|&edge| ends[edge]).collect();
        let shape = Shape::new(&tree);
        for (centre, &Centre { ends: [u, v], .. }) in centres.iter().enumerate() {
            let (depths, parents) = shape.hang_from(&[u, v]);
            let arc = |own: usize| {
                let above = depths[own].saturating_sub(1) * SIZE;
                ((above + parents[own]) as u32, (above + SIZE + own) as u32)
            };
            let is_shallow = depths.iter().all(|&depth| depth <= instance.limit.depth());
            if is_shallow && (u == v || tree.contains(&(u, v))) {
                let (weight, arcs) = (instance.weigh(&tree), (0..SIZE).map(arc).collect());
                all.push(Rooted { centre, weight, tree: tree.clone(), arcs });
            }
        }
    }
    all
}

fn lightest<'t>(trees: impl IntoIterator<Item = &'t Rooted>) -> f64 {
    trees.into_iter().map(|own| own.weight).fold(f64::INFINITY, f64::min)
}

fn is_within(tree: &Rooted, arcs: &HashSet<(u32, u32)>) -> bool {
    tree.arcs.iter().all(|arc| arcs.contains(arc))
}

#[test]
fn a_groups_graph_keeps_the_best_tree_of_each_centre_and_the_ascent_bounds_it() {
    let (rules, mut tight, mut empty) = (Rules::default(), 0, 0);
    for seed in 0..150 {
        let random = &mut seeded(seed);
        let network = network(random, SIZE, 7);
        let instance = instance(&network, &rules, 3 + seed as usize % 4);
        let centres: Vec<_> = all_centres(&instance).filter(|_| random.random_bool(0.6)).collect();
        let group = (seed % 3 > 0).then_some(&centres[..]);
        let graph = LayeredGraph::of_centres(&instance, group, || false).unwrap();
        let (trees, arcs) = (all_trees(&instance, &centres), graph.ends().collect());
        let ceiling = if seed % 5 == 0 { graph.heaviest_choice() / 50.0 } else { f64::INFINITY };
        let mut ascent = LazyAscent::new(&graph, random.random_range(1..=SIZE), ceiling);
        while ascent.advance(&graph) {}
        for (number, centre) in centres.iter().enumerate() {
            let own = || trees.iter().filter(|tree| tree.centre == number);
            let best = lightest(own());
            assert_eq!(lightest(own().filter(|tree| is_within(tree, &arcs))), best, "seed {seed}");
            let bound = graph.bound(ascent.cost_around(centre.ends) + centre.cost, 2);
            assert!(bound <= best, "seed {seed}");
            tight += usize::from(best - bound < 1e-4 * best.abs());
            empty += usize::from(bound.is_infinite());
        }
    }
    assert!(tight > 100 && empty > 20, "{tight} {empty}");
}

#[test]
fn the_relaxation_bounds_each_centre_and_keeps_every_tree_below_the_cutoff() {
    let (rules, mut closed, mut lost_arcs, mut lost_centres) = (Rules::default(), 0, 0, 0);
    let mut limited = 0;
    for seed in 0..400 {
        let random = &mut seeded(seed);
        let network = network(random, SIZE, 8);
        let instance = instance(&network, &rules, 4 + seed as usize % 3);
        let mut centres: Vec<_> = all_centres(&instance).collect();
        let graph = LayeredGraph::of_centres(&instance, None, || false).unwrap();
        let limits =
            [(); SIZE].map(|()| if seed % 2 == 0 { SIZE } else { random.random_range(2..5) });
        let (mut trees, arcs) = (all_trees(&instance, &centres), graph.ends().collect());
        assert!(trees.iter().all(|tree| is_within(tree, &arcs)), "seed {seed}");
        let unlimited = lightest(&trees);
        trees.retain(|own| {
            let degrees = tree_degrees(SIZE, own.tree.iter().copied()).unwrap();
            degrees.iter().zip(&limits).all(|(degree, limit)| degree <= limit)
        });
        trees.sort_by(|a, b| a.weight.total_cmp(&b.weight));
        let Some(cutoff) = trees.get(random.random_range(1..12)).map(|own| own.weight) else {
            continue;
        };
        // An ascent that has hardly begun leaves the work to the relaxation.
        let mut ascent = LazyAscent::new(&graph, SIZE, f64::INFINITY);
        (0..2 * SIZE).for_each(|_| _ = ascent.advance(&graph));
        for centre in &mut centres {
            centre.bound = graph.bound(ascent.cost_around(centre.ends) + centre.cost, 2);
        }
        let Some(mut relaxation) = Relaxation::new(graph, centres, &ascent, seed, &|| false) else {
            continue;
        };
        relaxation.degrees =
            DegreeRows::new(&relaxation.graph, &limits, instance.limit.has_central_edge());
        let mut first_bound = None;
        for round in 0..60 {
            relaxation.bias = if seed % 4 == 0 && round > 30 { 0.2 } else { 0.0 };
            relaxation.advance(cutoff, &|| false);
            first_bound.get_or_insert(relaxation.bound);
            let left = relaxation.graph.ends().collect();
            for tree in trees.iter().take_while(|tree| tree.weight < cutoff) {
                assert!(relaxation.centres[tree.centre].bound <= tree.weight, "seed {seed}");
                assert!(relaxation.bound <= tree.weight && is_within(tree, &left), "seed {seed}");
            }
        }
        let first_gap = trees[0].weight - first_bound.unwrap();
        closed += usize::from(trees[0].weight - relaxation.bound < 0.05 * first_gap);
        limited += usize::from(relaxation.bound > unlimited);
        lost_arcs += arcs.len() - relaxation.graph.arc_count();
        lost_centres += relaxation.centres.iter().filter(|own| own.bound >= cutoff).count();
    }
    assert!(
        closed > 40 && lost_arcs > 1000 && lost_centres > 100,
        "{closed} {lost_arcs} {lost_centres}"
    );
    assert!(limited > 10, "{limited}");
}

#[test]
fn a_neighbourhood_holds_its_tree_and_its_levels_stay_within_the_limit() {
    let (rules, mut improvable) = (Rules::default(), 0);
    for seed in 0..100 {
        let random = &mut seeded(seed);
        let network = network(random, SIZE, 8);
        let instance = instance(&network, &rules, 4 + seed as usize % 3);
        let centres: Vec<_> = all_centres(&instance).collect();
        for own in all_trees(&instance, &centres).iter().step_by(97) {
            let (depths, parents) = Shape::new(&own.tree).hang_from(&centres[own.centre].ends);
            let part =
                Neighbourhood::new(&instance, (&depths, &parents), random.random_range(0..SIZE), 3);
            let graph = part.graph(&instance);
            let mut ascent = LazyAscent::new(&graph, 1, f64::INFINITY);
            while ascent.advance(&graph) {}
            let bound = graph.bound(ascent.cost_around(part.source().ends), 0);
            assert!(bound <= part.weight + 1e-12 * part.weight.abs(), "seed {seed}");
            improvable += usize::from(bound < part.weight - 0.01 * part.weight.abs());
            let mut levels = part.levels.clone();
            part.free.iter().for_each(|&vertex| levels[vertex] = depths[vertex]);
            let decoded = Levels::new(&instance, levels).unwrap().tree();
            assert!(instance.evaluate(&decoded.into()).unwrap() <= own.weight, "seed {seed}");
        }
    }
    assert!(improvable > 50, "{improvable}");
}

#[test]
fn centres_are_grouped_in_the_plane_and_not_under_random_weights() {
    let (rules, random) = (Rules::default(), &mut seeded(1));
    let points: Vec<[f64; 2]> = (0..100).map(|_| [random.random(), random.random()]).collect();
    let plane = Network::from_points(points, Metric::Euclidean).unwrap();
    let is_grouped = |network| Thresholds::default().wants_groups(&instance(network, &rules, 8));
    let tangle = network(random, 100, 3000);
    assert!(is_grouped(&plane) && !is_grouped(&tangle));
}

#[test]
fn degree_limits_that_no_tree_meets_are_shown_at_the_root() {
    // Each edge has an end among the first 5 vertices, which have room for only 15 of the 17.
    let random = &mut seeded(2);
    let ends = (0..5).flat_map(|u| (5..18).map(move |v| (u, v)));
    let network = Network::new(18, ends.map(|(u, v)| (u, v, random.random::<f64>()))).unwrap();
    let mut problem =
        BoundedDiameter::from_root(&network, 0, 7).method(Method::Layered).degree_limit(3);
    problem.thresholds.relaxed_arcs = 0;
    let settings = Settings { threads: Some(1), node_limit: Some(3), ..Settings::default() };
    let report = problem.solve(&settings).unwrap();
    assert_eq!(report.status, Status::Infeasible);
}

#[test]
fn a_search_finds_the_same_optimum_with_the_relaxation_as_without() {
    let (mut relaxed, mut constrained, mut dived) = (0, 0, 0);
    for seed in 0..90 {
        let random = &mut seeded(seed);
        let size = if seed % 5 < 2 { 15 } else { 26 };
        let points: Vec<[f64; 2]> =
            (0..size).map(|_| [(); 2].map(|()| random.random_range(0.0..99.0))).collect();
        let network = match seed % 3 {
            0 => Network::from_points(points, Metric::Euclidean).unwrap(),
            1 => Network::from_points(points, Metric::Rounded).unwrap(),
            _ => network(random, size, 4 * size),
        };
        let problem = match random.random_range(4..9) {
            8 => BoundedDiameter::from_root(&network, 0, 3),
            diameter => BoundedDiameter::new(&network, diameter),
        };
        let mut problem = match seed % 5 {
            0 => problem.degree_limit(4),
            1 => problem.max_branch_vertices(3),
            _ => problem,
        };
        problem = problem.method(Method::Layered);
        let settings = Settings { threads: Some(1 + seed as usize % 2), ..Settings::default() };
        let expected = problem.solve(&settings).unwrap();
        problem.thresholds = Thresholds {
            grouped_vertices: 0,
            clustering: 0.0,
            relaxed_arcs: 0,
            diving_vertices: seed as usize % 4 * 10,
        };
        let report = problem.solve(&settings).unwrap();
        assert_eq!(report.status, expected.status, "seed {seed}");
        let [own, other] = [&report, &expected].map(|own| own.objective.unwrap_or(0.0));
        assert!((own - other).abs() <= 1e-8 * other.abs(), "seed {seed}: {own} against {other}");
        let ran = |name| usize::from(report.statistics.plugins.iter().any(|own| own.name == name));
        *if seed % 5 < 2 { &mut constrained } else { &mut relaxed } += ran("augmented-lagrangian");
        dived += ran("diving");
    }
    assert!(relaxed > 15 && constrained > 15 && dived > 10, "{relaxed} {constrained} {dived}");
}
