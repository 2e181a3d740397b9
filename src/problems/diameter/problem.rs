//! The problem as the caller states it, and the check of a tree against that statement.

use std::collections::BTreeMap;

use super::instance::Limit;
use super::shape::Shape;
use super::solve::OTHER_METHODS;
use super::{Method, PathRule};
use crate::engine::Observer;
use crate::graph::{exact_sum, tree_degrees};
use crate::lp::Branching;
use crate::solve::{Session, Solvable, Statement, digest};
use crate::{Edge, Error, Network, Report, Result, Settings, Start};

/// A minimum spanning tree under a limit on its diameter, or on its depth below a root. Both are
/// counted in edges.
#[derive(Clone, Debug)]
#[must_use]
pub struct BoundedDiameter<'a> {
    pub(super) network: &'a Network,
    pub(super) limit: Limit,
    pub(super) method: Method,
    pub(super) path_rule: Option<PathRule>,
    pub(super) branching: Option<Branching>,
    pub(super) subtour_cuts: Option<bool>,
}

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

impl<'a> BoundedDiameter<'a> {
    /// Asks for the lightest tree with at most `max_diameter` edges on any path.
    pub fn new(network: &'a Network, max_diameter: usize) -> Self {
        let limit = Limit::Diameter(max_diameter);
        Self {
            network,
            limit,
            method: Method::default(),
            path_rule: None,
            branching: None,
            subtour_cuts: None,
        }
    }

    /// Asks for the lightest tree with at most `max_hops` edges from `root` to any vertex.
    pub fn from_root(network: &'a Network, root: usize, max_hops: usize) -> Self {
        Self { limit: Limit::Hops { root, hops: max_hops }, ..Self::new(network, 0) }
    }

    /// Picks the method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Picks the branching rule of [`Method::Kruskal`].
    pub fn path_rule(self, rule: PathRule) -> Self {
        Self { path_rule: Some(rule), ..self }
    }

    /// Picks the branching rule of [`Method::Mtz`].
    pub fn branching(self, branching: Branching) -> Self {
        Self { branching: Some(branching), ..self }
    }

    /// Says whether [`Method::Mtz`] adds subtour cuts, as it does by default.
    pub fn subtour_cuts(self, is_on: bool) -> Self {
        Self { subtour_cuts: Some(is_on), ..self }
    }

    pub(super) fn validate(&self) -> Result<()> {
        let refuse = |cause: String| Err(Error::Invalid(cause));
        match self.limit {
            Limit::Hops { root, .. } if root >= self.network.vertex_count() => {
                refuse(format!("the root {root} is no vertex of the network"))
            }
            _ if self.path_rule.is_some() && self.method != Method::Kruskal => {
                refuse("that branching rule applies only to the kruskal method".into())
            }
            _ if (self.branching.is_some() || self.subtour_cuts.is_some())
                && self.method != Method::Mtz =>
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
        self.limit.check(&shape)?;
        let hops = self.limit.root().map(|root| shape.path_to_farthest(root).len() - 1);
        let weight = exact_sum(edges.iter().map(|edge| edge.weight));
        Ok((
            ShallowTree { edges, centre: shape.centre(), longest_path: shape.longest_path(), hops },
            weight,
        ))
    }
}

impl Solvable for BoundedDiameter<'_> {
    type Solution = ShallowTree;

    fn method_names() -> impl Iterator<Item = &'static str> {
        Method::ALL.iter().map(|method| method.name()).chain(OTHER_METHODS)
    }

    fn network(&self) -> &Network {
        self.network
    }

    fn validate(&self) -> Result<()> {
        self.validate()
    }

    fn statement(&self) -> Statement {
        Statement {
            problem: if self.limit.root().is_some() { "hops" } else { "diameter" },
            parameters: digest([(self.limit.root(), self.limit.edges())]),
            method: format!("the method {}", self.method),
        }
    }

    fn adopt(&self, start: &Start) -> Result<(ShallowTree, f64), String> {
        let ends: Vec<_> = start.edges_in(self.network)?.iter().map(|e| (e.u, e.v)).collect();
        tree_degrees(self.network.vertex_count(), ends.iter().copied())?;
        self.check(self.edges_of(&ends))
    }

    fn as_start(tree: &ShallowTree) -> Start {
        Start::edges(tree.edges.iter().copied())
    }

    fn magnitude(&self, tree: &ShallowTree, _: f64) -> f64 {
        tree.edges.iter().map(|edge| edge.weight.abs()).sum()
    }

    fn search(
        &self,
        settings: &Settings,
        observer: &mut dyn Observer,
        session: &mut Session<'_, ShallowTree>,
    ) -> Result<Report<ShallowTree>> {
        self.run(settings, observer, session)
    }
}
