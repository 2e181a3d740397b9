//! Branching without an LP: on the vertex that the relaxation undercharges most. First it is
//! decided whether the vertex pays its fixed charge, and after that, edge by edge, which edges it
//! keeps.

use super::ascent::LagrangianBounder;
use super::dual::{Dual, Evaluation};
use super::node::{Decisions, LagrangianProblem};
use crate::Result;
use crate::engine::{BranchingRule, Children, Context};

pub(super) struct WorstVertex;

impl BranchingRule<LagrangianProblem, LagrangianBounder<'_>> for WorstVertex {
    fn branch(
        &mut self,
        node: &Decisions,
        bounder: &mut LagrangianBounder<'_>,
        children: &mut Children<Decisions>,
        _: &mut Context<'_, LagrangianProblem>,
    ) -> Result<()> {
        let Some((dual, at)) = &bounder.last else { return Ok(()) };
        let kernel = dual.kernel;
        let shortfall = |vertex: usize| undercharge(dual, at, vertex);
        let has_open_charge = |&vertex: &usize| {
            dual.pays[vertex].is_none()
                && kernel.penalties[vertex].fixed_charge > 0.0
                && dual.upper_bounds[vertex] > 0.0
        };
        let is_in_doubt = |&vertex: &usize| at.multipliers[vertex] > 0.0 || shortfall(vertex) > 0.0;
        let urgency = |vertex: usize| {
            shortfall(vertex) + at.multipliers[vertex] * kernel.graph.degree(vertex) as f64
        };
        let undecided = (0..kernel.vertex_count()).filter(has_open_charge).filter(is_in_doubt);
        if let Some(vertex) = undecided.max_by(|&a, &b| urgency(a).total_cmp(&urgency(b))) {
            for pays in [false, true] {
                let mut child = node.clone();
                child.vertices.push((vertex, pays));
                children.push(child);
            }
            return Ok(());
        }
        let at_ends = |edge: usize| {
            let [u, v] = [kernel.links[edge].u, kernel.links[edge].v].map(shortfall);
            u.max(v)
        };
        let open = at.tree.iter().copied().filter(|&edge| dual.is_chosen[edge].is_none());
        if let Some(edge) = open.max_by(|&a, &b| at_ends(a).total_cmp(&at_ends(b))) {
            for is_chosen in [false, true] {
                let mut child = node.clone();
                child.edges.push((edge, is_chosen));
                children.push(child);
            }
        }
        Ok(())
    }

    fn name(&self) -> &'static str {
        "worst-vertex"
    }
}

/// What the relaxation's tree pays at a vertex, beyond what the bound has counted for it.
fn undercharge(dual: &Dual, at: &Evaluation, vertex: usize) -> f64 {
    let (penalty, degree) = (dual.kernel.penalties[vertex], at.degrees[vertex]);
    let paid = if dual.pays[vertex] == Some(true) { penalty.fixed_charge } else { 0.0 };
    let excess = if penalty.is_free() { 0.0 } else { degree as f64 - penalty.threshold as f64 };
    (penalty.at(degree) - paid).max(0.0) - at.multipliers[vertex] * excess
}
