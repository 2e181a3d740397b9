//! The reductions against all spanning trees, with penalties that differ from vertex to vertex.

use rand::RngExt;

use super::costs::{Link, Penalty};
use super::kernel::Kernel;
use super::options::Reduce;
use super::reductions::Reduction;
use crate::Settings;
use crate::engine::{Limits, Statistics};
use crate::graph::testing::{connected, seeded, spanning_trees};

/// A graph with integer penalties, some of them zero, and no cost on its edges.
fn random_graph(seed: u64) -> Kernel {
    let random = &mut seeded(seed);
    let size = random.random_range(4..9);
    let extra = random.random_range(1..7);
    let ends = connected(random, size, extra);
    let link = |(original, &(u, v))| Link::new(original, u, v);
    let links = ends.iter().enumerate().map(link).collect();
    let penalty = |vertex| {
        let degree = ends.iter().filter(|&&(u, v)| u == vertex || v == vertex).count();
        let threshold = random.random_range(1..3);
        let fixed_charge = f64::from(random.random_range(0..4));
        let unit_cost = f64::from(random.random_range(0..3) * i32::from(seed.is_multiple_of(2)));
        if degree > threshold {
            Penalty { threshold, fixed_charge, unit_cost }
        } else {
            Penalty::FREE
        }
    };
    Kernel::new((0..size).map(penalty).collect(), links)
}

/// The best of the trees that have all the anchors, and its value.
fn optimum(kernel: &Kernel) -> (f64, Vec<usize>) {
    let ends: Vec<_> = kernel.links.iter().map(|link| (link.u, link.v)).collect();
    (spanning_trees(kernel.vertex_count(), &ends).into_iter())
        .filter(|[tree, _]| kernel.groups.anchor_edges().all(|edge| tree.contains(&edge)))
        .map(|[tree, degrees]| (kernel.value(&tree, &degrees), tree))
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .unwrap()
}

#[test]
fn any_set_of_reductions_keeps_the_optimum_and_leads_back_to_an_optimal_tree() {
    let limits = Limits::start(&Settings::default());
    let (mut statistics, mut anchors, mut splits) = (Statistics::default(), 0, 0);
    for seed in 0..1500 {
        let (graph, random) = (random_graph(seed), &mut seeded(!seed));
        let mut rules = Reduce::ALL.to_vec();
        rules.retain(|_| random.random_bool(0.75));
        if !rules.contains(&Reduce::ForcedVertices) {
            rules.retain(|&rule| rule != Reduce::Bridges);
        }
        let mut reduction = Reduction::new(0.0, graph.penalties.clone(), graph.links.clone(), None);
        let kernels = reduction.run(&rules, &limits).unwrap().unwrap();
        let (mut value, mut tree) = (reduction.constant, reduction.fixed.clone());
        for kernel in &kernels {
            let (least, own) = optimum(kernel);
            assert!(kernel.trivial_bound <= least, "seed {seed}");
            value += least;
            tree.extend(own.into_iter().map(|edge| kernel.links[edge].original));
            anchors += kernel.groups.anchor_edges().count();
        }
        assert_eq!(value, optimum(&graph).0, "seed {seed}: {rules:?}");
        assert_eq!(graph.evaluate(&tree), Ok(value), "seed {seed}: {rules:?}");
        statistics.absorb(&reduction.statistics);
        splits += usize::from(kernels.len() > 1);
    }
    assert_eq!(statistics.plugins.len(), 5);
    assert!(statistics.plugins.iter().all(|rule| rule.effect > 50), "{statistics:?}");
    assert!(anchors > 300 && splits > 30, "{anchors} {splits}");
}
