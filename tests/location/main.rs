//! The location problems, held against brute force and against each other's methods.

mod center;
#[cfg(feature = "cli")]
mod command_line;
mod cover;
mod covering_oracle;
mod extremes;
mod heuristics;
mod limits;
mod max_cover;
mod median;
mod one_way;
mod opening;
mod oracle;
mod refusals;
