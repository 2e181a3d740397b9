//! Where to put `p` facilities: the [`Center`] problem minimises the largest demand-weighted
//! distance from a vertex to its nearest facility, and the [`Median`] problem the sum. [`Cover`]
//! asks for the fewest facilities that have every client within a radius, and [`MaxCover`] for the
//! `p` that leave the least demand beyond it.
//!
//! A solution on a connected network comes with a spanning tree on which it is worth the same. If
//! it is optimal for the network, it is so for that tree (Bozkaya and Tansel's two theorems).
//!
//! ```
//! use spanwright::{Center, Median, Network, Settings};
//!
//! let ring = Network::new(4, [(0, 1, 3.0), (1, 2, 4.0), (2, 3, 5.0), (3, 0, 6.0)])?;
//! let center = Center::new(&ring, 2).solve(&Settings::default())?;
//! assert_eq!(center.objective, Some(2.5));
//! let median = Median::new(&ring, 2).solve(&Settings::default())?;
//! assert_eq!(median.objective, Some(7.0));
//! # Ok::<(), spanwright::Error>(())
//! ```

pub(crate) mod center;
mod check;
pub(crate) mod cover;
mod coverage;
mod describe;
mod feasibility;
mod filtering;
mod instance;
pub(crate) mod max_cover;
pub(crate) mod median;
mod placement;
mod plugged;
mod point_tree;
pub(crate) mod radius;
mod service;
mod set_cover;
pub(crate) mod spec;

pub(crate) use center::study;
pub use center::{BestTree, Center, CenterMethod, TreeFamily};
pub use cover::Cover;
pub use max_cover::MaxCover;
pub use median::{Median, MedianMethod};
pub use placement::Placement;

pub use crate::solve::{Assignment, Facility};
