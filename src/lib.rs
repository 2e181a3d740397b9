//! An exact solver for spanning-tree and network-location problems.
//!
//! To solve a built-in problem, [`read`] or build a [`Network`], state the problem, and call its
//! `solve` with [`Settings`]: see [`problems::branch`]. For files in and out, as the command has
//! them, make a request to the [`api`].
//! To solve a problem of your own, plug it
//! into the [`engine`], with a bound of your own or with the [`lp`] layer, and run it by
//! [`Custom`]. For rows, cuts and branching rules of your own in any problem, see [`plugins`].

#![cfg_attr(
    not(feature = "cli"),
    allow(dead_code, unused_imports, reason = "some private parts serve the command alone")
)]

pub mod api;
mod choice;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod distributed;
pub mod engine;
mod error;
#[cfg(feature = "cli")]
mod generate;
mod graph;
pub mod io;
#[cfg(feature = "kernels")]
#[doc(hidden)]
pub mod kernels;
pub mod lp;
mod message;
pub mod problems;
mod solve;
mod text;
mod tolerance;
mod verify;

pub use engine::{Cancel, Settings, Status, Stop};
pub use error::{Error, Result};
pub use graph::{Direction, Edge, Metric, Network, Places};
pub use io::read;
pub use message::{Message, Spelling};
pub use petgraph;
pub use problems::branch::BranchVertices;
pub use problems::diameter::BoundedDiameter;
pub use problems::location::{Center, Cover, MaxCover, Median};
pub use problems::milp;
pub use problems::ordered::OrderedSpanningTree;
pub use problems::tree::SpanningTree;
pub use problems::{Checkpoint, Dispatcher, Hooks, Report, Start};
pub use solve::{Custom, plugins};

/// Runs the manual's examples as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;

#[cfg(doctest)]
#[doc = include_str!("../docs/plugins.md")]
struct PluginManual;

#[cfg(doctest)]
#[doc = include_str!("../docs/milp.md")]
struct MilpManual;
