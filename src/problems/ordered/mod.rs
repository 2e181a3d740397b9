//! Ordered spanning trees: sort a tree's weights upward, and minimise their sum under given
//! coefficients, one for each position.
//!
//! The signs of the coefficients decide how hard that is. With one sign a greedy tree is optimal.
//! Negative ones followed by positive ones, as in every measure of equity, take polynomial time.
//! Any others are searched by the engine, and so are side constraints other than required and
//! forbidden edges. `docs/ordered.md` has the proofs.
//!
//! ```
//! use spanwright::problems::ordered::Objective;
//! use spanwright::{Network, OrderedSpanningTree, Settings};
//!
//! // The lightest tree of this triangle has the weights 1 and 8, and the most even has 8 and 9.
//! let network = Network::new(3, [(0, 1, 1.0), (1, 2, 8.0), (0, 2, 9.0)])?;
//! let report = OrderedSpanningTree::new(&network, Objective::Range).solve(&Settings::default())?;
//! assert_eq!(report.objective, Some(1.0));
//! let tree = report.solution.unwrap();
//! assert_eq!((tree.total_weight, tree.minimum_weight), (17.0, 9.0));
//! # Ok::<(), spanwright::Error>(())
//! ```

mod check;
mod classes;
mod compact;
mod counts;
mod describe;
mod direct;
mod exchange;
mod family;
mod instance;
mod lagrangian;
mod minor;
mod objective;
mod options;
mod plan;
mod problem;
mod ranks;
mod restricted;
mod second_best;
mod slide;
mod solve;
pub(crate) mod spec;
mod window;

pub use check::OrderedTree;
pub use objective::Objective;
pub use options::{Cut, Method, Transform};
pub use problem::OrderedSpanningTree;
