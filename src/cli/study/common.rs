//! What all studies have in common: their options, and work on several instances at once.

use std::fmt::Display;

use clap::Args;
use serde::Serialize;

use super::super::print::{SOLVED, print, print_json};
use crate::Settings;

// The options of every study.
#[derive(Args)]
pub(super) struct Common {
    /// The number of instances that are solved at once [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// The seed from which the instances are generated
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(super) seed: u64,
    /// Print the tables as JSON
    #[arg(long)]
    json: bool,
    /// Show no progress
    #[arg(long, short)]
    pub(super) quiet: bool,
}

impl Common {
    /// Runs `work` on every case, several at a time, and returns the results in the cases' order.
    pub(super) fn run_all<C: Sync, R: Send>(
        &self,
        cases: &[C],
        work: impl Fn(&C) -> anyhow::Result<R> + Sync,
    ) -> anyhow::Result<Vec<R>> {
        let settings = Settings { threads: self.threads, ..Settings::default() };
        settings.validate()?;
        let bar = match self.quiet {
            true => indicatif::ProgressBar::hidden(),
            false => indicatif::ProgressBar::new(cases.len() as u64),
        };
        let (queue, waiting) = crossbeam::channel::unbounded();
        cases.iter().enumerate().for_each(|case| _ = queue.send(case));
        let (done, results) = crossbeam::channel::unbounded();
        std::thread::scope(|scope| {
            for _ in 0..settings.thread_count().min(cases.len()) {
                scope.spawn(|| {
                    for (index, case) in waiting.try_iter() {
                        _ = done.send((index, work(case)));
                        bar.inc(1);
                    }
                });
            }
        });
        bar.finish_and_clear();
        let mut results: Vec<_> = results.try_iter().collect();
        results.sort_by_key(|&(index, _)| index);
        results.into_iter().map(|(_, result)| result).collect()
    }

    /// Prints the tables, and returns the exit status.
    pub(super) fn deliver(&self, tables: &(impl Display + Serialize)) -> anyhow::Result<u8> {
        match self.json {
            true => print_json(tables)?,
            false => print(format!("{}\n", tables.to_string().trim_end()))?,
        }
        Ok(SOLVED)
    }
}
