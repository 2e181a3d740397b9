//! The options that say what to print, and the printing of an answer.

use std::io::{BufWriter, ErrorKind, Write};

use anyhow::Context;
use clap::Args;
use log::LevelFilter;

use super::{NO_SOLUTION, SOLVED, note};
use crate::Status;
use crate::io::answer::{Answer, plugin_table};

#[derive(Args, Clone)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputOptions {
    /// Print the whole result as JSON, and nothing else on standard output
    #[arg(long)]
    json: bool,
    /// Print no progress and no notes
    #[arg(long, short, conflicts_with = "verbose")]
    pub(super) quiet: bool,
    /// Log the search, and end with each plug-in's calls, time and effect
    #[arg(long, short)]
    pub(super) verbose: bool,
}

impl OutputOptions {
    /// `RUST_LOG` overrides the level.
    pub(super) fn start_log(&self) {
        let level = match (self.quiet, self.verbose) {
            (true, _) => LevelFilter::Error,
            (_, true) => LevelFilter::Debug,
            _ => LevelFilter::Warn,
        };
        let mut logger = env_logger::Builder::new();
        logger.filter_level(level).parse_default_env();
        // A program that embeds this command may have a logger already.
        let _ = logger.format(|out, record| writeln!(out, "{}", record.args())).try_init();
    }

    /// Prints the answer, and returns the exit status.
    pub(super) fn deliver(&self, answer: &Answer) -> anyhow::Result<u8> {
        if self.verbose {
            note(&plugin_table(&answer.stats));
        }
        match self.print(answer) {
            // A reader that has seen enough, such as `head`, is no failure.
            Err(error) if error.kind() == ErrorKind::BrokenPipe => {}
            outcome => outcome.context("cannot write to standard output")?,
        }
        Ok(if matches!(answer.status, Status::Optimal | Status::Feasible) {
            SOLVED
        } else {
            NO_SOLUTION
        })
    }

    fn print(&self, answer: &Answer) -> std::io::Result<()> {
        let mut out = BufWriter::new(std::io::stdout().lock());
        if self.json {
            serde_json::to_writer_pretty(&mut out, answer)?;
            writeln!(out)?;
        } else {
            write!(out, "{answer}")?;
        }
        out.flush()
    }
}
