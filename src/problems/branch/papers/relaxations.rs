//! The continuous and mixed relaxations, given to the engine as problems of their own.
//!
//! A solution is just the value of a point of the relaxation. Such a value can only lower the bound
//! that the search ends with, so that bound is true even if the LP solver misjudges a point.

use super::super::options::Cut;
use super::exact::degree_subsets;
use super::formulation::{Formulation, Integrality};
use super::whole::Whole;
use crate::Result;
use crate::engine::{Bound, Bounder, BranchingRule, Children, Context, Heuristic, Problem};
use crate::engine::{Toolkit, granularity_of};
use crate::lp::{LpBounder, LpNode, LpProblem, Model, NodeLp};

/// A fractional degree this close above an integer is that number, as it is to the LP solver.
const TOLERANCE: f64 = 1e-9;

pub(super) struct RelaxedModel<'a> {
    pub(super) whole: &'a Whole<'a>,
    pub(super) formulation: Formulation,
    pub(super) integrality: Integrality,
}

impl<'a> RelaxedModel<'a> {
    pub(super) fn continuous_toolkit(&'a self) -> Toolkit<'a, Self, OneLp> {
        Toolkit::new(OneLp, OneLp)
    }

    /// `cuts` shorten the search, and leave the relaxation's optimum as it is.
    pub(super) fn mixed_toolkit(&'a self, cuts: &[Cut]) -> Toolkit<'a, Self, LpBounder<'a, Self>> {
        let bounder =
            LpBounder::new(self).separator(degree_subsets(self.whole, &self.formulation, cuts));
        Toolkit::new(bounder, self.whole.problem.options.branching.unwrap_or_default())
            .heuristic(RoundingUp)
    }
}

impl Problem for RelaxedModel<'_> {
    type Node = LpNode;
    type Solution = f64;

    fn root(&self) -> LpNode {
        LpNode::default()
    }

    fn evaluate(&self, value: &f64) -> Result<f64, String> {
        Ok(*value)
    }

    fn trivial_bound(&self) -> f64 {
        self.whole.constant
    }

    fn granularity(&self) -> Option<f64> {
        let costs = self.formulation.costed_columns.iter().map(|&(_, cost)| cost);
        granularity_of(costs).filter(|_| self.integrality != Integrality::None)
    }
}

impl LpProblem for RelaxedModel<'_> {
    fn model(&self) -> &Model {
        &self.formulation.model
    }

    fn decode(&self, values: &[f64]) -> Option<f64> {
        let costs =
            self.formulation.costed_columns.iter().map(|&(column, cost)| cost * values[column]);
        Some(self.whole.constant + costs.sum::<f64>())
    }
}

/// Solves the LP, whose proven bound is the answer. The root is the only node.
pub(super) struct OneLp;

impl<'a> Bounder<RelaxedModel<'a>> for OneLp {
    fn bound(
        &mut self,
        _: &mut LpNode,
        context: &mut Context<'_, RelaxedModel<'a>>,
    ) -> Result<Bound> {
        let (relaxed, mut is_solved) = (context.problem(), false);
        let lp = NodeLp::new(relaxed.model()).solve(context, |_, _| {
            is_solved = true;
            Ok(())
        })?;
        if !is_solved {
            if context.should_stop() {
                return Ok(Bound::AtLeast(lp.bound));
            }
            log::warn!("the LP solver failed, so the bound may be below the relaxation's value");
        }
        context.offer(lp.bound.max(relaxed.trivial_bound()));
        Ok(Bound::Closed)
    }

    fn name(&self) -> &'static str {
        "lp"
    }
}

impl<'a> BranchingRule<RelaxedModel<'a>, OneLp> for OneLp {
    /// Only a stopped root stays open, and it stays as it is.
    fn branch(
        &mut self,
        node: &LpNode,
        _: &mut OneLp,
        children: &mut Children<LpNode>,
        _: &mut Context<'_, RelaxedModel<'a>>,
    ) -> Result<()> {
        children.push(node.clone());
        Ok(())
    }
}

/// Keeps the LP's fractional edges, and lets each vertex pay for its degree rounded up.
struct RoundingUp;

impl<'a> Heuristic<RelaxedModel<'a>> for RoundingUp {
    fn search(
        &mut self,
        guide: Option<&[f64]>,
        context: &mut Context<'_, RelaxedModel<'a>>,
    ) -> Result<()> {
        let (Some(guide), RelaxedModel { whole, formulation, .. }) = (guide, context.problem())
        else {
            return Ok(());
        };
        let (edges, graph) = (formulation.edge_values(guide), &whole.kernel.graph);
        let degree = |vertex: usize| graph.at(vertex).iter().map(|at| edges[at.edge]).sum::<f64>();
        let (_, penalties) = whole.problem.penalties();
        let paid = penalties
            .iter()
            .enumerate()
            .map(|(v, penalty)| penalty.at((degree(v) - TOLERANCE).ceil() as usize));
        context.spend(20 * edges.len() as u64);
        context.offer(whole.constant + paid.sum::<f64>());
        Ok(())
    }

    fn name(&self) -> &'static str {
        "rounding-up"
    }
}
