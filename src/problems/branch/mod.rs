//! Spanning trees with few branch vertices, a small branch degree sum, or few leaves.
//!
//! The three are one model: a vertex whose degree passes a threshold pays a fixed charge, and a
//! unit cost for each edge beyond it. Reductions shrink the network to independent kernels, and the
//! engine searches those side by side.
//!
//! ```
//! use spanwright::{BranchVertices, Network, Settings, Status};
//!
//! // Three triangles share vertex 0, which therefore has to branch.
//! let ends = [(0, 1), (1, 2), (2, 0), (0, 3), (3, 4), (4, 0), (0, 5), (5, 6), (6, 0)];
//! let network = Network::new(7, ends.map(|(u, v)| (u, v, 1.0)))?;
//! let report = BranchVertices::new(&network).solve(&Settings::default())?;
//! assert_eq!((report.status, report.objective), (Status::Optimal, Some(1.0)));
//! assert_eq!(report.solution.unwrap().branch_vertices, [0]);
//! # Ok::<(), spanwright::Error>(())
//! ```

mod anchors;
mod annealing;
mod check;
mod construction;
mod costs;
mod cut_method;
mod describe;
mod extension;
mod family;
mod formulation;
mod given_rows;
mod hamiltonian;
mod kernel;
mod lagrangian;
mod options;
mod papers;
mod plan;
mod premise;
mod presolve;
mod problem;
mod program;
mod reductions;
mod reheating;
mod restricted;
mod resume;
mod rooted_tree;
mod rotation;
mod rounding;
mod search;
mod solve;
pub(crate) mod spec;
mod surcharges;
#[cfg(test)]
mod tests;
mod variables;
mod walk;

pub use check::BranchTree;
pub use extension::{Extension, Rule};
pub use options::{Cut, Method, Objective, Reduce};
pub(crate) use papers::Strengthening;
pub use papers::{Heuristic, Relaxation};
pub use problem::BranchVertices;
pub use program::{Arc, Program, Switch};
