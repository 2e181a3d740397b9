//! The checks of the problem as it is stated, and of a tree against that statement.

use super::instance::{Instance, Tree};
use super::objective::Objective;
use super::options::Transform;
use super::problem::OrderedSpanningTree;
use crate::graph::{exact_sum, tree_degrees};
use crate::solve::TreeSolution;
use crate::solve::{Candidate, Rules, Solution};
use crate::tolerance::ORDERED_AGREEMENT;
use crate::{Edge, Error, Result, Start};

/// Larger weights or coefficients could overflow when they are multiplied and added up.
const MAX_SIZE: f64 = 1e100;

/// A spanning tree, and what it weighs beside the lightest one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct OrderedTree {
    /// The tree's edges, the lightest first. Their weights are not transformed.
    pub edges: Vec<Edge>,
    /// The index of each of them in [`Network::edges`](crate::Network::edges).
    pub edge_indices: Vec<usize>,
    /// The sum of their weights.
    pub total_weight: f64,
    /// The weight of a minimum spanning tree, whatever the side constraints.
    pub minimum_weight: f64,
    /// What the answer needs to put the objective's value into words.
    pub(crate) objective: Objective,
    pub(crate) transform: Option<Transform>,
}

impl OrderedTree {
    /// How many times as heavy as a minimum spanning tree it is, if that has a positive weight.
    pub fn price_of_equity(&self) -> Option<f64> {
        (self.minimum_weight > 0.0).then(|| self.total_weight / self.minimum_weight)
    }
}

impl OrderedSpanningTree<'_> {
    /// The coefficients, if they fit the network.
    pub(super) fn checked_coefficients(&self) -> Result<Vec<f64>> {
        let coefficients = self.model.objective.coefficients(self.network.vertex_count() - 1)?;
        match coefficients.iter().position(|value| value.is_nan() || value.abs() > MAX_SIZE) {
            None => Ok(coefficients),
            Some(place) => Err(Error::Invalid(format!(
                "coefficient {} is {:e}; each must be a number of size at most {MAX_SIZE:e}",
                place + 1,
                coefficients[place]
            ))),
        }
    }

    /// An edge's weight as the objective sees it.
    pub(super) fn weigh(&self, edge: &Edge) -> Result<f64> {
        let refuse = |rule: String| {
            let [u, v] = [edge.u, edge.v].map(|vertex| self.network.id(vertex).unwrap_or_default());
            Error::Invalid(format!("the edge {u:?}-{v:?} weighs {:?}, but {rule}", edge.weight))
        };
        let weight = match self.model.transform {
            Some(transform) => transform
                .apply(edge.weight)
                .map_err(|rule| refuse(format!("the transform {transform} {rule}")))?,
            None => edge.weight,
        };
        if weight.abs().max(edge.weight.abs()) > MAX_SIZE {
            let rule = format!("no weight, transformed or not, may pass {MAX_SIZE:e} in size");
            return Err(refuse(rule));
        }
        Ok(weight + 0.0)
    }

    /// A method's tree in the input's terms, and its value, which the input must confirm.
    pub(super) fn check(
        &self,
        rules: &Rules,
        instance: &Instance,
        tree: &Tree,
    ) -> Result<(OrderedTree, f64)> {
        let edge_indices = instance.indices_of(tree);
        let edges: Vec<Edge> =
            edge_indices.iter().filter_map(|&own| self.network.edge(own)).collect();
        let (value, terms) = (instance.value(tree), self.terms(&edges)?);
        let (checked, size) =
            (terms.iter().sum::<f64>(), terms.iter().map(|t| t.abs()).sum::<f64>());
        if (value - checked).abs() > ORDERED_AGREEMENT * size {
            return Err(Error::Internal(format!(
                "the method valued its tree at {value}, and the check at {checked}"
            )));
        }
        rules.check(self.network, &edge_indices).map_err(Error::Internal)?;
        let solution = OrderedTree {
            total_weight: exact_sum(edges.iter().map(|edge| edge.weight)),
            edges,
            edge_indices,
            minimum_weight: instance.minimum_weight,
            objective: self.model.objective.clone(),
            transform: self.model.transform,
        };
        Ok((solution, value))
    }

    /// The terms of the objective at a tree, from the input alone.
    pub(super) fn terms(&self, edges: &[Edge]) -> Result<Vec<f64>> {
        tree_degrees(self.network.vertex_count(), edges.iter().map(|edge| (edge.u, edge.v)))
            .map_err(Error::Internal)?;
        let mut weights = edges.iter().map(|edge| self.weigh(edge)).collect::<Result<Vec<_>>>()?;
        weights.sort_by(f64::total_cmp);
        let coefficients = self.model.objective.coefficients(weights.len())?;
        Ok(weights.iter().zip(coefficients).map(|(weight, factor)| weight * factor).collect())
    }
}

impl Solution for OrderedTree {
    fn to_start(&self) -> Start {
        Start::indexed(&self.edges, &self.edge_indices)
    }
}

impl TreeSolution for OrderedTree {
    fn edge_indices(&self) -> &[usize] {
        &self.edge_indices
    }
}

/// A method's tree, by its edges' places in an instance.
pub(super) struct TreeCandidate<'p> {
    pub(super) problem: &'p OrderedSpanningTree<'p>,
    pub(super) rules: &'p Rules,
    pub(super) instance: &'p Instance,
    pub(super) tree: Tree,
}

impl Candidate for TreeCandidate<'_> {
    type Solution = OrderedTree;

    fn check(self) -> Result<(OrderedTree, f64), String> {
        self.problem.check(self.rules, self.instance, &self.tree).map_err(|error| match error {
            Error::Internal(fault) => fault,
            other => other.to_string(),
        })
    }
}
