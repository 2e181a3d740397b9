//! The maximal covering location problem (Church and ReVelle, 1974): `p` facilities with the least
//! demand beyond a radius.
//!
//! Sites whose clients another site covers too are dropped first, and clients that the same sites
//! cover are merged. The matrix that is left is searched with a Lagrangian bound. For a search by
//! LP, it is posed as a p-median in which a distance counts as 0 within the radius and as 1 beyond.

mod describe;
mod dual;
mod family;
mod incidence;
mod plan;
mod problem;
mod program;
mod residual;
mod resume;
mod rows;
mod search;
mod solve;
pub(crate) mod spec;
mod swaps;
#[cfg(test)]
mod tests;

pub use problem::MaxCover;
