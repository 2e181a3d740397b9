//! The location set covering problem (Toregas, Swain, ReVelle and Bergman, 1971): the fewest
//! facilities with every client within a radius.
//!
//! It is the center's decision problem with the roles changed: the radius stays, and the search is
//! over the number of facilities. With opening costs it is a weighted set cover, searched by LP.

mod check;
mod counts;
mod family;
mod greedy;
mod plan;
mod plugged;
mod problem;
mod program;
mod solve;
pub(crate) mod spec;
mod weighted;

pub use problem::Cover;
