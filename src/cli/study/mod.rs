//! `spanwright study`: one subcommand for each experiment of a paper.

mod branch;
mod center_trees;
mod center_trees_printed;
mod comparison;
mod exact_methods;
mod table;

use std::fmt::Display;

use clap::{Args, Subcommand};
use serde::Serialize;

use super::SOLVED;
use super::output::{print, print_json};
use crate::Settings;

#[derive(Subcommand)]
pub(super) enum Study {
    /// Carrabs et al.: lower and upper bounds on the number of branch vertices
    #[command(after_help = "Example:\n  spanwright study branch-bounds --sizes 20,40 --repeats 2")]
    BranchBounds(comparison::Options),
    /// Cerulli et al.: three heuristics against the optimum, for branch vertices and degree sum
    #[command(after_help = "Example:\n  spanwright study branch-heuristics --instances graphs")]
    BranchHeuristics(comparison::Options),
    /// Achuthan and Caccetta: their search and their model, beside the layered graph
    #[command(after_help = "Example:\n  spanwright study diameter-methods --sizes 10,15")]
    DiameterMethods(comparison::Options),
    /// Landete and Marín: the flow and MTZ models, with and without valid inequalities
    #[command(after_help = "Example:\n  spanwright study ordered-models --time-limit 5")]
    OrderedModels(comparison::Options),
    /// Bozkaya and Tansel: how often a shortest-path tree has the network's absolute p-center
    #[command(after_help = "Example:\n  spanwright study center-trees --repeats 2")]
    CenterTrees(center_trees::Options),
}

/// The options of every study.
#[derive(Args)]
struct Common {
    /// The number of instances that are solved at once [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// The seed from which the instances are generated
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Print the tables as JSON
    #[arg(long)]
    json: bool,
    /// Show no progress
    #[arg(long, short)]
    quiet: bool,
}

impl Study {
    pub(super) fn run(self) -> anyhow::Result<u8> {
        match self {
            Self::BranchBounds(options) => branch::bounds(&options),
            Self::BranchHeuristics(options) => branch::heuristics(&options),
            Self::DiameterMethods(options) => exact_methods::diameter(&options),
            Self::OrderedModels(options) => exact_methods::ordered(&options),
            Self::CenterTrees(options) => options.run(),
        }
    }
}

impl Common {
    /// Runs `work` on every case, several at a time, and returns the results in the cases' order.
    fn run_all<C: Sync, R: Send>(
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
    fn deliver(&self, tables: &(impl Display + Serialize)) -> anyhow::Result<u8> {
        match self.json {
            true => print_json(tables)?,
            false => print(format!("{}\n", tables.to_string().trim_end()))?,
        }
        Ok(SOLVED)
    }
}
