//! The network as it was given, in the form that the papers' methods work on.

use super::super::check::TreeCandidate;
use super::super::costs::{Link, Penalty};
use super::super::kernel::{Kernel, Tree};
use super::super::problem::BranchVertices;
use crate::engine::Limits;
use crate::graph::components;
use crate::solve::Infeasibility;
use crate::solve::Interrupt;
use crate::solve::Rules;
use crate::{Edge, Error, Result, Stop};

/// Every edge is listed and sorted, and a pass over more than these would overrun a time limit.
const MAX_EDGES: usize = 3_000_000;
const BYTES_PER_EDGE: u64 = 200;

/// A connected network with all its edges.
pub(super) struct Whole<'a> {
    pub(super) problem: &'a BranchVertices<'a>,
    /// Unlike a reduced kernel it may have parallel edges and thresholds of 0.
    pub(super) kernel: Kernel,
    /// What every tree pays on top of the kernel's value.
    pub(super) constant: f64,
    pub(super) rules: Rules,
}

impl<'a> Whole<'a> {
    pub(super) fn new(problem: &'a BranchVertices<'a>, limits: &Limits) -> Result<Self, Interrupt> {
        let (network, count) = (problem.network, problem.network.edge_count());
        if count > MAX_EDGES {
            return Err(Interrupt::Failed(Error::Invalid(format!(
                "the network has {count} edges, and the papers' methods take {MAX_EDGES} at most"
            ))));
        }
        if !limits.has_room_for(count as u64 * BYTES_PER_EDGE) {
            return Err(Stop::Memory.into());
        }
        let edges: Vec<Edge> = network.edges().collect();
        let components = components(network.vertex_count(), edges.iter().map(|e| (e.u, e.v)));
        if components.len() > 1 {
            return Err(Interrupt::Infeasible(Infeasibility::Disconnected { components }));
        }
        let (constant, mut penalties) = problem.penalties();
        let mut degrees = vec![0; penalties.len()];
        edges.iter().flat_map(|edge| [edge.u, edge.v]).for_each(|end| degrees[end] += 1);
        for (penalty, degree) in penalties.iter_mut().zip(degrees) {
            if degree <= penalty.threshold {
                *penalty = Penalty::FREE;
            }
        }
        let link = |(original, &Edge { u, v, .. }): (usize, &Edge)| Link::new(original, u, v);
        let kernel = Kernel::new(penalties, edges.iter().enumerate().map(link).collect());
        Ok(Self { problem, kernel, constant, rules: problem.model.constraints.rules(network)? })
    }

    pub(super) fn evaluate(&self, tree: &[usize]) -> Result<f64, String> {
        let value = self.constant + self.kernel.evaluate(tree)?;
        self.rules.check(self.problem.network, tree)?;
        Ok(value)
    }

    /// The tree in the input's terms.
    pub(super) fn candidate(&self, edges: Tree) -> TreeCandidate<'_> {
        TreeCandidate { problem: self.problem, rules: &self.rules, edges }
    }
}
