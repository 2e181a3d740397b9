//! The lightest spanning tree under side constraints.
//!
//! With degree limits this is the degree-constrained minimum spanning tree, and with budgets the
//! resource-constrained one. Required and forbidden edges and a limit on the branch vertices may be
//! added to either.
//!
//! ```
//! use spanwright::{Network, Settings, SpanningTree};
//!
//! let network = Network::new(4, [(0, 1, 1.0), (0, 2, 1.0), (0, 3, 1.0), (2, 3, 5.0)])?;
//! let report = SpanningTree::new(&network).degree_limit(2).solve(&Settings::default())?;
//! assert_eq!(report.objective, Some(7.0));
//! # Ok::<(), spanwright::Error>(())
//! ```

mod bottleneck;
mod check;
mod contraction;
mod cutting;
mod describe;
mod domain;
mod edge;
mod export;
mod family;
mod host;
mod instance;
mod kernel;
mod lagrangian;
mod local;
mod options;
mod plan;
mod problem;
mod root;
mod scan;
mod solve;
pub(crate) mod spec;
mod stages;

pub use check::LightTree;
pub use options::{Cut, Method};
pub use problem::SpanningTree;
