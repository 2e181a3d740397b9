//! The choice of a method and of its reductions.
//!
//! Each reduction rests on something that the model has, and must be left out of one that lacks it:
//!
//! | Reduction | Keeps | Assumes |
//! |---|---|---|
//! | Forced vertices, bridges | every tree | only that a solution is a spanning tree |
//! | Blocks | every tree | that no constraint or cost joins two blocks |
//! | Parallel edges, free edges, anchors | some optimum | that every spanning tree is allowed, that edges cost nothing, and that no penalty falls as a degree grows |
//! | One tree of a complete network | some optimum | the same |

use super::{BranchVertices, Method, Reduce};
use crate::{Error, Result};

pub(crate) enum Plan {
    BranchAndCut(Presolve),
    Lagrangian(Presolve),
    /// One of the papers' models, on the whole network.
    Published(Method),
}

pub(crate) struct Presolve {
    pub(super) rules: Vec<Reduce>,
    /// Whether a point set or a matrix gives way to one tree that is known to be optimal.
    pub(super) takes_one_tree: bool,
}

impl Plan {
    pub(super) fn new(problem: &BranchVertices<'_>) -> Result<Self> {
        problem.validate()?;
        let is_followed = problem.known_optimum.is_some();
        let presolve = Presolve {
            rules: problem.options.reductions.clone(),
            takes_one_tree: problem.network.is_complete() && !is_followed,
        };
        match problem.options.method {
            Method::BranchAndCut => Ok(Self::BranchAndCut(presolve)),
            Method::Lagrangian => Ok(Self::Lagrangian(presolve)),
            method if is_followed => {
                Err(Error::Invalid(format!("the method {method} cannot follow a known optimum")))
            }
            method => Ok(Self::Published(method)),
        }
    }

    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::BranchAndCut(_) => Method::BranchAndCut.name(),
            Self::Lagrangian(_) => Method::Lagrangian.name(),
            Self::Published(method) => method.name(),
        }
    }
}
