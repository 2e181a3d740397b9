//! The choice of a method.
//!
//! The reductions keep some smallest cover and not all: the finite set of candidates inside the
//! edges, dominated columns and rows, and the split into components. They assume that there are no
//! capacities, and that any places may be used together. With opening costs, none of which is
//! negative, a site is dominated only by one that costs no more. Under plug-ins that need an LP, none of
//! these is used.

use super::super::plugged::check_at_vertices;
use super::problem::Cover;
use super::spec::Model;
use crate::Result;
use crate::lp::Plugins;

#[derive(Clone, Copy)]
pub(crate) enum Plan {
    /// A search over the number of facilities, each number decided as a set cover.
    SetCover,
    /// Branch-and-bound on the LP of the cover with opening costs.
    Weighted,
    /// Branch-and-cut on an LP with every site, which calls the plug-ins.
    Plugged,
}

impl Plan {
    pub(super) const ALL: [Self; 3] = [Self::SetCover, Self::Weighted, Self::Plugged];

    pub(super) fn new(problem: &Cover<'_>, plugins: &Plugins) -> Result<Self> {
        problem.model.radius.validate()?;
        problem.model.facilities.unlimited().validate(problem.network)?;
        if !plugins.needs_lp() {
            return Ok(Self::of(&problem.model));
        }
        let Model { facilities, vertex_only, .. } = &problem.model;
        check_at_vertices(!vertex_only && facilities.may_use_edges(problem.network))?;
        Ok(Self::Plugged)
    }

    pub(super) fn of(model: &Model) -> Self {
        if model.facilities.opening_costs.is_some() { Self::Weighted } else { Self::SetCover }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::SetCover => "set-cover",
            Self::Weighted => "weighted-set-cover",
            Self::Plugged => "site-lp",
        }
    }
}
