//! Lazy rows, cuts, branching, heuristics, bounds and node orders of your own, for any problem.
//!
//! They work in the problem's *variables*. In a tree problem, variable `i` is 1 if the tree has the
//! edge at place `i` of [`Network::edges`](crate::Network::edges). In a location problem it is 1 if
//! vertex `i` has a facility. In a model of your own it is column `i`.
//!
//! Give [`Plugins`] to [`Hooks::plugins`](crate::Hooks::plugins), or with a request to
//! [`Callbacks::plugins`](crate::api::Callbacks::plugins). `docs/plugins.md` is the reference.

pub use crate::engine::Standing;
pub use crate::lp::Row;
pub use crate::lp::plugins::{Branch, Cut, Node, Outcome, Plugins, Point};

use crate::lp::Gomory;

/// [Gomory cuts](Gomory) at the root, as a plug-in for [`Plugins::cuts`].
pub fn gomory_cuts(point: &Point<'_>) -> Outcome<Vec<Cut>> {
    let rows = point.lp().map(|lp| Gomory::default().cuts(&lp)).unwrap_or_default();
    Ok(rows.into_iter().map(|row| Cut::global(row).in_columns()).collect())
}
