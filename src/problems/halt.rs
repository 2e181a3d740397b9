//! The ways in which a method can end before its search, as one error for `?` to pass on.

use super::{Infeasibility, no_tree_to_model};
use crate::{Error, Stop};

/// Why a method did not get as far as its search.
pub(super) enum Halt {
    Stopped(Stop),
    Disconnected(Infeasibility),
    Failed(Error),
}

impl Halt {
    /// The error for a caller that has set no limit, and has no report in which to give a cause.
    pub(super) fn into_error(self) -> Error {
        match self {
            Self::Stopped(reason) => Error::Internal(format!("stopped by {reason} with no limit")),
            Self::Disconnected(_) => no_tree_to_model(),
            Self::Failed(error) => error,
        }
    }
}

impl From<Stop> for Halt {
    fn from(reason: Stop) -> Self {
        Self::Stopped(reason)
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}
