//! The problem as every method sees it: edges in rising order, and integers where possible.
//!
//! An objective with both signs is a small difference of large sums. So decimal weights and
//! coefficients are counted in their common unit, and every sum is then exact.

use std::collections::HashSet;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Edge;
use crate::engine::{Problem, granularity_of};
use crate::graph::{exact_dot, exact_sum, greedy_forest, tree_degrees};
use crate::solve::Restrictions;
use crate::solve::{Decision, Quantity, SolutionTranslation, required};
use crate::tolerance::{MAX_EXACT_SUM, rounding_error};

/// Edges by their places in the sorted order, rising.
pub(super) type Tree = Vec<usize>;

pub(super) struct Instance {
    pub(super) vertex_count: usize,
    /// The network's edges, by rising weight. In a [minor](Self::minor) they have other ends.
    pub(super) edges: Vec<Edge>,
    /// The index of each in the network.
    pub(super) indices: Vec<usize>,
    /// The number of the network's edges, and the weight of its minimum spanning tree.
    pub(super) network_edges: usize,
    pub(super) minimum_weight: f64,
    /// The side constraints, unless every spanning tree is allowed.
    pub(super) restrictions: Option<Restrictions>,
    /// What is proven of the optimum already.
    pub(super) known_bound: f64,
    /// The edges' transformed weights. A weight times a coefficient is a number of [`Self::unit`]s.
    pub(super) weights: Vec<f64>,
    pub(super) coefficients: Vec<f64>,
    pub(super) unit: f64,
    /// Whether the weights and coefficients are integral, and their sums exact.
    pub(super) is_integral: bool,
    /// The sum of the coefficients.
    pub(super) total: f64,
    /// The greedy trees from either end. At each position, every tree's edge lies between theirs.
    pub(super) lightest: Tree,
    pub(super) heaviest: Tree,
}

impl Instance {
    /// `edges` are sorted and have these `weights`. None if they do not connect the vertices.
    pub(super) fn new(
        (indices, edges): (Vec<usize>, Vec<Edge>),
        mut weights: Vec<f64>,
        mut coefficients: Vec<f64>,
    ) -> Option<Self> {
        let unit = common_units(&weights, &coefficients).map(|[weight_unit, coefficient_unit]| {
            weights.iter_mut().for_each(|value| *value = (*value / weight_unit).round());
            coefficients.iter_mut().for_each(|value| *value = (*value / coefficient_unit).round());
            weight_unit * coefficient_unit
        });
        let instance = Self {
            network_edges: edges.len(),
            total: exact_sum(coefficients.iter().copied()),
            vertex_count: coefficients.len() + 1,
            edges,
            indices,
            minimum_weight: 0.0,
            restrictions: None,
            known_bound: f64::NEG_INFINITY,
            weights,
            coefficients,
            unit: unit.unwrap_or(1.0),
            is_integral: unit.is_some(),
            lightest: Tree::new(),
            heaviest: Tree::new(),
        };
        let instance = instance.with_greedy_trees()?;
        let weights = instance.lightest.iter().map(|&edge| instance.edges[edge].weight);
        Some(Self { minimum_weight: exact_sum(weights), ..instance })
    }

    /// Finds the lightest and the heaviest tree. None if there is no spanning tree.
    pub(super) fn with_greedy_trees(mut self) -> Option<Self> {
        self.lightest = self.greedy(0..self.edges.len());
        self.heaviest = self.greedy((0..self.edges.len()).rev());
        (self.lightest.len() == self.tree_size()).then_some(self)
    }

    /// Whether a spanning tree meets the side constraints.
    pub(super) fn allows(&self, tree: &[usize]) -> bool {
        self.restrictions.as_ref().is_none_or(|own| own.allows(tree))
    }

    /// The number of edges in a spanning tree.
    pub(super) fn tree_size(&self) -> usize {
        self.coefficients.len()
    }

    pub(super) fn ends(&self, edge: usize) -> (usize, usize) {
        (self.edges[edge].u, self.edges[edge].v)
    }

    /// The forest that Kruskal's algorithm takes from edges in this order.
    pub(super) fn greedy(&self, order: impl IntoIterator<Item = usize>) -> Tree {
        let triple = |edge: usize| (edge, self.edges[edge].u, self.edges[edge].v);
        let mut forest = greedy_forest(self.vertex_count, order.into_iter().map(triple));
        forest.sort_unstable();
        forest
    }

    /// The tree that the network's edges with these indices form.
    pub(super) fn find(&self, indices: &[usize]) -> Tree {
        let mut wanted: HashSet<_> = indices.iter().collect();
        (0..self.edges.len()).filter(|&edge| wanted.remove(&self.indices[edge])).collect()
    }

    /// The inverse of [`find`](Self::find).
    pub(super) fn indices_of(&self, tree: &[usize]) -> Vec<usize> {
        tree.iter().map(|&edge| self.indices[edge]).collect()
    }

    /// The objective at a tree, in the caller's terms.
    pub(super) fn value(&self, tree: &[usize]) -> f64 {
        let weights = tree.iter().map(|&edge| self.weights[edge]);
        self.unit * self.dot(weights.zip(self.coefficients.iter().copied()))
    }

    /// A sum of weights times coefficients, which is exact however its terms cancel.
    pub(super) fn dot(&self, factors: impl IntoIterator<Item = (f64, f64)>) -> f64 {
        if self.is_integral {
            factors.into_iter().fold(0.0, |sum, (weight, coefficient)| sum + weight * coefficient)
        } else {
            exact_dot(factors)
        }
    }

    /// The most by which rounding can change a sum of one term for each position, if the terms'
    /// sizes add up to `size`.
    pub(super) fn rounding_error(&self, size: f64) -> f64 {
        if self.is_integral { 0.0 } else { rounding_error(self.tree_size() + 4) * size }
    }

    /// A bound that takes no search.
    pub(super) fn simple_bound(&self) -> f64 {
        self.positional_bound().max(self.level_bound().unwrap_or(f64::NEG_INFINITY))
    }

    /// The objective if all weights could be the lightest one. That is a bound if each rise from
    /// one weight to the next costs something, as it does in any measure of spread.
    fn level_bound(&self) -> Option<f64> {
        let add = |sum: f64, coefficient: &f64| (sum >= 0.0).then_some(sum + coefficient);
        self.coefficients.iter().rev().try_fold(0.0, add)?;
        let first = if self.total < 0.0 { self.heaviest.first() } else { self.lightest.first() };
        Some(self.unit * self.total * self.weights[*first?] + 0.0)
    }

    /// The objective if each position could have its own best tree.
    fn positional_bound(&self) -> f64 {
        let best = |(place, &coefficient): (usize, &f64)| {
            if coefficient < 0.0 { self.heaviest[place] } else { self.lightest[place] }
        };
        self.value(&self.coefficients.iter().enumerate().map(best).collect::<Vec<_>>())
    }

    /// The better of the two greedy trees.
    pub(super) fn first_tree(&self) -> Tree {
        let is_heavy_better = self.value(&self.heaviest) < self.value(&self.lightest);
        if is_heavy_better { self.heaviest.clone() } else { self.lightest.clone() }
    }
}

/// The units in which the weights and the coefficients are integral, if sums are exact in them.
fn common_units(weights: &[f64], coefficients: &[f64]) -> Option<[f64; 2]> {
    let distinct = weights.chunk_by(|a, b| a == b).map(|equal| equal[0]);
    let units = [granularity_of(distinct.clone())?, granularity_of(coefficients.iter().copied())?];
    let largest = weights.first()?.abs().max(weights.last()?.abs()) / units[0];
    let total = coefficients.iter().map(|value| value.abs()).sum::<f64>() / units[1];
    // A spread may be no more than the last digits that a unit would round away.
    let stay_apart = distinct.map(|weight| (weight / units[0]).round()).is_sorted_by(|a, b| a < b);
    (stay_apart && largest * total <= MAX_EXACT_SUM).then_some(units)
}

/// An instance as the engine sees it, with a method's root node and whatever else it has prepared.
pub(super) struct Subproblem<'a, N, D> {
    pub(super) instance: &'a Instance,
    pub(super) root: N,
    pub(super) data: D,
}

impl<N, D> Problem for Subproblem<'_, N, D>
where
    N: Clone + Send + Sync + Serialize + DeserializeOwned,
    D: Sync,
{
    type Node = N;
    type Solution = Tree;

    fn root(&self) -> N {
        self.root.clone()
    }

    fn evaluate(&self, tree: &Tree) -> Result<f64, String> {
        let instance = self.instance;
        if !tree.is_sorted() || tree.last().is_some_and(|&edge| edge >= instance.edges.len()) {
            return Err("the edges are unknown or out of order".into());
        }
        tree_degrees(instance.vertex_count, tree.iter().map(|&edge| instance.ends(edge)))?;
        if !instance.allows(tree) {
            return Err("it breaks a side constraint".into());
        }
        Ok(instance.value(tree))
    }

    fn trivial_bound(&self) -> f64 {
        self.instance.simple_bound().max(self.instance.known_bound)
    }

    fn granularity(&self) -> Option<f64> {
        self.instance.is_integral.then_some(self.instance.unit)
    }

    fn variables(&self, tree: &Tree) -> Option<Vec<f64>> {
        let mut values = vec![0.0; self.instance.network_edges];
        tree.iter().for_each(|&edge| values[self.instance.indices[edge]] = 1.0);
        Some(values)
    }

    fn solution_from(&self, values: &[f64]) -> Option<Tree> {
        let indices: Vec<_> = (0..values.len()).filter(|&index| values[index] > 0.5).collect();
        Some(self.instance.find(&indices)).filter(|tree| tree.len() == indices.len())
    }
}

impl<N, D> SolutionTranslation for Subproblem<'_, N, D>
where
    Self: Problem<Solution = Tree>,
{
    fn describe_solution(&self, tree: &Tree) -> Vec<Decision> {
        tree.iter().map(|&rank| Quantity::RankedEdge(rank).is(true)).collect()
    }

    fn read_solution(&self, decisions: &[Decision]) -> Option<Tree> {
        let rank = |edge| if let Quantity::RankedEdge(rank) = edge { Some(rank) } else { None };
        required(decisions).map(rank).collect()
    }
}
