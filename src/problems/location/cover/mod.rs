//! The location set covering problem (Toregas, Swain, ReVelle and Bergman, 1971): the fewest
//! facilities with every client within a radius.
//!
//! It is the center's decision problem with the roles changed: the radius stays, and the search is
//! over the number of facilities.

mod check;
mod counts;
mod family;
mod greedy;
mod plan;
mod problem;
mod solve;
pub(crate) mod spec;

pub use problem::Cover;
