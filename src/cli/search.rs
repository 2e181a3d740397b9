//! The search options, the same for every problem.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::parsers::one_of;
use crate::api::keywords::{bytes, fraction, seconds};
use crate::engine::Order;
use crate::{Cancel, Settings};

#[derive(Args, Clone)]
#[command(next_help_heading = "Search")]
pub(super) struct SearchOptions {
    /// Stop after this time, reading included
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    time_limit: Option<Duration>,
    /// Stop after bounding these many nodes
    #[arg(long, value_name = "N")]
    node_limit: Option<u64>,
    /// Stop at this relative gap, as 0.05 or 5%
    #[arg(long, value_name = "GAP", value_parser = fraction, default_value = "0", allow_negative_numbers = true)]
    gap: f64,
    /// Stop when the process holds this much, as 300MB or 4GB; a bare number is megabytes
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    memory_limit: Option<u64>,
    /// The number of workers [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// The seed of every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Give the same search and solution on every run, with several threads too
    #[arg(long)]
    deterministic: bool,
    /// Which open node is next
    #[arg(long, value_name = "ORDER", value_parser = one_of(Order::ALL, Order::name), default_value_t)]
    node_order: Order,
    /// Reorder the vertices and edges by this seed first, which changes the search and not the optimum
    #[arg(long, value_name = "SEED")]
    pub(super) shuffle: Option<u64>,
    /// Write the search's events as JSON Lines
    #[arg(long, value_name = "FILE.jsonl")]
    pub(super) trace: Option<PathBuf>,
}

impl SearchOptions {
    pub(super) fn settings(&self) -> Settings {
        Settings {
            time_limit: self.time_limit,
            node_limit: self.node_limit,
            gap: self.gap,
            memory_limit: self.memory_limit,
            threads: self.threads,
            seed: self.seed,
            deterministic: self.deterministic,
            node_order: self.node_order,
            cancel: Cancel::default(),
        }
    }
}
