//! Side constraints on a spanning tree, which every tree problem takes.
//!
//! [`Constraints`] is the part of a model that states them, and checks a tree against them.
//! [`Rules`] is what a method sees: edges that are fixed, degree limits, and linear rows over the
//! edges. An edge is named by its index in [`Network::edges`](crate::Network::edges).

mod builder;
mod check;
mod conflict;
mod describe;
mod formulation;
mod problem;
mod ranking;
mod repair;
mod restrictions;
mod rules;
mod search;
mod series;
mod spec;
mod tally;

pub(crate) use builder::constraint_methods;
pub(crate) use problem::{TreeProblem, TreeSolution};
pub(crate) use repair::Repair;
pub(crate) use restrictions::{DegreeRule, Restrictions};
pub(crate) use rules::Rules;
pub(crate) use search::solve_tree;
pub(crate) use spec::Constraints;
pub(crate) use tally::Tally;
