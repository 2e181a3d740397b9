//! The checks of the problem as it is stated, and of a tree against that statement.

use super::costs::Penalty;
use super::options::{Method, Objective, Reduce};
use super::problem::BranchVertices;
use crate::graph::{exact_sum, tree_degrees};
use crate::solve::{Candidate, Solution};
use crate::solve::{Rules, TreeSolution};
use crate::{Edge, Error, Result, Start};

/// Larger costs could overflow when they are multiplied by degrees and added up.
const MAX_COST: f64 = 1e100;

/// A spanning tree, and the vertices that the objectives count.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BranchTree {
    /// The tree's edges, in the network's order.
    pub edges: Vec<Edge>,
    /// The index of each of them in [`Network::edges`](crate::Network::edges).
    pub edge_indices: Vec<usize>,
    /// The vertices whose degree is above the threshold.
    pub branch_vertices: Vec<usize>,
    /// The vertices of degree 1.
    pub leaves: Vec<usize>,
}

impl BranchVertices<'_> {
    pub(super) fn validate(&self) -> Result<()> {
        self.network.check_undirected()?;
        let refuse = |cause: String| Err(Error::Invalid(cause));
        if self.model.objective == Objective::Leaves
            && (self.model.max_degree != 2 || self.model.vertex_costs.is_some())
        {
            return refuse("a maximum degree and vertex costs do not apply to `leaves`".into());
        }
        if self.options.method == Method::Lagrangian
            && (self.options.branching.is_some() || self.options.cuts.is_some())
        {
            return refuse(format!(
                "the {} method has no LP, so it takes no cuts or LP branching rule",
                self.options.method
            ));
        }
        if self.extension.is_some() && self.options.method != Method::BranchAndCut {
            return refuse("an extension applies only to the branch-and-cut method".into());
        }
        if self.options.reductions.contains(&Reduce::Bridges)
            && !self.options.reductions.contains(&Reduce::ForcedVertices)
        {
            return refuse("the reduction `bridges` needs `forced-vertices`".into());
        }
        let (Some(costs), vertices) = (&self.model.vertex_costs, self.network.vertex_count())
        else {
            return Ok(());
        };
        if costs.len() != vertices {
            return refuse(format!(
                "there are {} vertex costs for {vertices} vertices",
                costs.len()
            ));
        }
        match costs.iter().position(|cost| !(0.0..=MAX_COST).contains(cost)) {
            Some(vertex) => refuse(format!(
                "vertex {:?} has the cost {:e}; costs must be from 0 to {MAX_COST:e}",
                self.network.id(vertex).unwrap_or_default(),
                costs[vertex]
            )),
            None => Ok(()),
        }
    }

    pub(super) fn cost(&self, vertex: usize) -> f64 {
        self.model.vertex_costs.as_ref().map_or(1.0, |costs| costs[vertex])
    }

    /// The objective as a constant and a penalty for each vertex. A tree on two or more vertices
    /// has 2 leaves, and one more for each degree above 2.
    pub(super) fn penalties(&self) -> (f64, Vec<Penalty>) {
        let (vertices, threshold) = (self.network.vertex_count(), self.model.max_degree);
        let (constant, fixed_charge, unit_cost) = match self.model.objective {
            Objective::BranchVertices => (0.0, 1.0, 0.0),
            Objective::DegreeSum => (0.0, threshold as f64, 1.0),
            Objective::Leaves => (if vertices > 1 { 2.0 } else { 0.0 }, 0.0, 1.0),
        };
        let penalty = |cost: f64| Penalty {
            threshold,
            fixed_charge: fixed_charge * cost,
            unit_cost: unit_cost * cost,
        };
        (constant, (0..vertices).map(|vertex| penalty(self.cost(vertex))).collect())
    }

    /// Checks that the edges with these indices are a spanning tree that meets the rules, and
    /// values it by the objective's definition.
    pub(super) fn check(
        &self,
        rules: &Rules,
        mut edge_indices: Vec<usize>,
    ) -> Result<(BranchTree, f64), String> {
        edge_indices.sort_unstable();
        let edge = |&index: &usize| {
            self.network.edge(index).ok_or_else(|| format!("there is no edge {index}"))
        };
        let edges = edge_indices.iter().map(edge).collect::<Result<Vec<Edge>, String>>()?;
        let degrees =
            tree_degrees(self.network.vertex_count(), edges.iter().map(|edge| (edge.u, edge.v)))?;
        rules.check(self.network, &edge_indices)?;
        let vertices = || 0..degrees.len();
        let branch_vertices: Vec<usize> =
            vertices().filter(|&v| degrees[v] > self.model.max_degree).collect();
        let leaves: Vec<usize> = vertices().filter(|&v| degrees[v] == 1).collect();
        let value: f64 = match self.model.objective {
            Objective::BranchVertices => exact_sum(branch_vertices.iter().map(|&v| self.cost(v))),
            Objective::DegreeSum => {
                exact_sum(branch_vertices.iter().map(|&v| self.cost(v) * degrees[v] as f64))
            }
            Objective::Leaves => leaves.len() as f64,
        };

        Ok((BranchTree { edges, edge_indices, branch_vertices, leaves }, value))
    }
}

impl Solution for BranchTree {
    fn to_start(&self) -> Start {
        Start::indexed(&self.edges, &self.edge_indices)
    }
}

impl TreeSolution for BranchTree {
    fn edge_indices(&self) -> &[usize] {
        &self.edge_indices
    }
}

/// Edges of the network, by their indices, that are to be a spanning tree under the rules.
pub(super) struct TreeCandidate<'p> {
    pub(super) problem: &'p BranchVertices<'p>,
    pub(super) rules: &'p Rules,
    pub(super) edges: Vec<usize>,
}

impl Candidate for TreeCandidate<'_> {
    type Solution = BranchTree;

    fn check(self) -> Result<(BranchTree, f64), String> {
        self.problem.check(self.rules, self.edges)
    }
}
