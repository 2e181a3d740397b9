//! The plug-ins of one worker.

use super::heuristic::Schedule;
use super::{Bounder, BranchingRule, Heuristic, Problem};

/// A bounder, a branching rule and heuristics. A toolkit is made inside the thread that uses it,
/// so none of them need be `Send`.
pub struct Toolkit<'a, P, B> {
    pub(super) bounder: B,
    pub(super) rule: Box<dyn BranchingRule<P, B> + 'a>,
    pub(super) heuristics: Schedule<'a, P>,
}

impl<'a, P: Problem, B: Bounder<P>> Toolkit<'a, P, B> {
    /// A toolkit with no heuristic.
    pub fn new(bounder: B, rule: impl BranchingRule<P, B> + 'a) -> Self {
        Self { bounder, rule: Box::new(rule), heuristics: Schedule::new() }
    }

    /// Adds a heuristic. They take their turns in the order in which they were added.
    #[must_use]
    pub fn heuristic(mut self, heuristic: impl Heuristic<P> + 'a) -> Self {
        self.heuristics.add(heuristic);
        self
    }

    /// The same toolkit, with another bounder made from its own and a rule wrapped around its own.
    pub(crate) fn map<R: BranchingRule<P, B> + 'a>(
        self,
        bounder: impl FnOnce(B) -> B,
        rule: impl FnOnce(Box<dyn BranchingRule<P, B> + 'a>) -> R,
    ) -> Self {
        Self { bounder: bounder(self.bounder), rule: Box::new(rule(self.rule)), ..self }
    }
}
