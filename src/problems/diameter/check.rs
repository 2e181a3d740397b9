//! The checks of the problem as it is stated, and of a tree against that statement.

use std::collections::BTreeMap;

use super::instance::Limit;
use super::options::Method;
use super::problem::BoundedDiameter;
use super::shape::Shape;
use crate::graph::{exact_sum, tree_degrees};
use crate::solve::{Candidate, Solution};
use crate::{Edge, Error, Result, Start};

/// A spanning tree, and how shallow it is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ShallowTree {
    /// The tree's edges.
    pub edges: Vec<Edge>,
    /// The middle of its longest paths: one vertex, or the two ends of an edge.
    pub centre: Vec<usize>,
    /// The vertices of a longest path, in order.
    pub longest_path: Vec<usize>,
    /// Under a hop limit, the most edges from the root to any vertex.
    pub hops: Option<usize>,
}

impl ShallowTree {
    /// The most edges on any path.
    pub fn diameter(&self) -> usize {
        self.longest_path.len().saturating_sub(1)
    }
}

impl BoundedDiameter<'_> {
    pub(super) fn validate(&self) -> Result<()> {
        self.network.check_undirected()?;
        let refuse = |cause: String| Err(Error::Invalid(cause));
        match self.model.limit() {
            Limit::Hops { root, .. } if root >= self.network.vertex_count() => {
                refuse(format!("the root {root} is no vertex of the network"))
            }
            _ if self.options.path_rule.is_some() && self.options.method != Method::Kruskal => {
                refuse("that branching rule applies only to the kruskal method".into())
            }
            _ if (self.options.branching.is_some() || self.options.subtour_cuts.is_some())
                && self.options.method != Method::Mtz =>
            {
                refuse("cuts and LP branching rules apply only to the mtz method".into())
            }
            _ => Ok(()),
        }
    }

    /// The network's lightest edge between each of these ends, ordered by their ends.
    pub(super) fn edges_of(&self, tree: &[(usize, usize)]) -> Vec<Edge> {
        let ends = |u: usize, v: usize| (u.min(v), u.max(v));
        let computed = |(u, v)| Some(Edge { u, v, weight: self.network.distance(u, v)? });
        let mut found: BTreeMap<_, _> =
            tree.iter().map(|&(u, v)| (ends(u, v), computed(ends(u, v)))).collect();
        for edge in self.network.edges().take_while(|_| !self.network.is_complete()) {
            if let Some(best) = found.get_mut(&ends(edge.u, edge.v))
                && best.is_none_or(|best| edge.weight < best.weight)
            {
                *best = Some(edge);
            }
        }
        found.into_values().flatten().collect()
    }

    /// Checks that the network's `edges` are a spanning tree within the limit, and weighs it.
    pub(super) fn check(&self, edges: Vec<Edge>) -> Result<(ShallowTree, f64), String> {
        let ends: Vec<_> = edges.iter().map(|edge| (edge.u, edge.v)).collect();
        tree_degrees(self.network.vertex_count(), ends.iter().copied())?;
        let shape = Shape::new(&ends);
        self.model.limit().check(&shape)?;
        let hops = self.model.limit().root().map(|root| shape.path_to_farthest(root).len() - 1);
        let weight = exact_sum(edges.iter().map(|edge| edge.weight));
        Ok((
            ShallowTree { edges, centre: shape.centre(), longest_path: shape.longest_path(), hops },
            weight,
        ))
    }
}

impl Solution for ShallowTree {
    fn to_start(&self) -> Start {
        Start::edges(self.edges.iter().copied())
    }
}

/// Edges of the network that are to be a spanning tree within the limit.
pub(super) struct TreeCandidate<'p>(&'p BoundedDiameter<'p>, Vec<Edge>);

impl<'p> TreeCandidate<'p> {
    pub(super) fn new(problem: &'p BoundedDiameter<'p>, tree: &[(usize, usize)]) -> Self {
        Self(problem, problem.edges_of(tree))
    }
}

impl Candidate for TreeCandidate<'_> {
    type Solution = ShallowTree;

    fn check(self) -> Result<(ShallowTree, f64), String> {
        self.0.check(self.1)
    }
}
