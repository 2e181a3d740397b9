//! The maximal covering location problem (Church and ReVelle, 1974): `p` facilities with the least
//! demand beyond a radius.
//!
//! It is a p-median in which a distance counts as 0 within the radius and as 1 beyond it, and is
//! solved as one. Sites whose clients another site covers too are dropped first, and clients that
//! the same sites cover are merged.

mod describe;
mod family;
mod lists;
mod plan;
mod problem;
mod solve;
pub(crate) mod spec;
#[cfg(test)]
mod tests;

pub use problem::MaxCover;
