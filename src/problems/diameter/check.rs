//! The checks of the problem as it is stated, and of a tree against that statement.

use super::instance::{IndexedTree, Limit};
use super::options::Method;
use super::problem::BoundedDiameter;
use super::shape::Shape;
use crate::graph::{exact_sum, tree_degrees};
use crate::solve::{Candidate, Rules, Solution, TreeSolution};
use crate::{Edge, Error, Result, Start};

/// A spanning tree, and how shallow it is.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ShallowTree {
    /// The tree's edges.
    pub edges: Vec<Edge>,
    /// The place of each of them in [`Network::edges`](crate::Network::edges).
    pub edge_indices: Vec<usize>,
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

    /// Of the edges between each of these ends, the lightest that the rules do not bar.
    pub(super) fn lightest_edges(&self, rules: &Rules, tree: &[(usize, usize)]) -> Vec<usize> {
        let weight = |&index: &usize| self.network.edge(index).map_or(0.0, |edge| edge.weight);
        let choose = |parallel: Vec<usize>| {
            let required = parallel.iter().copied().find(|&index| rules.is_required(index));
            let allowed = parallel.into_iter().filter(|&index| !rules.is_forbidden(index));
            required.or_else(|| allowed.min_by(|a, b| weight(a).total_cmp(&weight(b))))
        };
        self.network.edges_between(tree.iter().copied()).into_iter().filter_map(choose).collect()
    }

    /// Checks that the network's edges with these indices are a spanning tree within the limit and
    /// the rules, and weighs it. The edges are put in the order of their ends.
    pub(super) fn check(
        &self,
        rules: &Rules,
        indices: &[usize],
    ) -> Result<(ShallowTree, f64), String> {
        let indexed = indices.iter().filter_map(|&index| Some((self.network.edge(index)?, index)));
        let mut indexed: Vec<(Edge, usize)> = indexed.collect();
        indexed.sort_unstable_by_key(|(edge, _)| (edge.u.min(edge.v), edge.u.max(edge.v)));
        let (edges, edge_indices): (Vec<_>, Vec<_>) = indexed.into_iter().unzip();
        let ends: Vec<_> = edges.iter().map(|edge| (edge.u, edge.v)).collect();
        tree_degrees(self.network.vertex_count(), ends.iter().copied())?;
        let shape = Shape::new(&ends);
        self.model.limit().check(&shape)?;
        rules.check(self.network, &edge_indices)?;
        let hops = self.model.limit().root().map(|root| shape.path_to_farthest(root).len() - 1);
        let weight = exact_sum(edges.iter().map(|edge| edge.weight));
        let (centre, longest_path) = (shape.centre(), shape.longest_path());
        Ok((ShallowTree { edges, edge_indices, centre, longest_path, hops }, weight))
    }
}

impl Solution for ShallowTree {
    fn to_start(&self) -> Start {
        Start::indexed(&self.edges, &self.edge_indices)
    }
}

impl TreeSolution for ShallowTree {
    fn edge_indices(&self) -> &[usize] {
        &self.edge_indices
    }
}

/// Edges of the network that are to be a spanning tree within the limit and the rules.
pub(super) struct TreeCandidate<'p> {
    problem: &'p BoundedDiameter<'p>,
    rules: &'p Rules,
    indices: Vec<usize>,
}

impl<'p> TreeCandidate<'p> {
    pub(super) fn new(
        problem: &'p BoundedDiameter<'p>,
        rules: &'p Rules,
        tree: &IndexedTree,
    ) -> Self {
        let indices = match tree.indices.is_empty() {
            true => problem.lightest_edges(rules, &tree.ends),
            false => tree.indices.clone(),
        };
        Self { problem, rules, indices }
    }
}

impl Candidate for TreeCandidate<'_> {
    type Solution = ShallowTree;

    fn check(self) -> Result<(ShallowTree, f64), String> {
        self.problem.check(self.rules, &self.indices)
    }
}
