//! The lightest spanning tree under side constraints.

mod brute_force;
mod cases;
mod larger;
#[allow(dead_code, reason = "other tests use the rest")]
#[path = "../support/mixes.rs"]
mod mixes;
#[allow(dead_code, reason = "other tests use the rest")]
#[path = "../support/outcomes.rs"]
mod outcomes;
mod resume;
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

    /// The lightest of the trees that the mix allows.
    fn optimum(&self) -> Option<&Vec<usize>> {
        let allowed = self.trees.iter().filter(|own| self.mix.allows(&self.network, own));
        allowed.min_by(|a, b| self.weight(a).total_cmp(&self.weight(b)))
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

/// An instance that is beyond brute force, with constraints that its minimum tree breaks. Most are
/// dense enough for the root to work on candidates.
fn medium(random: &mut Random) -> (Network, Mix) {
    let size = random.random_range(16..26);
    let network = if random.random() {
        let metric = if random.random() { Metric::Euclidean } else { Metric::Rounded };
        let network = points(random, size, 100, metric);
        mixes::with_values(random, network)
    } else {
        let extra = random.random_range(2..14) * size;
        mixes::network(random, size, extra)
    };
    let (mut mix, kind) = (Mix::default(), random.random_range(0..6));
    match kind {
        0 => mix.degree_limit = Some(2),
        1 => mix.max_branch_vertices = Some(random.random_range(1..3)),
        2 | 3 => {
            let limit = |_| Some([1, 2, 2, 2, 3][random.random_range(0..5)]);
            mix.degree_limits = Some((0..size).map(limit).collect());
        }
        _ => {}
    }
    for name in &mixes::VALUES[..[0, 0, 0, 1, 1, 2][kind]] {
        let mut values = network.edge_values(name).unwrap().to_vec();
        values.sort_by(f64::total_cmp);
        let typical = values[values.len() / random.random_range(3..7)];
        mix.budgets.push((name, (typical * size as f64).round()));
    }
    let ends: Vec<_> = network.edges().map(|edge| (edge.u, edge.v)).collect();
    if random.random_ratio(1, 3) {
        mix.require.push(ends[random.random_range(0..ends.len())]);
    } else if random.random() {
        mix.forbid = ends.into_iter().filter(|_| random.random_ratio(1, 10)).collect();
    }
    (network, mix)
}

fn assert_same_value(a: Option<f64>, b: Option<f64>, seed: u64) {
    let is_same = a.zip(b).map_or(a == b, |(a, b)| (a - b).abs() <= 1e-8 * (1.0 + a.abs()));
    assert!(is_same, "seed {seed}: {a:?} against {b:?}");
}
