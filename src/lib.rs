//! An exact solver for spanning-tree and network-location problems.
//!
//! To solve a built-in problem, [`read`] or build a [`Network`], state the problem, and call its
//! `solve` with [`Settings`]: see [`problems::branch`]. To solve a problem of your own, plug it
//! into the [`engine`], with a bound of your own or with the [`lp`] layer.

mod choice;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
pub mod engine;
mod error;
mod graph;
pub mod io;
pub mod lp;
pub mod problems;

pub use engine::{Cancel, Settings, Status, Stop};
pub use error::{Error, Result};
pub use graph::{Edge, Metric, Network};
pub use io::read;
pub use problems::Report;
pub use problems::branch::BranchVertices;
pub use problems::diameter::BoundedDiameter;
pub use problems::ordered::OrderedSpanningTree;

// TUNE-BEGIN
pub(crate) fn tune(name: &'static str, default: f64) -> f64 {
    static T: std::sync::OnceLock<Vec<(String, f64)>> = std::sync::OnceLock::new();
    let all = T.get_or_init(|| {
        std::env::var("T")
            .unwrap_or_default()
            .split(',')
            .filter_map(|p| p.split_once('='))
            .map(|(k, v)| (k.to_string(), v.parse().unwrap()))
            .collect()
    });
    all.iter().find(|(k, _)| k == name).map_or(default, |(_, v)| *v)
}
pub(crate) static COUNTS: [std::sync::atomic::AtomicU64; 5] =
    [const { std::sync::atomic::AtomicU64::new(0) }; 5];
pub(crate) fn count(k: usize, iterations: u64, rows: usize) {
    use std::sync::atomic::Ordering::Relaxed;
    COUNTS[k].fetch_add(1, Relaxed);
    COUNTS[k + 1].fetch_add(iterations, Relaxed);
    COUNTS[4].store(rows as u64, Relaxed);
}
// TUNE-END
