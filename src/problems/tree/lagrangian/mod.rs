//! The Lagrangian bound: all side constraints are priced, and Kruskal's algorithm does the rest.
//!
//! With multipliers `λ` of the degree limits `d`, and `μ` of the rows `a x ≤ b`, an edge costs
//! `w_uv + λ_u + λ_v + μ a_uv`. The minimum spanning tree under those costs, less `λ d + μ b`, is a
//! bound (Held and Karp, 1971; Volgenant, 1989). A limit on the branch vertices is priced as in
//! [`stars`].

mod ascent;
mod fixing;
mod multipliers;
mod relaxation;
mod search;
mod stars;

pub(super) use ascent::{Ascent, Effort};
pub(super) use multipliers::Multipliers;
pub(super) use relaxation::Relaxation;
pub(super) use search::{Lagrangian, Start, toolkit};
