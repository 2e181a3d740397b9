//! The choice of a method.
//!
//! The reductions keep some smallest cover and not all: the finite set of candidates inside the
//! edges, dominated columns and rows, and the split into components. They assume that there are no
//! capacities, and that any places may be used together.

use super::problem::Cover;
use crate::Result;

#[derive(Clone, Copy)]
pub(crate) enum Plan {
    /// A search over the number of facilities, each number decided as a set cover.
    SetCover,
}

impl Plan {
    pub(super) const ALL: [Self; 1] = [Self::SetCover];

    pub(super) fn new(problem: &Cover<'_>) -> Result<Self> {
        problem.model.radius.validate()?;
        problem.model.facilities.unlimited().validate(problem.network)?;
        Ok(Self::SetCover)
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::SetCover => "set-cover",
        }
    }
}
