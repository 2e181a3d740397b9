//! Beyond brute force: the methods against each other, and point sets against their edge lists.

use std::collections::BTreeMap;

use rand::RngExt;
use spanwright::lp::Row;
use spanwright::plugins::Plugins;
use spanwright::problems::tree::Method;
use spanwright::{Hooks, Metric, Network, SpanningTree, Status};

use crate::mixes::{self, constrained};
use crate::support::{on_threads, seeded};
use crate::{assert_same_value, medium, points};

/// At this size branch-and-cut gets all edges, so it shares no reduction with the default.
#[test]
fn pricing_and_fixing_keep_the_optimum_of_plain_branch_and_cut() {
    let mut effects = BTreeMap::<_, u64>::new();
    for seed in 0..150 {
        let (network, mix) = medium(&mut seeded(seed));
        let problem = constrained!(SpanningTree::new(&network), mix);
        let [default, plain] = [Method::Auto, Method::BranchAndCut]
            .map(|method| problem.clone().method(method).solve(&on_threads(1)).unwrap());
        assert_eq!(default.status, plain.status, "seed {seed}");
        assert_same_value(default.objective, plain.objective, seed);
        assert!(default.solution.iter().all(|own| mix.allows(&network, &own.edge_indices)));
        for record in default.statistics.plugins.iter().chain(&plain.statistics.plugins) {
            *effects.entry(record.name).or_default() += u64::from(record.effect > 0);
        }
    }
    for name in
        ["pricing", "replacement-cost", "subgradient", "local-search", "blossom", "degree-subset"]
    {
        assert!(effects[name] >= 5, "{effects:?}");
    }
}

fn listed(network: &Network) -> Network {
    Network::new(network.vertex_count(), network.edges().map(|e| (e.u, e.v, e.weight))).unwrap()
}

#[test]
fn a_point_set_has_the_trees_of_its_edge_list() {
    let metrics = [
        Metric::Euclidean,
        Metric::Rounded,
        Metric::GreatCircle,
        Metric::Unit,
        Metric::TsplibManhattan,
        Metric::TsplibMaximum,
        Metric::TsplibAtt,
        Metric::TsplibGeo,
    ];
    for seed in 0..32 {
        let random = &mut seeded(seed);
        let (size, side) = (random.random_range(64..100), [12, 80][seed as usize / 8 % 2]);
        let network = points(random, size, side, metrics[seed as usize % metrics.len()]);
        let limits: Vec<_> = (0..size).map(|v| Some(if v % 8 == 0 { 1 } else { 3 })).collect();
        let minimum = SpanningTree::new(&network).solve(&on_threads(1)).unwrap().solution.unwrap();
        let forbidden: Vec<_> =
            minimum.edges.iter().skip(30).step_by(5).map(|e| (e.u, e.v)).collect();
        let values = |network: &Network| {
            let fixed = SpanningTree::new(network).require([(0, 1)]).forbid(forbidden.clone());
            [fixed.clone().best(4), fixed.degree_limits(limits.clone())].map(|problem| {
                let report = problem.solve(&on_threads(1)).unwrap();
                assert_eq!(report.status, Status::Optimal, "seed {seed}");
                report.alternatives.last().map(|last| last.objective).or(report.objective)
            })
        };
        for (a, b) in values(&network).into_iter().zip(values(&listed(&network))) {
            assert_same_value(a, b, seed);
        }
    }
}

#[test]
fn the_lp_finishes_what_the_lagrangian_search_leaves() {
    let mut by_lp = 0;
    for seed in 0..6 {
        let network = points(&mut seeded(seed), 70, 1000, Metric::Rounded);
        let problem = SpanningTree::new(&network).degree_limit(2);
        let [default, other] = [Method::Auto, Method::BranchAndCut]
            .map(|method| problem.clone().method(method).solve(&on_threads(1)).unwrap());
        assert_eq!((default.status, default.objective), (Status::Optimal, other.objective));
        by_lp += usize::from(default.method == "branch-and-cut");
    }
    assert!(by_lp > 0);
}

/// These networks are large enough for the root to fix edges before the plug-in's LP.
#[test]
fn a_lazy_budget_has_the_optimum_of_a_stated_one() {
    for seed in 0..4 {
        let random = &mut seeded(seed);
        let network = mixes::network(random, 25, 2500);
        let delays: Vec<_> =
            network.edges().map(|_| f64::from(random.random_range(0..20))).collect();
        let network = network.with_edge_values("time", delays.clone()).unwrap();
        let problem = SpanningTree::new(&network).degree_limit(3);
        let stated = problem.clone().budget("time", 170.0).solve(&on_threads(1)).unwrap();
        let row = Row::at_most(delays.into_iter().enumerate(), 170.0);
        let hooks =
            Hooks::new().plugins(Plugins::new().lazy("time", move |_| Ok(vec![row.clone()])));
        let lazy = problem.solve_with(&on_threads(1), hooks).unwrap();
        assert_eq!(lazy.status, Status::Optimal);
        assert_same_value(lazy.objective, stated.objective, seed);
    }
}

#[test]
fn a_path_through_many_points_is_near_its_bound_before_any_search() {
    let network = points(&mut seeded(1), 300, 10_000, Metric::Rounded);
    let mut settings = on_threads(1);
    settings.gap = 0.04;
    settings.node_limit = Some(0);
    let report = SpanningTree::new(&network).degree_limit(2).solve(&settings).unwrap();
    assert!(report.objective.unwrap() * 0.96 <= report.bound.unwrap(), "{:?}", report.objective);
    assert_eq!(report.solution.unwrap().largest_degree, 2);
}

#[test]
fn a_path_within_a_tight_budget_is_found_at_the_root() {
    let (random, size) = (&mut seeded(2), 60);
    let pairs: Vec<_> = (0..size).flat_map(|v| (0..v).map(move |u| (u, v))).collect();
    let [weights, delays] = [(); 2]
        .map(|()| Vec::from_iter(pairs.iter().map(|_| f64::from(random.random_range(1..1000)))));
    let network =
        Network::new(size, pairs.iter().zip(weights).map(|(&(u, v), w)| (u, v, w))).unwrap();
    let network = network.with_edge_values("delay", delays).unwrap();
    let mut settings = on_threads(1);
    settings.node_limit = Some(0);
    let report =
        SpanningTree::new(&network).degree_limit(2).budget("delay", 4000.0).solve(&settings);
    assert!(report.unwrap().solution.is_some());
}
