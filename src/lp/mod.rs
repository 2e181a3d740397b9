//! Branch-and-cut: a bounder for the engine that solves LPs with HiGHS and adds rows to them.
//!
//! An [`LpProblem`] gives a [`Model`], and [`Separator`]s give the rows that are too many to list.
//! No answer of the LP solver is taken on trust: each bound is recomputed from the duals, each
//! infeasibility is confirmed from the dual ray, and an LP that fails is branched on.

mod algebra;
mod approximation;
mod bounder;
mod branch_rows;
mod branching;
mod covers;
mod cut_loop;
mod debug_solution;
mod deep_zero_half;
mod direction;
mod diving;
mod dual_simplex;
mod effort;
mod equations;
mod file;
mod gomory;
mod highs;
mod integrality;
mod interval;
mod model;
mod node;
mod node_lp;
mod parity;
mod pdhg;
mod plugin_branching;
pub(crate) mod plugins;
mod pool;
mod presolved;
mod pricing;
mod problem;
mod projection;
mod propagation;
mod pseudo_costs;
mod relaxation;
mod restore;
mod root;
mod safe_bound;
mod scaling;
mod scope;
mod separator;
mod separators;
mod simplex;
mod sliced_ellpack;
mod statuses;
mod tableau;
mod warm_start;
mod working_set;

pub(crate) use algebra::Algebra;
pub use bounder::{LpBounder, Probe};
pub(crate) use branch_rows::BranchRows;
pub use branching::Branching;
pub use covers::Covers;
pub(crate) use deep_zero_half::DeepZeroHalf;
pub(crate) use direction::row_stops;
pub(crate) use effort::Effort;
pub use file::ModelFormat;
pub use gomory::Gomory;
pub use model::{Column, Model};
pub use node::LpNode;
pub use node_lp::{NodeLp, Tightened};
pub(crate) use plugin_branching::PluginBranching;
pub use plugins::Plugins;
pub use problem::LpProblem;
pub(crate) use projection::Projection;
pub(crate) use propagation::Propagator;
pub(crate) use root::SolvedLp;
pub(crate) use safe_bound::Domain;
pub use separator::{Point, Purpose, Separator};
pub use separators::ZeroHalf;
pub use spanwright_cuts::Row;
pub use tableau::{Basic, Basis, TableauRow};
