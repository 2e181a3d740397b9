//! A feasible problem as all methods see it.

use std::marker::PhantomData;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::shape::Shape;
use super::weights::Weights;
use crate::engine::Problem;
use crate::graph::{exact_sum, tree_degrees};
use crate::solve::{Decision, Quantity, SolutionTranslation, required};

/// The edges of a spanning tree, by their ends.
pub(super) type Tree = Vec<(usize, usize)>;

#[derive(Clone, Copy, Debug)]
pub(super) enum Limit {
    Diameter(usize),
    Hops { root: usize, hops: usize },
}

impl Limit {
    /// The most edges on a limited path.
    pub(super) fn edges(self) -> usize {
        match self {
            Self::Diameter(edges) | Self::Hops { hops: edges, .. } => edges,
        }
    }

    /// The most edges from the centre to a vertex.
    pub(super) fn depth(self) -> usize {
        if self.root().is_some() { self.edges() } else { self.edges() / 2 }
    }

    pub(super) fn has_central_edge(self) -> bool {
        matches!(self, Self::Diameter(diameter) if diameter % 2 == 1)
    }

    pub(super) fn root(self) -> Option<usize> {
        match self {
            Self::Diameter(_) => None,
            Self::Hops { root, .. } => Some(root),
        }
    }

    /// The longest of the paths that are limited.
    pub(super) fn longest_path(self, shape: &Shape) -> Vec<usize> {
        self.root().map_or_else(|| shape.longest_path(), |root| shape.path_to_farthest(root))
    }

    pub(super) fn check(self, shape: &Shape) -> Result<(), String> {
        let edges = self.longest_path(shape).len() - 1;
        if edges > self.edges() { Err(format!("it has a path of {edges} edges")) } else { Ok(()) }
    }

    /// A centre of the kind that this limit has, for a tree within it.
    pub(super) fn centre_of(self, shape: &Shape) -> Vec<usize> {
        let mut centre = self.root().map_or_else(|| shape.centre(), |root| vec![root]);
        centre.extend(shape.graph.at(centre[0]).first().map(|at| at.neighbour));
        centre.truncate(1 + usize::from(self.has_central_edge()));
        centre
    }
}

pub(super) struct Instance<'a> {
    pub(super) weights: Weights<'a>,
    pub(super) limit: Limit,
    pub(super) granularity: Option<f64>,
    pub(super) lightest_edge: f64,
    /// The best bound so far: a minimum spanning tree's weight, or an earlier search's bound.
    pub(super) bound: f64,
}

impl Instance<'_> {
    pub(super) fn vertex_count(&self) -> usize {
        self.weights.vertex_count()
    }

    pub(super) fn weigh(&self, tree: &[(usize, usize)]) -> f64 {
        exact_sum(tree.iter().map(|&(u, v)| self.weights.between(u, v)))
    }

    pub(super) fn evaluate(&self, tree: &[(usize, usize)]) -> Result<f64, String> {
        tree_degrees(self.vertex_count(), tree.iter().copied())?;
        self.limit.check(&Shape::new(tree))?;
        Some(self.weigh(tree))
            .filter(|weight| weight.is_finite())
            .ok_or("it has an edge that the network lacks".into())
    }
}

/// An instance given to the engine, with a method's kind of node and what else the method shares.
pub(super) struct Subproblem<'a, N, S = ()> {
    pub(super) instance: &'a Instance<'a>,
    pub(super) shared: S,
    node: PhantomData<fn() -> N>,
}

impl<'a, N, S> Subproblem<'a, N, S> {
    pub(super) fn new(instance: &'a Instance<'a>, shared: S) -> Self {
        Self { instance, shared, node: PhantomData }
    }
}

impl<N: Default + Send + Serialize + DeserializeOwned, S: Sync> Problem for Subproblem<'_, N, S> {
    type Node = N;
    type Solution = Tree;

    fn root(&self) -> N {
        N::default()
    }

    fn evaluate(&self, tree: &Tree) -> Result<f64, String> {
        self.instance.evaluate(tree)
    }

    fn trivial_bound(&self) -> f64 {
        self.instance.bound
    }

    fn granularity(&self) -> Option<f64> {
        self.instance.granularity
    }
}

impl<N, S> SolutionTranslation for Subproblem<'_, N, S>
where
    Self: Problem<Solution = Tree>,
{
    fn describe_solution(&self, tree: &Tree) -> Vec<Decision> {
        tree.iter().map(|&(u, v)| Quantity::Link(u, v).is(true)).collect()
    }

    fn read_solution(&self, decisions: &[Decision]) -> Option<Tree> {
        let ends = |link| if let Quantity::Link(u, v) = link { Some((u, v)) } else { None };
        required(decisions).map(ends).collect()
    }
}
