//! What the bound and the heuristics need of their surroundings, at the root and in a search.

use super::check::LightTree;
use super::instance::{Instance, Tree};
use crate::Error;
use crate::engine::{Context, Grid, Problem, Role};
use crate::solve::{Candidate, Run};

pub(super) trait Host {
    /// The weight of the best tree, or infinity.
    fn incumbent_value(&self) -> f64;

    /// A bound of this or more leaves no better tree.
    fn cutoff(&self) -> f64;

    /// Counts work, in units of about a nanosecond, and says whether to go on.
    fn spend(&mut self, work: usize) -> bool;

    /// Proposes a spanning tree, which may yet break a row by a rounding error.
    fn offer(&mut self, tree: Tree);
}

impl<P: Problem<Solution = Tree>> Host for Context<'_, P> {
    fn incumbent_value(&self) -> f64 {
        Context::incumbent_value(self)
    }

    fn cutoff(&self) -> f64 {
        Context::cutoff(self)
    }

    fn spend(&mut self, work: usize) -> bool {
        Context::spend(self, work as u64);
        !self.should_stop()
    }

    fn offer(&mut self, tree: Tree) {
        if self.problem().evaluate(&tree).is_ok_and(|weight| weight < self.incumbent_value()) {
            Context::offer(self, tree);
        }
    }
}

/// The run itself, outside any search.
pub(super) struct RunHost<'r, 'h> {
    pub(super) run: &'r mut Run<'h, LightTree>,
    pub(super) instance: &'r Instance<'r>,
    /// To whom the run credits the trees.
    pub(super) source: &'static str,
    /// The failure of one of the caller's plug-ins.
    pub(super) failure: Option<Error>,
}

impl RunHost<'_, '_> {
    /// Takes a bound on the trees that are lighter than the incumbent.
    pub(super) fn raise_bound(&mut self, bound: f64) {
        let bound = match bound >= self.cutoff() {
            true => self.incumbent_value(),
            false => Grid(self.instance.step).round_up(bound),
        };
        self.run.raise_bound(bound);
    }

    /// Books a step that began at the time `start`, and its effect.
    pub(super) fn record(&mut self, (role, name): (Role, &'static str), start: f64, effect: usize) {
        let seconds = self.run.seconds() - start;
        self.run.statistics.record(role, name, seconds, effect as u64);
    }
}

impl Host for RunHost<'_, '_> {
    fn incumbent_value(&self) -> f64 {
        self.run.objective()
    }

    fn cutoff(&self) -> f64 {
        Grid(self.instance.step).cutoff(self.run.objective())
    }

    fn spend(&mut self, _: usize) -> bool {
        !self.run.should_stop() && self.failure.is_none() && self.run.bound() < self.cutoff()
    }

    fn offer(&mut self, tree: Tree) {
        let checked = self.instance.candidate(tree.clone()).check();
        if self.failure.is_none() && checked.is_ok_and(|own| own.1 < self.incumbent_value()) {
            self.failure = self.run.offer(self.instance.candidate(tree), self.source).err();
        }
    }
}
