//! What outlasts a node: its cuts, and the root's reduced costs for global fixing.

use std::sync::Arc;

use spanwright_cuts::Row;

use super::bounder::LpBounder;
use super::model::Model;
use super::node::LpNode;
use super::problem::LpProblem;
use super::relaxation::Relaxation;
use super::safe_bound::{Domain, SafeBound};
use super::scope::Scope;

/// The last LP of a node, from whose duals each later incumbent fixes more columns.
pub(crate) struct SolvedLp {
    safe_bound: SafeBound,
    domain: Domain,
    /// The added rows that hold at every node.
    pub(crate) cuts: Vec<Arc<Row>>,
}

impl SolvedLp {
    /// The bounds within which every solution of the node lies that is below `cutoff`.
    pub(crate) fn domain_below(&self, model: &Model, cutoff: f64) -> Domain {
        let mut domain = self.domain.clone();
        for (column, lower, upper) in self.safe_bound.fixings(model, &self.domain, cutoff) {
            (domain.lower[column as usize], domain.upper[column as usize]) = (lower, upper);
        }
        domain
    }

    pub(crate) fn reduced_cost(&self, column: usize) -> f64 {
        self.safe_bound.reduced_cost(column)
    }
}

impl<P: LpProblem> LpBounder<'_, P> {
    /// The LP of the node that was bounded last, before any probe. None if it has failed.
    pub(crate) fn solved_lp(&self) -> Option<SolvedLp> {
        let relaxation = self.relaxation.as_ref().filter(|_| self.warm_start.is_some())?;
        let global = relaxation.cuts.iter().filter(|(cut, _)| cut.scope == Scope::Global);
        Some(SolvedLp {
            safe_bound: relaxation.safe_bound.clone(),
            domain: relaxation.domain.clone(),
            cuts: global.map(|(cut, _)| cut.row.clone()).collect(),
        })
    }

    /// Gives the node that was bounded last the bounds of `domain` that are tighter than its own,
    /// and returns their number.
    pub(crate) fn narrow(&self, node: &mut LpNode, domain: &Domain) -> u64 {
        let Some(Relaxation { domain: own, .. }) = &self.relaxation else { return 0 };
        let is_tighter =
            |&c: &usize| domain.lower[c] > own.lower[c] || domain.upper[c] < own.upper[c];
        let columns = (0..own.lower.len()).filter(is_tighter);
        let changes: Vec<_> =
            columns.map(|c| (c as u32, domain.lower[c], domain.upper[c])).collect();
        let count = changes.len() as u64;
        node.tighten(changes);
        count
    }

    /// The bound of the node that was bounded last.
    pub(crate) fn node_bound(&self) -> f64 {
        self.value
    }

    /// The [work](crate::engine::Context::spend) of all its LPs so far.
    pub(crate) fn work(&self) -> u64 {
        self.relaxation.as_ref().map_or(0, |relaxation| relaxation.work)
    }
}
