//! A further check of solutions, which the problem knows nothing of.

use super::{Problem, Statistics};
use crate::Result;

/// Judges each solution that has passed [`Problem::evaluate`] and would become the incumbent.
pub(crate) trait Screen<P: Problem>: Sync {
    /// A refusal is no fault of whoever found the solution. An error ends the search.
    fn admits(
        &self,
        problem: &P,
        solution: &P::Solution,
        statistics: &mut Statistics,
    ) -> Result<bool>;
}
