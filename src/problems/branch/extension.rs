//! Adding plug-ins of the caller's own to branch-and-cut. `docs/plugins.md` describes it.

use std::fmt;

use super::program::Program;
use crate::Result;
use crate::engine::BranchingRule;
use crate::lp::{LpBounder, Separator};

/// Makes extra plug-ins. It is asked once by each worker, for each [`Program`] that it comes to.
pub trait Extension: Sync {
    /// Separators to run beside the built-in ones. Their rows must hold for some optimal tree.
    ///
    /// If the tree that was proven optimal violates one, the proof is repeated without them. Where
    /// that finds a better tree, the run ends with
    /// [`Error::OptimumRemoved`](crate::Error::OptimumRemoved).
    fn separators<'a>(&'a self, program: &'a Program) -> Result<Vec<Box<dyn Separator + 'a>>> {
        let _ = program;
        Ok(Vec::new())
    }

    /// A branching rule to use in place of the built-in one.
    fn branching_rule<'a>(&'a self, program: &'a Program) -> Option<Rule<'a>> {
        let _ = program;
        None
    }
}

/// A branching rule for a [`Program`].
pub type Rule<'a> = Box<dyn BranchingRule<Program, LpBounder<'a, Program>> + 'a>;

impl fmt::Debug for dyn Extension + '_ {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Extension")
    }
}
