//! Separators for spanning-tree polytopes: a point goes in, violated rows come out.
//!
//! The crate knows no LP solver. A point is a slice with one value a column, and each separator
//! is told once which columns stand for which edges or arcs.
//!
//! ```
//! use spanwright_cuts::{Link, Subtours};
//!
//! // A triangle with a pendant vertex. The point takes the whole triangle, which no tree does.
//! let ends = [(0, 1), (1, 2), (0, 2), (2, 3)];
//! let edges = ends.iter().enumerate().map(|(column, &(u, v))| Link::new(u, v, column));
//! let rows = Subtours::new(4, edges)?.separate(&[1.0, 1.0, 1.0, 0.0])?;
//! assert_eq!(rows[0].terms(), [(0, 1.0), (1, 1.0), (2, 1.0)]);
//! assert_eq!(rows[0].upper(), 2.0);
//! # Ok::<(), spanwright_cuts::Error>(())
//! ```

mod degree_subset;
mod directed;
mod error;
mod link;
mod max_flow;
mod row;
mod subtour;
mod tolerance;
mod zero_half;

pub use degree_subset::DegreeSubsets;
pub use directed::DirectedCuts;
pub use error::Error;
pub use link::Link;
pub use max_flow::MaxFlow;
pub use row::Row;
pub use subtour::Subtours;
pub use tolerance::MIN_VIOLATION;
pub use zero_half::zero_half_cuts;
