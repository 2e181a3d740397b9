//! The cut loop on its own, for a bounder that builds a different LP for each node.

use std::sync::Arc;

use super::branch_rows::BranchRows;
use super::cut_loop::CutLoop;
use super::debug_solution::DebugSolution;
use super::effort::TailingOff;
use super::model::Model;
use super::node::LpNode;
use super::plugins::{Attached, Plugins, Session};
use super::projection::Projection;
use super::pseudo_costs::PseudoCosts;
use super::relaxation::{LpStatus, Relaxation};
use super::separator::Separator;
use crate::Result;
use crate::engine::{Context, Problem};

/// Such an LP is solved from scratch, so more rounds are cheap beside the LPs of its children.
const TAILING_OFF: TailingOff = TailingOff { rounds: 6, fraction: 0.02, is_cold: true };

/// An LP that is solved once, with cuts. Where [`LpBounder`](super::LpBounder) keeps one model for
/// the whole search, this suits a problem whose reductions shrink the model from node to node.
#[must_use]
pub struct NodeLp<'m> {
    model: &'m Model,
    separators: Vec<Box<dyn Separator + 'm>>,
    plugins: Option<Attached>,
    rows: BranchRows,
}

/// What a [`NodeLp`] has shown.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Tightened {
    /// A proven bound.
    pub bound: f64,
    /// The value of each column in the last LP.
    pub values: Vec<f64>,
    /// For each column, the bounds within which every better solution lies.
    pub ranges: Vec<(f64, f64)>,
    /// The last LP's dual of each row, those of the model first.
    pub(crate) duals: Vec<f64>,
    /// If a plug-in has split the node: the rows of each child, after those of the node.
    pub(crate) children: Option<Vec<BranchRows>>,
}

impl<'m> NodeLp<'m> {
    /// The model must be a relaxation of the current node.
    pub fn new(model: &'m Model) -> Self {
        Self { model, separators: Vec::new(), plugins: None, rows: BranchRows::default() }
    }

    /// Adds a separator.
    pub fn separator(mut self, separator: impl Separator + 'm) -> Self {
        self.separators.push(Box::new(separator));
        self
    }

    /// Calls the caller's plug-ins, whose variables are these sums of columns, at a node with
    /// these branching rows.
    pub(crate) fn plugins(
        self,
        plugins: &Plugins,
        projection: &Projection,
        rows: &BranchRows,
    ) -> Self {
        let plugins =
            plugins.needs_lp().then(|| Attached::new(plugins, Arc::new(projection.clone())));
        Self { plugins: plugins.flatten(), rows: rows.clone(), ..self }
    }

    /// Runs the cut loop, and shows each round's point to `visit`, which may offer solutions.
    pub fn solve<P: Problem>(
        mut self,
        context: &mut Context<'_, P>,
        mut visit: impl FnMut(&[f64], &mut Context<'_, P>) -> Result<()>,
    ) -> Result<Tightened> {
        let mut relaxation = Relaxation::new(self.model, context)?;
        relaxation.add_cuts(self.model.initial_cuts.iter().cloned())?;
        let mut node = LpNode::default();
        node.rows = self.rows.clone();
        let status = CutLoop::new(
            &mut relaxation,
            &mut self.separators,
            &DebugSolution::default(),
            TAILING_OFF,
        )
        .plugins(self.plugins.as_ref())
        .run(&mut node, context, |values, _, context| visit(values, context).map(|()| true))?;
        let (mut bound, mut children) = (relaxation.safe_bound.bound, None);
        if let Some(plugins) = &self.plugins
            && status == LpStatus::Solved
            && !context.should_stop()
        {
            let mut session =
                Session { relaxation: &mut relaxation, rows: &self.rows, is_cold: true };
            let pseudo_costs = &mut PseudoCosts::default();
            bound = bound.max(plugins.finish_node(&mut session, pseudo_costs, context)?);
            let lists = plugins.branch(&mut session, pseudo_costs, context)?;
            children = lists.map(|lists| lists.into_iter().map(|own| self.rows.and(own)).collect());
        }
        let duals = relaxation.unscaled_duals();
        let Relaxation { values, domain, .. } = relaxation;
        let ranges = domain.lower.into_iter().zip(domain.upper).collect();
        Ok(Tightened { bound, values, ranges, duals, children })
    }
}
