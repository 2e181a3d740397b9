//! The lightest spanning tree under side constraints.

mod brute_force;
#[allow(dead_code, reason = "other tests use the rest")]
#[path = "../support/mixes.rs"]
mod mixes;
#[allow(dead_code, reason = "other tests use the rest")]
#[path = "../support/mod.rs"]
mod support;

use rand::RngExt;
use spanwright::problems::tree::LightTree;
use spanwright::{Metric, Network, Report, Status};

use crate::mixes::{Mix, all_trees, edges_of};
use crate::support::Random;

/// A network that is small enough for brute force, with a mix of constraints.
struct Case {
    network: Network,
    mix: Mix,
    trees: Vec<Vec<usize>>,
}

impl Case {
    fn random(random: &mut Random) -> Self {
        let network = if random.random_ratio(1, 8) {
            let count = random.random_range(1..7);
            let metric = if random.random() { Metric::Euclidean } else { Metric::Rounded };
            let network = points(random, count, 20, metric);
            mixes::with_values(random, network)
        } else {
            let (size, extra) = (random.random_range(2..10), random.random_range(0..9));
            mixes::network(random, size, extra)
        };
        let trees = all_trees(&network);
        Self { mix: Mix::random(random, &network, &trees), network, trees }
    }

    fn weight(&self, tree: &[usize]) -> f64 {
        edges_of(&self.network, tree).iter().map(|edge| edge.weight).sum()
    }

    /// The lightest of the trees that the mix allows and that pass another test.
    fn optimum(&self, passes: impl Fn(&[usize]) -> bool) -> Option<&Vec<usize>> {
        let allowed = self.trees.iter().filter(|own| self.mix.allows(&self.network, own));
        allowed.filter(|own| passes(own)).min_by(|a, b| self.weight(a).total_cmp(&self.weight(b)))
    }

    fn assert_finds(&self, report: &Report<LightTree>, optimum: Option<&Vec<usize>>, seed: u64) {
        let context = format!("seed {seed}, {}, {:?}", report.method, self.mix);
        let Some(optimum) = optimum.map(|tree| self.weight(tree)) else {
            return assert_eq!(report.status, Status::Infeasible, "{context}");
        };
        assert_eq!(report.status, Status::Optimal, "{context}");
        let tree = report.solution.as_ref().unwrap();
        assert!(self.trees.contains(&tree.edge_indices), "{context}");
        assert!(self.mix.allows(&self.network, &tree.edge_indices), "{context}");
        assert_eq!(tree.edges, edges_of(&self.network, &tree.edge_indices), "{context}");
        for value in [report.objective.unwrap(), self.weight(&tree.edge_indices)] {
            assert!((value - optimum).abs() < 1e-7, "{value} against {optimum}: {context}");
        }
        assert_eq!(report.statistics.rejected_solutions, 0, "{context}");
    }
}

/// Points with whole coordinates below `side`.
fn points(random: &mut Random, count: usize, side: u32, metric: Metric) -> Network {
    let points = (0..count).map(|_| [(); 2].map(|()| f64::from(random.random_range(0..side))));
    Network::from_points(points.collect::<Vec<_>>(), metric).unwrap()
}
