//! The method for any coefficients: a search on the tree's counts, bounded by minimum cuts.
//!
//! The rank of an interval of classes limits the difference of two counts, and the cheapest counts
//! under such limits are a minimum cut ([`closure`]). Matroid intersection then builds a tree with
//! those counts, or finds a set of classes that lacks the rank for them ([`intersection`]). The
//! intervals outside that set need more edges ([`shortfall`]), and the search branches on which
//! gets one.

mod bounder;
mod branching;
mod chain;
mod closure;
mod intersection;
mod node;
mod preflow;
mod resume;
mod shortfall;
#[cfg(test)]
mod tests;

use self::bounder::MinCut;
use self::branching::IntervalBranching;
pub(super) use self::node::{Counts, Node as CountLimits};
use super::classes::Classes;
use super::instance::Instance;
use crate::engine::Toolkit;

impl<'a> Counts<'a> {
    pub(super) fn new(instance: &'a Instance, classes: Classes) -> Self {
        Self { instance, root: CountLimits::root(&classes), data: classes }
    }

    pub(super) fn toolkit(&'a self) -> Toolkit<'a, Self, MinCut<'a>> {
        Toolkit::new(MinCut::new(self.instance, &self.data), IntervalBranching)
    }
}
