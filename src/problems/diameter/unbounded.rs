//! When no model fits in memory, the heuristics have the search to themselves. The minimum
//! spanning tree is still a true bound.

use super::annealing::Annealing;
use super::instance::{Instance, Posed};
use crate::Result;
use crate::engine::{Bound, Bounder, BranchingRule, Children, Context, Heuristic, Role};

/// Without a time limit, the annealing gets this many turns, which is some tens of seconds.
const UNTIMED_TURNS: usize = 300;

type Unbounded<'a> = Posed<'a, ()>;

/// Stands in for a bounder, and anneals.
pub(super) struct NoBound<'a> {
    annealing: Annealing<'a>,
    turns: usize,
}

impl<'a> NoBound<'a> {
    pub(super) fn new(instance: &'a Instance<'a>, is_timed: bool) -> Self {
        Self {
            annealing: Annealing::new(instance, 1.0),
            turns: if is_timed { usize::MAX } else { UNTIMED_TURNS },
        }
    }
}

impl Bounder<Unbounded<'_>> for NoBound<'_> {
    fn bound(&mut self, _: &mut (), context: &mut Context<'_, Unbounded<'_>>) -> Result<Bound> {
        while !context.should_stop() {
            context.measure(Role::Heuristic, "annealing", |context| {
                let before = context.incumbent_value();
                self.annealing.search(None, context)?;
                Ok(u64::from(context.incumbent_value() < before))
            })?;
            self.turns -= 1;
            if self.turns == 0 {
                context.stop_for_memory();
            }
        }
        Ok(Bound::AtLeast(f64::NEG_INFINITY))
    }

    fn name(&self) -> &'static str {
        "none"
    }
}

/// Never reached, as the bounder returns only when the search is to stop.
pub(super) struct NoSplit;

impl<B> BranchingRule<Unbounded<'_>, B> for NoSplit {
    fn branch(
        &mut self,
        _: &(),
        _: &mut B,
        children: &mut Children<()>,
        _: &mut Context<'_, Unbounded<'_>>,
    ) -> Result<()> {
        children.push(());
        Ok(())
    }
}
