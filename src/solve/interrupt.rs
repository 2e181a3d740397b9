//! The ways in which a method can end early, as one error for `?` to pass on.

use super::Infeasibility;
use crate::{Error, Stop};

/// Why a method has ended early.
pub(crate) enum Interrupt {
    Stopped(Stop),
    Infeasible(Infeasibility),
    Failed(Error),
}

impl Interrupt {
    /// The error for a caller that has set no limit, and has no report in which to give a cause.
    pub(crate) fn into_error(self) -> Error {
        match self {
            Self::Stopped(reason) => Error::Internal(format!("stopped by {reason} with no limit")),
            Self::Infeasible(_) => no_tree_to_model(),
            Self::Failed(error) => error,
        }
    }
}

impl From<Stop> for Interrupt {
    fn from(reason: Stop) -> Self {
        Self::Stopped(reason)
    }
}

impl From<Error> for Interrupt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// Why no model is made of a disconnected network.
pub(crate) fn no_tree_to_model() -> Error {
    Error::Invalid("the network is disconnected, so it has no spanning tree to model".into())
}
