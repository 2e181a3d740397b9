//! Lightest spanning trees with a limit on the edges of any path, or of any path from a root.
//!
//! The two are one problem. A tree has diameter at most `D` exactly if all vertices are within
//! `D / 2` edges of a centre: a vertex if `D` is even, and an edge if it is odd. A hop limit just
//! fixes the centre.
//!
//! ```
//! use spanwright::{BoundedDiameter, Metric, Network, Settings};
//!
//! let network = Network::from_points((0..5).map(|x| [f64::from(x), 0.0]), Metric::Euclidean)?;
//! let report = BoundedDiameter::new(&network, 2).solve(&Settings::default())?;
//! assert_eq!(report.objective, Some(6.0));
//! assert_eq!(report.solution.unwrap().centre, [2]);
//! # Ok::<(), spanwright::Error>(())
//! ```

mod annealing;
mod bisection;
mod check;
mod construction;
mod describe;
mod eccentricity;
mod exchange;
mod export;
mod family;
mod feasibility;
mod growth;
mod heuristics;
mod instance;
mod kruskal;
mod layered;
mod levels;
mod mtz;
mod options;
mod paths;
mod plan;
mod points;
mod presolve;
mod problem;
mod repair;
mod rooted;
mod screening;
mod searches;
mod shape;
mod shortcuts;
mod solve;
pub(crate) mod spec;
mod stars;
mod violations;
mod weights;

pub use check::ShallowTree;
pub use options::{Method, PathRule};
pub use problem::BoundedDiameter;
