//! The methods for large point sets, on small ones whose optima are known.

use rand::RngExt;

use super::super::construction::greedy;
use super::super::instance::{Instance, Limit};
use super::{hierarchy, level_bound, minimum_tree};
use crate::graph::testing::seeded;
use crate::graph::{KdTree, tree_degrees};
use crate::lp::Plugins;
use crate::solve::Rules;
use crate::{BoundedDiameter, Metric, Network, Settings};

const METRICS: [Metric; 6] = {
    use Metric::*;
    [Euclidean, Rounded, Ceiling, GreatCircle, TsplibManhattan, Unit]
};

/// Points on a grid, which for some seeds is so coarse that many coincide.
fn scattered(seed: u64, size: usize) -> Network {
    let (random, lines) = (&mut seeded(seed), [7, 1000, 1000, 1000, 30][seed as usize % 5]);
    let mut coordinate = || 80.0 * f64::from(random.random_range(0..lines)) / f64::from(lines);
    let points: Vec<_> = (0..size).map(|_| [coordinate(), coordinate()]).collect();
    Network::from_points(points, METRICS[seed as usize % METRICS.len()]).unwrap()
}

#[test]
fn boruvkas_tree_weighs_what_prims_does_whatever_is_forbidden() {
    let mut changed = 0;
    for seed in 0..60 {
        let (network, mut rules) = (scattered(seed, 150), Rules::default());
        let (points, mut weights) = (KdTree::new(&network).unwrap(), Vec::new());
        for _ in 0..2 {
            let instance = Instance::new(&network, Limit::Diameter(4), &rules, &Plugins::new());
            let tree = minimum_tree(&instance.weights, &points, &|| false).unwrap();
            let expected = greedy(&instance.weights, &[0], usize::MAX, || false).unwrap();
            tree_degrees(150, tree.iter().copied()).unwrap();
            assert_eq!(instance.weigh(&tree), instance.weigh(&expected), "seed {seed}");
            weights.push(instance.weigh(&tree));
            let mut forbidden = network.edges_between(tree.into_iter().step_by(3)).concat();
            forbidden.sort_unstable();
            rules.forbidden = forbidden;
        }
        changed += usize::from(weights[1] > weights[0]);
    }
    assert!(changed > 35, "{changed}");
}

#[test]
fn the_level_bound_and_the_hierarchy_bracket_the_optimum() {
    let (rules, mut above_minimum) = (Rules::default(), [0; 3]);
    for seed in 0..210 {
        let network = scattered(seed, 12 + seed as usize % 11);
        let (limit, problem) = match seed as usize % 7 {
            hops @ 0..3 => {
                let hops = hops + 1;
                (Limit::Hops { root: 3, hops }, BoundedDiameter::from_root(&network, 3, hops))
            }
            own => (Limit::Diameter(own - 1), BoundedDiameter::new(&network, own - 1)),
        };
        let settings = Settings { threads: Some(1), ..Settings::default() };
        let optimum = problem.solve(&settings).unwrap().objective.unwrap();
        let instance = Instance::new(&network, limit, &rules, &Plugins::new());
        let points = KdTree::new(&network).unwrap();
        let minimum = minimum_tree(&instance.weights, &points, &|| false).unwrap();
        let bound = level_bound(&points, limit, 0.0, &|| false);
        let tree = hierarchy(&instance, &points, &minimum, &|| false).unwrap();
        let weight = instance.evaluate(&tree.into()).unwrap();
        assert!(bound <= optimum && optimum <= weight && weight <= 1.6 * optimum, "seed {seed}");
        above_minimum[limit.depth() - 1] += usize::from(bound > instance.weigh(&minimum));
    }
    assert!(above_minimum[0] > 20 && above_minimum[1] > 5, "{above_minimum:?}");
}

#[test]
fn the_hierarchy_meets_every_limit_and_nears_the_minimum_spanning_tree() {
    let (network, rules) = (scattered(6, 1500), Rules::default());
    let points = KdTree::new(&network).unwrap();
    let ratio = |limit| {
        let instance = Instance::new(&network, limit, &rules, &Plugins::new());
        let minimum = minimum_tree(&instance.weights, &points, &|| false).unwrap();
        let tree = hierarchy(&instance, &points, &minimum, &|| false).unwrap();
        instance.evaluate(&tree.into()).unwrap() / instance.weigh(&minimum)
    };
    let diameters = [2, 3, 4, 7, 12, 41, 150].map(|edges| ratio(Limit::Diameter(edges)));
    let hops = [1, 2, 3, 6, 20, 75].map(|hops| ratio(Limit::Hops { root: 9, hops }));
    for ratios in [&diameters[..], &hops] {
        assert!(ratios.is_sorted_by(|a, b| a > b), "{ratios:?}");
        assert!(ratios[ratios.len() - 3] < 1.7 && ratios[ratios.len() - 1] < 1.1, "{ratios:?}");
    }
}
