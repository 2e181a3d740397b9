//! The root of a large instance, by column generation.
//!
//! Lists of near sites would hold about `n² / p` entries. But the multipliers can be found on a few
//! sites for each facility, whose columns hold a small multiple of `n`. An oracle then bounds the
//! profits of all sites without storing anything, which gives the Lagrangian bound, closes sites,
//! and names the next columns. Lists are made last, and only for the sites that are left.
//!
//! It assumes no opening costs, and distances from an edge list or from straight lines. Any demands,
//! sites and fixed facilities will do, and an edge list may be directed.

mod ascent;
mod interchange;
mod lists;
mod master;
mod network;
mod oracle;
mod order;
mod points;
mod rounding;
mod stage;
mod start;
mod stock;
#[cfg(test)]
mod tests;
mod tiles;

pub(super) use lists::WarmStart;
pub(super) use stage::generate_columns;
