//! The layered graph, its dual ascent and its cuts, against all arborescences of small graphs.

use std::sync::LazyLock;

use rand::RngExt;
use rand::seq::IndexedRandom;
use spanwright_cuts::MIN_VIOLATION;

use super::super::instance::{Instance, Limit};
use super::ascent::DualAscent;
use super::centred::Centred;
use super::formulation::Formulation;
use super::graph::LayeredGraph;
use super::separation::LayeredCuts;
use crate::Network;
use crate::graph::Adjacency;
use crate::graph::testing::{connected, seeded, spanning_trees, subsets};
use crate::lp::Plugins;
use crate::solve::Rules;

const SIZE: usize = 6;

/// A network with integer weights, which has the edge 0-1.
fn network(seed: u64) -> Network {
    let random = &mut seeded(seed);
    let ends = connected(random, SIZE, 8);
    let weighted = ends.into_iter().map(|(u, v)| (u, v, f64::from(random.random_range(-3..20))));
    Network::new(SIZE, weighted).unwrap()
}

/// A diameter from 4 to 7, and the graph around vertex 0 or the edge 0-1.
fn layered(network: &Network, seed: u64) -> (Instance<'_>, LayeredGraph) {
    static NO_RULES: LazyLock<Rules> = LazyLock::new(Rules::default);
    let instance = Instance {
        limit: Limit::Diameter(4 + seed as usize % 4),
        lightest_edge: network.edges().map(|edge| edge.weight).fold(f64::MAX, f64::min),
        ..Instance::new(network, Limit::Diameter(0), &NO_RULES, &Plugins::new())
    };
    let node = Centred::new(0, usize::from(instance.limit.has_central_edge()));
    let graph = LayeredGraph::of_node(&instance, &node, || false).unwrap();
    (instance, graph)
}

fn arcs_into(graph: &LayeredGraph, vertex: usize) -> Vec<usize> {
    graph.arcs_into(vertex).collect()
}

/// Each choice of one arc into each terminal in which every tail is central or is entered.
fn arborescences(graph: &LayeredGraph) -> Vec<Vec<usize>> {
    let mut all = vec![Vec::new()];
    for &vertex in &graph.terminals {
        let arcs = arcs_into(graph, vertex);
        all =
            all.iter().flat_map(|own| arcs.iter().map(|&arc| [own, &[arc][..]].concat())).collect();
    }
    let ends: Vec<_> = graph.ends().collect();
    let is_reached = |arcs: &[usize], tail: u32| {
        (tail as usize) < SIZE || arcs.iter().any(|&arc| ends[arc].1 == tail)
    };
    all.retain(|arcs| arcs.iter().all(|&arc| is_reached(arcs, ends[arc].0)));
    all
}

fn cost(graph: &LayeredGraph, arcs: &[usize]) -> f64 {
    arcs.iter().map(|&arc| graph.costs[arc]).sum()
}

/// The point that gives each arc of each set the set's fraction.
fn point(formulation: &Formulation, sets: &[(f64, &[usize])]) -> Vec<f64> {
    let Formulation { graph, columns } = formulation;
    let heads: Vec<_> = graph.ends().map(|(_, head)| head as usize).collect();
    let mut values = vec![0.0; graph.arc_count() + graph.copies()];
    for &(value, arcs) in sets {
        for &arc in arcs {
            values[arc] += value;
            values[columns[heads[arc]]] += value;
        }
    }
    values
}

#[test]
fn the_graph_keeps_a_lightest_tree_around_its_centre() {
    let mut feasible = 0;
    for seed in 0..120 {
        let network = network(seed);
        let (instance, graph) = layered(&network, seed);
        let ends: Vec<_> = instance.weights.edges().map(|(u, v, _)| (u, v)).collect();
        let weigh = |[edges, _]: &[Vec<usize>; 2]| {
            let tree: Vec<_> = edges.iter().map(|&edge| ends[edge]).collect();
            let has_edge = instance.limit.has_central_edge();
            let mut depths = [0; SIZE];
            for (v, back) in Adjacency::new(SIZE, tree.iter().copied()).breadth_first(0, |_| true) {
                depths[v] = depths[back.neighbour] + usize::from(!has_edge || v != 1);
            }
            let is_centred = !has_edge || tree.contains(&(0, 1));
            (is_centred && depths.iter().all(|&depth| depth <= graph.layers))
                .then(|| instance.weigh(&tree))
        };
        let lightest = spanning_trees(SIZE, &ends).iter().filter_map(weigh).reduce(f64::min);
        let least = arborescences(&graph).iter().map(|arcs| cost(&graph, arcs)).reduce(f64::min);
        assert_eq!(least.map(|cost| cost + graph.constant), lightest, "seed {seed}");
        feasible += usize::from(lightest.is_some());
    }
    assert!(feasible > 80, "{feasible}");
}

#[test]
fn dual_ascent_bounds_every_arborescence_through_each_of_its_arcs() {
    let mut eliminated = 0;
    for seed in 0..600 {
        let (network, random) = (network(seed), &mut seeded(!seed));
        let (_, graph) = layered(&network, seed);
        let size_factors = (0..SIZE).map(|_| random.random_range(1.0..6.0)).collect();
        let mut ascent = DualAscent::new(&graph, [0.0, 0.0, 1.5][seed as usize % 3], size_factors);
        while ascent.advance(&graph, true, |_| {}) {}
        let (all, distances) = (arborescences(&graph), ascent.distances(&graph));
        assert_eq!(ascent.total.is_infinite(), all.is_empty(), "seed {seed}");
        let through = |arc: usize| ascent.through(arc, &graph, &distances);
        for arcs in &all {
            assert!(arcs.iter().all(|&arc| through(arc) <= cost(&graph, arcs)), "seed {seed}");
        }
        let least = all.iter().map(|arcs| cost(&graph, arcs)).fold(f64::INFINITY, f64::min);
        eliminated += (0..graph.arc_count()).filter(|&arc| through(arc) > least).count();
    }
    assert!(eliminated > 1000, "{eliminated}");
}

/// The least flow into a set of copies that holds all of some terminal's and none of layer 0.
fn minimum_cut(graph: &LayeredGraph, values: &[f64]) -> f64 {
    let support: Vec<_> = graph.ends().zip(values).filter(|arc| *arc.1 > 0.0).collect();
    let mut copies: Vec<u32> = support.iter().map(|arc| arc.0.0).collect();
    copies.retain(|&copy| copy as usize >= SIZE);
    copies.sort_unstable();
    copies.dedup();
    let mut least = f64::INFINITY;
    for set in subsets(copies.len()) {
        for &vertex in &graph.terminals {
            let has =
                |copy| copy as usize % SIZE == vertex || set.iter().any(|&at| copies[at] == copy);
            let entering = support.iter().filter(|&&((tail, head), _)| has(head) && !has(tail));
            least = least.min(entering.map(|arc| arc.1).sum());
        }
    }
    least
}

#[test]
fn separation_is_exact_and_its_cuts_hold_for_every_arborescence() {
    let (mut violated, mut satisfied) = (0, 0);
    for seed in 0..600 {
        let (network, random) = (network(seed), &mut seeded(!seed));
        let (_, graph) = layered(&network, seed);
        let all = arborescences(&graph);
        if all.is_empty() {
            continue;
        }
        let (formulation, _) = Formulation::new(&graph, &[]);
        let mut separator = LayeredCuts::new(&formulation);
        for _ in 0..5 {
            // Two arborescences, and a third in which one vertex takes any arc.
            let [first, second, third] = [(); 3].map(|()| all.choose(random).unwrap());
            let (mut third, place) = (third.clone(), random.random_range(0..third.len()));
            third[place] = *arcs_into(&graph, graph.terminals[place]).choose(random).unwrap();
            let values = point(&formulation, &[(0.5, first), (0.25, second), (0.25, &third)]);
            let cuts = separator.violated(&values, MIN_VIOLATION, || false).unwrap();
            assert_eq!(cuts.is_empty(), minimum_cut(&graph, &values) >= 1.0, "seed {seed}");
            assert!(cuts.iter().all(|cut| cut.violation(&values) > MIN_VIOLATION), "seed {seed}");
            for arcs in &all {
                let vertex = point(&formulation, &[(1.0, arcs)]);
                assert!(cuts.iter().all(|cut| cut.violation(&vertex) <= 0.0), "seed {seed}");
            }
            *if cuts.is_empty() { &mut satisfied } else { &mut violated } += 1;
        }
    }
    assert!(violated > 200 && satisfied > 200, "{violated} {satisfied}");
}
