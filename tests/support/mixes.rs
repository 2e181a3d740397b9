//! Random mixes of side constraints, and their meaning, written apart from the solvers.

use rand::RngExt;
use rand::seq::IndexedRandom;
use spanwright::{Edge, Network};

use crate::support::{Random, connected_ends, for_each_tree};

/// The names of the values that the edges of a [`network`] carry.
pub(crate) const VALUES: [&str; 2] = ["delay", "risk"];

#[derive(Clone, Debug, Default)]
pub(crate) struct Mix {
    pub(crate) require: Vec<(usize, usize)>,
    pub(crate) forbid: Vec<(usize, usize)>,
    pub(crate) degree_limit: Option<usize>,
    pub(crate) degree_limits: Option<Vec<Option<usize>>>,
    pub(crate) budgets: Vec<(&'static str, f64)>,
    pub(crate) max_branch_vertices: Option<usize>,
}

/// Puts a [`Mix`] on the builder of any tree problem.
macro_rules! constrained {
    ($builder:expr, $mix:expr) => {{
        let mix = $mix.clone();
        let mut builder = $builder.require(mix.require).forbid(mix.forbid);
        if let Some(limit) = mix.degree_limit {
            builder = builder.degree_limit(limit);
        }
        if let Some(limits) = mix.degree_limits {
            builder = builder.degree_limits(limits);
        }
        if let Some(most) = mix.max_branch_vertices {
            builder = builder.max_branch_vertices(most);
        }
        mix.budgets.into_iter().fold(builder, |builder, (name, most)| builder.budget(name, most))
    }};
}

pub(crate) use constrained;

/// A connected network with up to `extra` edges beyond a tree, some of them parallel. Its weights
/// and its [`VALUES`] are tied, whole, decimal, real or of both signs.
pub(crate) fn network(random: &mut Random, size: usize, extra: usize) -> Network {
    let ends = connected_ends(random, size, extra);
    let edges = ends.iter().zip(numbers(random, ends.len())).map(|(&(u, v), w)| (u, v, w));
    let network = Network::new(size, edges).unwrap();
    with_values(random, network)
}

/// Gives the edges of any network their [`VALUES`].
pub(crate) fn with_values(random: &mut Random, network: Network) -> Network {
    let count = network.edge_count();
    let add = |own: Network, name| own.with_edge_values(name, numbers(random, count)).unwrap();
    VALUES.into_iter().fold(network, add)
}

fn numbers(random: &mut Random, count: usize) -> Vec<f64> {
    let kind = random.random_range(0..6);
    let number = |_| match kind {
        0 => f64::from(random.random_range(0..4)),
        1 => f64::from(random.random_range(-9..10)),
        2 => f64::from(random.random_range(1..30)) / 10.0,
        3 => random.random_range(0.0..50.0),
        _ => f64::from(random.random_range(1..100)),
    };
    (0..count).map(number).collect()
}

/// Every spanning tree, as the indices of its edges in rising order.
pub(crate) fn all_trees(network: &Network) -> Vec<Vec<usize>> {
    let numbered = network.edges().enumerate().map(|(index, e)| (e.u, e.v, index as f64));
    let numbered = Network::new(network.vertex_count(), numbered).unwrap();
    let mut trees = Vec::new();
    for_each_tree(&numbered, &mut |tree| {
        trees.push(tree.iter().map(|edge| edge.weight as usize).collect())
    });
    trees
}

pub(crate) fn edges_of(network: &Network, tree: &[usize]) -> Vec<Edge> {
    tree.iter().map(|&index| network.edge(index).unwrap()).collect()
}

pub(crate) fn degrees(network: &Network, tree: &[usize]) -> Vec<usize> {
    let mut degrees = vec![0; network.vertex_count()];
    for edge in edges_of(network, tree) {
        degrees[edge.u] += 1;
        degrees[edge.v] += 1;
    }
    degrees
}

fn total(network: &Network, tree: &[usize], name: &str) -> f64 {
    let weight = |index: usize| network.edge(index).unwrap().weight;
    tree.iter().map(|&e| network.edge_values(name).map_or(weight(e), |values| values[e])).sum()
}

impl Mix {
    /// Each kind of constraint is in about a third of the mixes, near what one of the `trees`
    /// has, so that many mixes bind and some leave no tree.
    pub(crate) fn random(random: &mut Random, network: &Network, trees: &[Vec<usize>]) -> Self {
        let [some, other] = [(); 2].map(|()| trees.choose(random).unwrap());
        let (ends, degrees) = (|e: &Edge| (e.u, e.v), degrees(network, some));
        let mut mix = Self::default();
        if random.random_ratio(1, 3) {
            let edges = edges_of(network, other);
            mix.require = edges.iter().filter(|_| random.random_ratio(1, 3)).map(ends).collect();
        }
        if random.random_ratio(1, 3) {
            let is_free = |&(u, v): &_| !mix.require.iter().any(|&e| e == (u, v) || e == (v, u));
            let drawn = network.edges().filter(|_| random.random_ratio(1, 6));
            mix.forbid = drawn.map(|edge| ends(&edge)).filter(is_free).collect();
        }
        if random.random_ratio(1, 3) {
            mix.degree_limit = Some(random.random_range(2..5));
        }
        if random.random_ratio(1, 3) {
            let limit = |degree: &usize| {
                random.random_bool(0.5).then(|| degree + usize::from(random.random_ratio(1, 3)))
            };
            mix.degree_limits = Some(degrees.iter().map(limit).collect());
        }
        for name in [VALUES[0], VALUES[1], "weight"] {
            if random.random_ratio(1, if name == "weight" { 8 } else { 4 }) {
                let most = total(network, some, name).min(total(network, other, name));
                mix.budgets.push((name, (most * 10.0).round() / 10.0));
            }
        }
        if random.random_ratio(1, 4) {
            mix.max_branch_vertices = Some(random.random_range(0..3));
        }
        mix
    }

    /// Whether a spanning tree meets all of them.
    pub(crate) fn allows(&self, network: &Network, tree: &[usize]) -> bool {
        let (edges, degrees) = (edges_of(network, tree), degrees(network, tree));
        let joins =
            |&(u, v): &_| edges.iter().any(|e| (e.u, e.v) == (u, v) || (e.v, e.u) == (u, v));
        let limit = |v: usize| self.degree_limits.as_ref().and_then(|own| own[v]);
        let branch_vertices = degrees.iter().filter(|&&degree| degree > 2).count();
        self.require.iter().all(joins)
            && !self.forbid.iter().any(joins)
            && (0..degrees.len())
                .all(|v| limit(v).or(self.degree_limit).is_none_or(|most| degrees[v] <= most))
            && self.budgets.iter().all(|&(name, most)| total(network, tree, name) <= most + 1e-10)
            && self.max_branch_vertices.is_none_or(|most| branch_vertices <= most)
    }
}
