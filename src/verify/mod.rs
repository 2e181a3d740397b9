//! Checks a JSON result against its network, from the problems' definitions alone.
//!
//! Nothing here comes from `problems`, `engine`, `lp` or the algorithms of `graph`, so a fault in
//! a solver cannot hide itself. A solution and its value can be checked, and so can infeasibility.
//! That no better solution exists cannot, short of solving again. The verdict says which is which.

mod alternatives;
mod checks;
mod claim;
mod constraints;
mod coverage;
mod graph;
mod infeasible;
mod location;
mod nearest;
mod one_way;
mod ordered;
mod problems;
mod result;
mod set_cover;
mod spanning;
mod tree;
mod verdict;

pub(crate) use problems::parse;
pub(crate) use result::check;
pub use verdict::Verdict;
