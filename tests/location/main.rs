//! The center and median problems, held against brute force and against each other's methods.

mod center;
#[cfg(feature = "cli")]
mod command_line;
mod extremes;
mod heuristics;
mod limits;
mod median;
mod opening;
mod oracle;
mod refusals;
