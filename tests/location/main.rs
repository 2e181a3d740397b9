//! The location problems, held against brute force and against each other's methods.

mod center;
#[cfg(feature = "cli")]
mod command_line;
mod cost_cases;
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
mod places;
#[cfg(feature = "cli")]
mod places_files;
mod plugin_oracle;
mod plugins;
mod refusals;
#[allow(dead_code, reason = "the spanning trees are for other tests")]
#[path = "../support/mod.rs"]
mod support;
