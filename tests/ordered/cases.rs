//! Seeded graphs and coefficients, and an oracle that lists every spanning tree.

use petgraph::unionfind::UnionFind;
use rand::RngExt;
use rand::seq::SliceRandom;
use spanwright::problems::ordered::{Objective, OrderedTree};
use spanwright::{Network, OrderedSpanningTree, Report, Status};

use crate::support::{Random, for_each_tree, seeded};

/// The patterns of signs that the methods tell apart.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Signs {
    NoNegative,
    NoPositive,
    /// One negative coefficient, a later positive one, and zeros.
    Pair,
    OneChange,
    Falling,
    Mixed,
}

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) edges: Vec<(usize, usize, f64)>,
    pub(crate) coefficients: Vec<f64>,
}

impl Case {
    /// A connected graph whose whole weights are drawn from `spread` values around zero.
    pub(crate) fn new(seed: u64, vertices: usize, edges: usize, spread: i32, signs: Signs) -> Self {
        let random = &mut seeded(seed);
        let mut ends: Vec<_> = (1..vertices).map(|v| (random.random_range(0..v), v)).collect();
        while ends.len() < edges {
            let (u, step) = (random.random_range(0..vertices), random.random_range(1..vertices));
            ends.push((u, (u + step) % vertices));
        }
        ends.shuffle(random);
        let weigh = |(u, v)| (u, v, f64::from(random.random_range(0..spread) - spread / 4));
        let edges = ends.into_iter().map(weigh).collect();
        Self { edges, coefficients: coefficients(random, vertices - 1, signs) }
    }

    /// Small enough for the oracle, with bridges, parallel edges, and from no ties to all.
    pub(crate) fn small(seed: u64, signs: Signs) -> Self {
        let random = &mut seeded(!seed);
        let vertices = random.random_range(2..10);
        let edges = vertices - 1 + random.random_range(0..9);
        Self::new(seed, vertices, edges, [1, 3, 6, 12, 40, 1000][random.random_range(0..6)], signs)
    }

    pub(crate) fn reweighed(mut self, mut weigh: impl FnMut(f64) -> f64) -> Self {
        self.edges.iter_mut().for_each(|edge| edge.2 = weigh(edge.2));
        self
    }

    pub(crate) fn network(&self) -> Network {
        Network::new(self.coefficients.len() + 1, self.edges.iter().copied()).unwrap()
    }

    pub(crate) fn problem<'a>(&self, network: &'a Network) -> OrderedSpanningTree<'a> {
        OrderedSpanningTree::new(network, Objective::Coefficients(self.coefficients.clone()))
    }

    pub(crate) fn value(&self, sorted_weights: &[f64]) -> f64 {
        sorted_weights.iter().zip(&self.coefficients).map(|(weight, factor)| weight * factor).sum()
    }

    /// The least that `measure` gives for the sorted weights of any spanning tree.
    pub(crate) fn least(&self, measure: impl Fn(&[f64]) -> f64) -> f64 {
        let mut edges = self.edges.clone();
        edges.sort_by(|a, b| a.2.total_cmp(&b.2));
        let mut least = f64::INFINITY;
        for_each_tree(&Self { edges, ..self.clone() }.network(), &mut |tree| {
            least = least.min(measure(&tree.iter().map(|edge| edge.weight).collect::<Vec<_>>()));
        });
        least
    }

    pub(crate) fn optimum(&self) -> f64 {
        self.least(|weights| self.value(weights))
    }

    /// The value of a report's tree, which must be a spanning tree of this graph and worth what
    /// the report says.
    pub(crate) fn checked_value(&self, report: &Report<OrderedTree>) -> f64 {
        let tree = &report.solution.as_ref().unwrap().edges;
        let mut parts = UnionFind::new(self.coefficients.len() + 1);
        assert_eq!(tree.len(), self.coefficients.len(), "{self:?}");
        for edge in tree {
            assert!(self.edges.contains(&(edge.u, edge.v, edge.weight)), "{self:?}");
            assert!(parts.union(edge.u, edge.v), "{self:?}");
        }
        let weights: Vec<f64> = tree.iter().map(|edge| edge.weight).collect();
        assert!(weights.is_sorted(), "{self:?}");
        self.assert_close(report, report.objective.unwrap(), self.value(&weights));
        self.value(&weights)
    }

    pub(crate) fn assert_proves(&self, report: &Report<OrderedTree>, optimum: f64) {
        assert_eq!((report.status, report.bound), (Status::Optimal, report.objective), "{self:?}");
        self.assert_close(report, self.checked_value(report), optimum);
    }

    /// Forgives the promised gap, and the rounding of the reported tree's own terms.
    fn assert_close(&self, report: &Report<OrderedTree>, found: f64, expected: f64) {
        let terms = report.solution.as_ref().unwrap().edges.iter().zip(&self.coefficients);
        let size: f64 = terms.map(|(edge, factor)| (edge.weight * factor).abs()).sum();
        let tolerance = 1e-8 * expected.abs() + 1e-14 * size;
        let method = report.method;
        assert!(
            (found - expected).abs() <= tolerance,
            "{method}: {found}, not {expected}: {self:?}"
        );
    }
}

fn coefficients(random: &mut Random, count: usize, signs: Signs) -> Vec<f64> {
    let split = random.random_range(0..=count);
    let pair = [random.random_range(0..count), random.random_range(0..count)];
    let (low, high) = (pair[0].min(pair[1]), pair[0].max(pair[1]));
    let draw = |position: usize| {
        let size = random.random_range(0..6);
        f64::from(match signs {
            Signs::NoNegative => size,
            Signs::NoPositive => -size,
            Signs::Pair => (size + 1) * (i32::from(position == high) - i32::from(position == low)),
            Signs::OneChange if position < split => -size,
            Signs::OneChange => size,
            Signs::Falling | Signs::Mixed => random.random_range(-5..=5),
        })
    };
    let mut all: Vec<f64> = (0..count).map(draw).collect();
    if matches!(signs, Signs::Falling) {
        all.sort_by(|a, b| b.total_cmp(a));
    }
    all
}
