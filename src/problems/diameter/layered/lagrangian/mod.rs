//! The directed cut relaxation of a large layered graph, by an augmented Lagrangian with row and
//! column generation. It takes one centre, or a group of them at once.
//!
//! With `x` for the arcs and `q` for the centres, the LP is
//!
//! ```text
//! min c x + c q   subject to   x(arcs into v) = 1,   Σ q = 1,   x(δ⁻(W)) + q(centres that meet W) ≥ 1,
//! ```
//!
//! where `W` holds all copies of some vertex below layer 0. The equations are kept, and the cuts
//! get multipliers `y ≥ 0`. Whatever those are, each tree costs at least `Σ y` plus the least
//! reduced cost of each vertex and of the centres, plus the *excess* over that of each of its arcs
//! and of its centre. That gives the bound, and eliminates arcs and centres. Degree limits are
//! relaxed in the same way, and other side constraints are left out.

mod bounds;
mod column;
mod cuts;
mod degrees;
mod descent;
mod flow;
mod pricing;
mod rounds;
mod separation;
mod state;
mod working_set;

pub(super) use degrees::DegreeRows;
pub(super) use state::Relaxation;
