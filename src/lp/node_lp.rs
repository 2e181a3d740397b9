//! The cut loop on its own, for a bounder that builds a different LP for each node.

use super::cut_loop::{CutLoop, TailingOff};
use super::debug_solution::DebugSolution;
use super::model::Model;
use super::node::LpNode;
use super::relaxation::Relaxation;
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
}

impl<'m> NodeLp<'m> {
    /// The model must be a relaxation of the current node.
    pub fn new(model: &'m Model) -> Self {
        Self { model, separators: Vec::new() }
    }

    /// Adds a separator.
    pub fn separator(mut self, separator: impl Separator + 'm) -> Self {
        self.separators.push(Box::new(separator));
        self
    }

    /// Runs the cut loop, and shows each round's point to `visit`, which may offer solutions.
    pub fn solve<P: Problem>(
        mut self,
        context: &mut Context<'_, P>,
        mut visit: impl FnMut(&[f64], &mut Context<'_, P>) -> Result<()>,
    ) -> Result<Tightened> {
        let mut relaxation = Relaxation::new(self.model, context)?;
        relaxation.add_cuts(self.model.initial_cuts.iter().cloned())?;
        CutLoop::new(&mut relaxation, &mut self.separators, &DebugSolution::default(), TAILING_OFF)
            .run(&mut LpNode::default(), context, |values, _, context| visit(values, context))?;
        let Relaxation { safe_bound, values, domain, .. } = relaxation;
        let ranges = domain.lower.into_iter().zip(domain.upper).collect();
        Ok(Tightened { bound: safe_bound.bound, values, ranges })
    }
}
