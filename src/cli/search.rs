//! The search options, the same for every problem.

use std::path::PathBuf;
use std::time::Duration;

use bytesize::ByteSize;
use clap::Args;

use super::one_of;
use crate::engine::Order;
use crate::{Cancel, Result, Settings};

/// What a shell reports for a program ended by Ctrl-C.
const INTERRUPTED: i32 = 130;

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
    pub(super) fn settings(&self) -> Result<Settings> {
        let Self {
            time_limit,
            node_limit,
            gap,
            memory_limit,
            threads,
            seed,
            deterministic,
            node_order,
            ..
        } = *self;
        let cancel = Default::default();
        let settings = Settings {
            time_limit,
            node_limit,
            gap,
            memory_limit,
            threads,
            seed,
            deterministic,
            node_order,
            cancel,
        };
        settings.validate()?;
        Ok(settings)
    }
}

/// Sets Ctrl-C and SIGTERM to cancel the run. A second one ends the process.
pub(super) fn cancel_on_signal(cancel: &Cancel) {
    let cancel = cancel.clone();
    let mut first = None;
    let on_signal = move || {
        // Wrappers such as `timeout` deliver one signal twice, a moment apart.
        if first.get_or_insert_with(std::time::Instant::now).elapsed() > Duration::from_millis(200)
        {
            std::process::exit(INTERRUPTED);
        }
        cancel.cancel();
    };
    if let Err(cause) = ctrlc::set_handler(on_signal) {
        log::warn!("Ctrl-C will not keep the best solution: {cause}");
    }
}

pub(super) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds, 0 or more")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn fraction(text: &str) -> Result<f64, &'static str> {
    let (number, whole) = text.strip_suffix('%').map_or((text, 1.0), |number| (number, 100.0));
    number
        .trim()
        .parse()
        .map(|number: f64| number / whole)
        .map_err(|_| "expected a number such as 0.05 or 5%")
}

fn bytes(text: &str) -> Result<u64, &'static str> {
    let unit = if text.parse::<f64>().is_ok() { "MB" } else { "" };
    let size = format!("{text}{unit}").parse::<ByteSize>().ok().filter(|size| size.as_u64() > 0);
    Ok(size.ok_or("expected a size above 0, such as 300MB or 4GB")?.as_u64())
}
