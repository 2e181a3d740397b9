//! Between a method's nodes and the [decisions](Decision) that a checkpoint holds.
//!
//! A checkpoint asserts: if some solution is better than its incumbent, an optimal one meets the
//! premise and all decisions of some open node, whose bound holds for it. So a method that reads a
//! node may *drop* a decision that it cannot use, which only enlarges the node. It must never
//! *add* one: a dominance rule that the premise does not name could remove the one optimum that
//! the writer's rules have kept.

use super::{Decision, Premise};
use crate::engine::{Codec, Problem, pack, unpack};
use crate::{Error, Result};

/// A subproblem whose solutions can be put in the input's terms.
pub(crate) trait SolutionTranslation: Problem {
    fn describe_solution(&self, solution: &Self::Solution) -> Vec<Decision>;

    /// None if the decisions name something that the subproblem lacks.
    fn read_solution(&self, decisions: &[Decision]) -> Option<Self::Solution>;
}

/// A subproblem whose nodes can be put in the input's terms.
pub(crate) trait NodeTranslation: SolutionTranslation {
    /// All that its bounder assumes of a solution beyond a node's own decisions.
    fn premise(&self) -> Vec<Decision>;

    fn describe_node(&self, node: &Self::Node) -> Vec<Decision>;

    /// None if the decisions name something that the subproblem lacks.
    fn read_node(&self, decisions: &[Decision]) -> Option<Self::Node>;
}

impl Premise {
    pub(crate) fn new(common: Vec<Decision>, parts: &[impl NodeTranslation]) -> Self {
        Self { common, parts: parts.iter().map(NodeTranslation::premise).collect() }
    }
}

/// Packs the nodes and solutions of these parts as decisions.
pub(super) struct Translator<'a, P>(pub(super) &'a [P]);

impl<P: NodeTranslation> Codec<P> for Translator<'_, P> {
    fn pack_node(&self, part: usize, node: &P::Node) -> Result<Vec<u8>> {
        pack(&self.0[part].describe_node(node))
    }

    fn unpack_node(&self, part: usize, bytes: &[u8]) -> Result<P::Node> {
        read(bytes, |decisions| self.0[part].read_node(decisions))
    }

    fn pack_solution(&self, part: usize, solution: &P::Solution) -> Result<Vec<u8>> {
        pack(&self.0[part].describe_solution(solution))
    }

    fn unpack_solution(&self, part: usize, bytes: &[u8]) -> Result<P::Solution> {
        read(bytes, |decisions| self.0[part].read_solution(decisions))
    }
}

fn read<T>(bytes: &[u8], translate: impl FnOnce(&[Decision]) -> Option<T>) -> Result<T> {
    let decisions = unpack::<Vec<Decision>>(bytes).ok();
    decisions.and_then(|decisions| translate(&decisions)).ok_or_else(misfit)
}

/// The error for decisions that cannot be of this problem.
pub(crate) fn misfit() -> Error {
    Error::Checkpoint("it is damaged: its search does not fit the problem".into())
}
