//! The plug-in that bounds a node.

use super::{Context, Problem, short_name};
use crate::Result;

/// What a bounder has proven of a node. It need only hold for the solutions that are better than
/// the incumbent.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Bound {
    /// No solution of the node is worth less than this.
    AtLeast(f64),
    /// Nothing is left to find: the node is empty, or its best solution has been offered.
    Closed,
}

/// Bounds nodes. Each worker has its own, so it may keep any scratch state.
pub trait Bounder<P: Problem> {
    /// Bounds a node. It may also shrink the node and offer solutions. When
    /// [`Context::should_stop`] turns true, it returns what it has proven so far.
    fn bound(&mut self, node: &mut P::Node, context: &mut Context<'_, P>) -> Result<Bound>;

    /// Its name in the statistics.
    fn name(&self) -> &'static str {
        short_name::<Self>()
    }
}
