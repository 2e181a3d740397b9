//! The problem as every method sees it, and as the engine does.

use std::marker::PhantomData;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::check::TreeCandidate;
use super::kernel::Kernel;
use crate::engine::{Problem, granularity_of};
use crate::solve::{Candidate, Decision, Quantity, Rules, SolutionTranslation, required};
use crate::tolerance::{CANCELLED_STEP_ERROR, rounding_error};
use crate::{Metric, Network};

/// The indices of a tree's edges in the network.
pub(super) type Tree = Vec<usize>;

pub(super) struct Instance<'a> {
    pub(super) network: &'a Network,
    pub(super) rules: &'a Rules,
    /// A number of which every tree's weight is a multiple.
    pub(super) step: Option<f64>,
}

impl<'a> Instance<'a> {
    pub(super) fn new(network: &'a Network, rules: &'a Rules) -> Self {
        Self { network, rules, step: step_of(network) }
    }

    pub(super) fn candidate(&self, edge_indices: Tree) -> TreeCandidate<'a> {
        TreeCandidate { network: self.network, rules: self.rules, edge_indices }
    }
}

/// Decimals of both signs may cancel, and leave a sum whose error is large beside it. Their step
/// is used only if that error is small beside the step.
fn step_of(network: &Network) -> Option<f64> {
    if let Some(metric) = network.metric() {
        return Metric::is_integral(metric).then_some(1.0);
    }
    let weights = || network.edges().map(|edge| edge.weight);
    let error = || {
        let largest = weights().fold(0.0, |most: f64, weight| most.max(weight.abs()));
        rounding_error(4 * network.vertex_count()) * largest
    };
    granularity_of(weights()).filter(|step| {
        step.fract() == 0.0
            || weights().all(|weight| weight >= 0.0)
            || error() < CANCELLED_STEP_ERROR * step
    })
}

/// A search over the edges of a kernel, with nodes `N` and data `D` that its workers share.
pub(super) struct Subproblem<'a, N, D> {
    pub(super) instance: &'a Instance<'a>,
    pub(super) kernel: &'a Kernel,
    pub(super) shared: D,
    bound: f64,
    nodes: PhantomData<fn() -> N>,
}

impl<'a, N, D> Subproblem<'a, N, D> {
    /// No tree of the kernel weighs less than `bound`.
    pub(super) fn new(instance: &'a Instance, kernel: &'a Kernel, bound: f64, shared: D) -> Self {
        Self { instance, kernel, shared, bound, nodes: PhantomData }
    }
}

impl<N: Default + Send + Serialize + DeserializeOwned, D: Sync> Problem for Subproblem<'_, N, D> {
    type Node = N;
    type Solution = Tree;

    fn root(&self) -> N {
        N::default()
    }

    fn evaluate(&self, tree: &Tree) -> Result<f64, String> {
        self.instance.candidate(tree.clone()).check().map(|(_, weight)| weight)
    }

    fn trivial_bound(&self) -> f64 {
        self.bound
    }

    fn granularity(&self) -> Option<f64> {
        self.instance.step
    }

    fn variables(&self, tree: &Tree) -> Option<Vec<f64>> {
        let mut values = vec![0.0; self.instance.network.edge_count()];
        tree.iter().for_each(|&edge| values[edge] = 1.0);
        Some(values)
    }

    fn solution_from(&self, values: &[f64]) -> Option<Tree> {
        Some((0..values.len()).filter(|&edge| values[edge] > 0.5).collect())
    }
}

impl<N, D> SolutionTranslation for Subproblem<'_, N, D>
where
    Self: Problem<Solution = Tree>,
{
    fn describe_solution(&self, tree: &Tree) -> Vec<Decision> {
        tree.iter().map(|&edge| Quantity::Edge(edge).is(true)).collect()
    }

    fn read_solution(&self, decisions: &[Decision]) -> Option<Tree> {
        let edge = |quantity| if let Quantity::Edge(edge) = quantity { Some(edge) } else { None };
        required(decisions).map(edge).collect()
    }
}
