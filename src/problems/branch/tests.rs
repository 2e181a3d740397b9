//! The reductions and the cuts against all spanning trees, with penalties that differ from vertex to
//! vertex, and the methods for large kernels against those for small ones.

use rand::RngExt;

use super::costs::{Link, Penalty};
use super::formulation::Formulation;
use super::kernel::Kernel;
use super::options::{Objective, Reduce};
use super::problem::BranchVertices;
use super::reductions::Reduction;
use crate::engine::{Limits, Statistics};
use crate::graph::testing::{connected, seeded, spanning_trees};
use crate::{Network, Settings, Status};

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

#[test]
fn vertex_cuts_keep_every_tree_and_cut_deeper_than_plain_ones() {
    let (mut with_gates, mut deeper) = (0, 0);
    for seed in 0..1500 {
        let (kernel, random) = (random_graph(seed), &mut seeded(!seed));
        let kernel = if seed % 3 == 0 { kernel.anchored() } else { kernel };
        let formulation = Formulation::new(&kernel);
        let ends: Vec<_> = kernel.links.iter().map(|link| (link.u, link.v)).collect();
        let trees = spanning_trees(kernel.vertex_count(), &ends);
        let points: Vec<_> =
            trees.iter().map(|[tree, _]| formulation.encode(&kernel, tree)).collect();
        // The mean of two trees violates no plain cut, whatever its indicators are.
        let [first, second] = [0; 2].map(|_| &points[random.random_range(0..points.len())]);
        let mut mean: Vec<f64> = first.iter().zip(second).map(|(a, b)| (a + b) / 2.0).collect();
        let separate = |point: &[f64], has_gates| {
            formulation.vertex_cuts(&kernel, has_gates).violated(point, 1e-5).unwrap()
        };
        assert_eq!(separate(&mean, true), [], "seed {seed}");
        formulation.with_indicators().for_each(|(_, column)| mean[column] = mean[column].min(0.5));
        assert_eq!(separate(&mean, false), [], "seed {seed}");
        deeper += separate(&mean, true).len();
        let noise: Vec<f64> = mean.iter().map(|_| random.random_range(0.0..0.6)).collect();
        for row in [separate(&mean, true), separate(&noise, true)].concat() {
            assert!(points.iter().all(|point| row.violation(point) <= 0.0), "seed {seed}: {row:?}");
            let has = |column| row.terms().iter().any(|term| term.0 == column);
            with_gates += usize::from(formulation.with_indicators().any(|own| has(own.1)));
        }
    }
    assert!(with_gates > 100 && deeper > 10, "{with_gates} {deeper}");
}

#[test]
fn the_methods_for_large_kernels_keep_the_optimum_of_small_ones() {
    let settings = Settings { threads: Some(1), ..Settings::default() };
    let mut statistics = Statistics::default();
    for seed in 0..36 {
        let ends = connected(&mut seeded(seed), 70, 32).into_iter();
        let network = Network::new(70, ends.map(|(u, v)| (u, v, 1.0))).unwrap();
        let problem = BranchVertices::new(&network).objective(Objective::ALL[seed as usize % 3]);
        let problem = if seed % 4 == 0 { problem.degree_limit(6) } else { problem };
        // Without cuts the root stays open, and is followed by a dive.
        let problem = if seed % 5 == 0 { problem.cuts([]) } else { problem };
        let small = problem.solve(&settings).unwrap();
        let Some(optimum) = small.solution else { continue };
        let large = BranchVertices { large_kernel: 0, ..problem.known_optimum(&optimum.edges) };
        let report = large.solve(&settings).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert_eq!(
            (report.status, report.objective),
            (Status::Optimal, small.objective),
            "seed {seed}"
        );
        assert_eq!(report.statistics.rejected_solutions, 0);
        statistics.absorb(&report.statistics);
    }
    let record = |name| statistics.plugins.iter().find(|own| own.name == name);
    assert!(record("zero-half").is_some_and(|own| own.effect > 50), "{statistics:?}");
    assert!(
        ["soft-diving", "reheating", "rounding"].map(record).iter().all(Option::is_some),
        "{statistics:?}"
    );
}

#[test]
fn a_large_kernel_whose_lp_has_no_point_is_infeasible_at_the_root() {
    // A tree has 49 edges, and each ends at one of 15 hubs that have room for 45.
    let spokes = |v: usize| [0, 1, 4].map(|shift| ((v + shift) % 15, v, 1.0));
    let network = Network::new(50, (15..50).flat_map(spokes)).unwrap();
    let problem = BranchVertices::new(&network).degree_limit(3);
    let settings = Settings { threads: Some(1), node_limit: Some(1), ..Settings::default() };
    let report = BranchVertices { large_kernel: 0, ..problem }.solve(&settings).unwrap();
    assert_eq!(report.status, Status::Infeasible);
}
