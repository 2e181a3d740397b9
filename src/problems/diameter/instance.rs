//! The problem as all methods see it.

use std::borrow::Cow;
use std::marker::PhantomData;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::shape::Shape;
use super::shortcuts::Shortcuts;
use super::weights::Weights;
use crate::Network;
use crate::engine::{Context, Problem};
use crate::graph::{Adjacency, exact_sum, tree_degrees};
use crate::lp::Plugins;
use crate::solve::{Decision, Quantity, Rules, SolutionTranslation, required};

/// The edges of a spanning tree, by their ends.
pub(super) type Tree = Vec<(usize, usize)>;

/// A solution of a search.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct IndexedTree {
    pub(super) ends: Tree,
    /// The index of each edge in the network. If it is empty, each is the lightest link.
    pub(super) indices: Vec<usize>,
}

impl IndexedTree {
    /// None if the network lacks one of the edges.
    pub(super) fn new(network: &Network, indices: Vec<usize>) -> Option<Self> {
        let ends = indices.iter().map(|&index| network.edge(index).map(|edge| (edge.u, edge.v)));
        Some(Self { ends: ends.collect::<Option<_>>()?, indices })
    }
}

impl From<Tree> for IndexedTree {
    fn from(ends: Tree) -> Self {
        Self { ends, indices: Vec::new() }
    }
}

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

    /// The same limit for this many vertices, among which no path is longer.
    pub(super) fn clamped(self, size: usize) -> Self {
        let most = self.edges().min(size.saturating_sub(1));
        self.root().map_or(Self::Diameter(most), |root| Self::Hops { root, hops: most })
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
    pub(super) rules: &'a Rules,
    pub(super) plugins: Plugins,
    pub(super) shortcuts: Shortcuts,
    /// Whether methods keep each edge's index, as constraints and plug-ins speak of those.
    pub(super) is_indexed: bool,
    /// A tree within the limit, which may break the rules.
    pub(super) shallow: Tree,
    pub(super) granularity: Option<f64>,
    pub(super) lightest_edge: f64,
    /// The best bound so far: a minimum spanning tree's weight, or an earlier search's bound.
    pub(super) bound: f64,
}

impl<'a> Instance<'a> {
    /// An instance of which nothing is known yet.
    pub(super) fn new(
        network: &'a Network,
        limit: Limit,
        rules: &'a Rules,
        plugins: &Plugins,
    ) -> Self {
        let shortcuts = Shortcuts::new(rules, plugins.has_lazy());
        Self {
            weights: Weights::new(network, rules, shortcuts.lightest_parallel),
            limit: limit.clamped(network.vertex_count()),
            rules,
            shortcuts,
            is_indexed: !shortcuts.is_separable || plugins.needs_lp(),
            plugins: plugins.clone(),
            shallow: Tree::new(),
            granularity: None,
            lightest_edge: 0.0,
            bound: f64::NEG_INFINITY,
        }
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.weights.vertex_count()
    }

    pub(super) fn weigh(&self, tree: &[(usize, usize)]) -> f64 {
        exact_sum(tree.iter().map(|&(u, v)| self.weights.between(u, v)))
    }

    pub(super) fn required_forest(&self) -> Adjacency {
        let edges =
            self.rules.required.iter().filter_map(|&index| self.weights.network.edge(index));
        Adjacency::new(self.vertex_count(), edges.map(|edge| (edge.u, edge.v)))
    }

    /// The indices of a tree's edges. Ends that have no link get none.
    pub(super) fn indices_of<'t>(&self, tree: &'t IndexedTree) -> Cow<'t, [usize]> {
        if !tree.indices.is_empty() {
            return Cow::Borrowed(&tree.indices);
        }
        let links = tree.ends.iter().filter_map(|&(u, v)| self.weights.links_between(u, v).next());
        links.map(|link| link.index).collect()
    }

    /// Checks a tree against the limit and the rules, and weighs it.
    pub(super) fn evaluate(&self, tree: &IndexedTree) -> Result<f64, String> {
        tree_degrees(self.vertex_count(), tree.ends.iter().copied())?;
        self.limit.check(&Shape::new(&tree.ends))?;
        let weight = self.weigh(&tree.ends);
        if !weight.is_finite() {
            return Err("it has an edge that is forbidden, or that the network lacks".into());
        }
        if self.shortcuts.is_separable && tree.indices.is_empty() {
            return Ok(weight);
        }
        let (network, indices) = (self.weights.network, self.indices_of(tree));
        self.rules.check(network, &indices)?;
        Ok(exact_sum(indices.iter().filter_map(|&index| network.edge(index)).map(|e| e.weight)))
    }
}

/// Offers a tree that may break the rules, if it does not and is better than the incumbent.
pub(super) fn offer_if_feasible<P: Problem<Solution = IndexedTree>>(
    tree: IndexedTree,
    context: &mut Context<'_, P>,
) {
    if context.problem().evaluate(&tree).is_ok_and(|weight| weight < context.incumbent_value()) {
        context.offer(tree);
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
    type Solution = IndexedTree;

    fn root(&self) -> N {
        N::default()
    }

    fn evaluate(&self, tree: &IndexedTree) -> Result<f64, String> {
        self.instance.evaluate(tree)
    }

    fn trivial_bound(&self) -> f64 {
        self.instance.bound
    }

    fn granularity(&self) -> Option<f64> {
        self.instance.granularity
    }

    fn variables(&self, tree: &IndexedTree) -> Option<Vec<f64>> {
        let mut values = vec![0.0; self.instance.weights.edge_count()];
        self.instance.indices_of(tree).iter().for_each(|&index| values[index] = 1.0);
        Some(values)
    }

    fn solution_from(&self, values: &[f64]) -> Option<IndexedTree> {
        let chosen = (0..values.len()).filter(|&index| values[index] > 0.5);
        IndexedTree::new(self.instance.weights.network, chosen.collect())
    }
}

impl<N, S> SolutionTranslation for Subproblem<'_, N, S>
where
    Self: Problem<Solution = IndexedTree>,
{
    fn describe_solution(&self, tree: &IndexedTree) -> Vec<Decision> {
        if tree.indices.is_empty() {
            return tree.ends.iter().map(|&(u, v)| Quantity::Link(u, v).is(true)).collect();
        }
        tree.indices.iter().map(|&index| Quantity::Edge(index).is(true)).collect()
    }

    fn read_solution(&self, decisions: &[Decision]) -> Option<IndexedTree> {
        let ends = |link| if let Quantity::Link(u, v) = link { Some((u, v)) } else { None };
        let index = |edge| if let Quantity::Edge(index) = edge { Some(index) } else { None };
        if let Some(tree) = required(decisions).map(ends).collect::<Option<Tree>>() {
            return Some(tree.into());
        }
        let indices = required(decisions).map(index).collect::<Option<_>>()?;
        IndexedTree::new(self.instance.weights.network, indices)
    }
}
