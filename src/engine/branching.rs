//! The plug-in that splits a node.

use super::{Context, Problem, short_name};
use crate::Result;

/// Splits nodes that were bounded by a `B`.
pub trait BranchingRule<P: Problem, B> {
    /// Splits `node`, which `bounder` has just bounded, into children that between them hold all
    /// its solutions that are better than the incumbent. The first child is tried first.
    ///
    /// Giving no child is an error, so that no node is lost by oversight. To close a node, give a
    /// child an infinite bound.
    fn branch(
        &mut self,
        node: &P::Node,
        bounder: &mut B,
        children: &mut Children<P::Node>,
        context: &mut Context<'_, P>,
    ) -> Result<()>;

    /// Its name in the statistics.
    fn name(&self) -> &'static str {
        short_name::<Self>()
    }
}

impl<P: Problem, B, R: BranchingRule<P, B> + ?Sized> BranchingRule<P, B> for Box<R> {
    fn branch(
        &mut self,
        node: &P::Node,
        bounder: &mut B,
        children: &mut Children<P::Node>,
        context: &mut Context<'_, P>,
    ) -> Result<()> {
        (**self).branch(node, bounder, children, context)
    }

    fn name(&self) -> &'static str {
        (**self).name()
    }
}

/// The children that a branching rule proposes.
#[derive(Debug)]
pub struct Children<N>(pub(super) Vec<Child<N>>);

#[derive(Debug)]
pub(super) struct Child<N> {
    pub(super) node: N,
    pub(super) bound: f64,
    pub(super) estimate: f64,
}

impl<N> Children<N> {
    /// Adds a child, which inherits its parent's bound.
    pub fn push(&mut self, node: N) {
        self.push_bounded(node, f64::NEG_INFINITY, f64::NEG_INFINITY);
    }

    /// Adds a child with a proven `bound` of its own, and an `estimate` of its best solution,
    /// which only affects the order of the search.
    pub fn push_bounded(&mut self, node: N, bound: f64, estimate: f64) {
        self.0.push(Child { node, bound, estimate });
    }
}
