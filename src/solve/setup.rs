//! What a method asks of one search or phase.

use super::translation::Translator;
use super::{Decision, NodeTranslation, Premise};
use crate::engine::{Codec, OpenNode, Order, Problem, Serialised};

/// A subproblem for the engine, and how its search differs from the run's settings.
#[must_use]
pub(crate) struct SearchSetup<'a, P: Problem> {
    pub(super) parts: &'a [P],
    pub(super) offset: f64,
    pub(super) starts: Vec<P::Solution>,
    pub(super) stage: Option<StageSetup<'a, P>>,
    /// To search in place of the root, and of what a checkpoint holds.
    pub(crate) open_nodes: Option<Vec<OpenNode<P::Node>>>,
    /// The search ends after these many nodes, and the run goes on.
    pub(crate) node_limit: u64,
    pub(crate) max_threads: usize,
    pub(crate) node_order: Option<Order>,
    pub(super) is_plugged: bool,
}

pub(super) struct StageSetup<'a, P> {
    pub(super) codec: Box<dyn Codec<P> + 'a>,
    pub(super) premise: Box<dyn Fn() -> Premise + 'a>,
}

impl<'a, P: Problem> SearchSetup<'a, P> {
    /// For one subproblem, from a solution of it.
    pub(crate) fn new(subproblem: &'a P, start: P::Solution) -> Self {
        Self::sum(std::slice::from_ref(subproblem), 0.0, vec![start])
    }

    /// For `offset` plus the optima of independent parts, from a solution of each.
    pub(crate) fn sum(parts: &'a [P], offset: f64, starts: Vec<P::Solution>) -> Self {
        Self {
            parts,
            offset,
            starts,
            stage: None,
            open_nodes: None,
            node_limit: u64::MAX,
            max_threads: usize::MAX,
            node_order: None,
            is_plugged: false,
        }
    }

    /// Makes the search the run's stage, with the nodes and solutions in their own serialised form.
    pub(crate) fn serialised_stage(self) -> Self {
        let stage = StageSetup { codec: Box::new(Serialised), premise: Box::new(Premise::default) };
        Self { stage: Some(stage), ..self }
    }

    /// Says that the bounder calls the run's plug-ins. No solution that violates a lazy row then
    /// becomes the search's incumbent. Any other search is a relaxation under lazy rows.
    pub(crate) fn plugged(self) -> Self {
        Self { is_plugged: true, ..self }
    }
}

impl<'a, P: NodeTranslation> SearchSetup<'a, P> {
    /// Makes the search the run's stage, whose open nodes the checkpoints hold.
    pub(crate) fn stage(self) -> Self {
        self.stage_under(Vec::new)
    }

    /// Like [`stage`](Self::stage), with decisions that hold beside the parts' own premises.
    pub(crate) fn stage_under(self, common: impl Fn() -> Vec<Decision> + 'a) -> Self {
        let parts = self.parts;
        let premise = Box::new(move || Premise::new(common(), parts));
        Self { stage: Some(StageSetup { codec: Box::new(Translator(parts)), premise }), ..self }
    }
}
