//! Branch-and-cut: a bounder for the engine that solves LPs with HiGHS and adds rows to them.
//!
//! An [`LpProblem`] gives a [`Model`], and [`Separator`]s give the rows that are too many to list.
//! No answer of the LP solver is taken on trust: each bound is recomputed from the duals, each
//! infeasibility is confirmed from the dual ray, and an LP that fails is branched on.

mod algebra;
mod approximation;
mod audit;
mod bounder;
mod branching;
mod certificate;
mod compact;
mod cut_loop;
mod file;
mod first_order;
mod highs;
mod model;
mod node;
mod node_lp;
mod pool;
mod pseudo_costs;
mod relaxation;
mod scaling;
mod separator;
mod separators;
mod sliced;
mod warm_start;

pub(crate) use algebra::Algebra;
pub use bounder::{LpBounder, Probe};
pub use branching::Branching;
pub use file::ModelFormat;
pub use model::{Column, LpProblem, Model};
pub use node::LpNode;
pub use node_lp::{NodeLp, Tightened};
pub use separator::{Point, Purpose, Separator};
pub use separators::ZeroHalf;
pub use spanwright_cuts::Row;

/// A value this close to a whole number counts as whole.
const WHOLE: f64 = 1e-6;

fn is_fractional(value: f64) -> bool {
    (value - value.round()).abs() > WHOLE
}
