//! The p-center problem.
//!
//! Whether a radius can be met is a set cover, built for a few critical clients only. Local search
//! finds the covers that exist, and the engine proves that the others do not. On a forest a greedy
//! pass from the leaves decides each radius. Plug-ins get an LP over the sites.

mod ascent;
mod check;
mod describe;
mod family;
mod forest;
mod fraction;
mod incumbent;
mod lp;
mod many;
mod plan;
mod problem;
mod radii;
mod solve;
pub(crate) mod spec;
mod trees;

pub use problem::Center;
pub use spec::CenterMethod;
pub(crate) use trees::study;
pub use trees::{BestTree, TreeFamily};
