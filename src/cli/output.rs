//! The options that say what to print and write, and the delivery of an answer.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;
use clap::Args;
use log::LevelFilter;
use serde::Serialize;

use super::{FAILED, NO_SOLUTION, SOLVED, note};
use crate::io::Input;
use crate::io::answer::{Answer, plugin_table};
use crate::io::write::{self, Destination};
use crate::{Result, Status};

#[derive(Args, Clone)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputOptions {
    /// Print the whole result as JSON, and nothing else on standard output
    #[arg(long)]
    json: bool,
    /// Write the result to a .json, .csv, .graphml, .gml, .dot or .geojson file; may be repeated
    #[arg(long, short, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Draw the solution on the network
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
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

    /// The files to write, once it is known that they can be. None may be the network's `source`.
    pub(super) fn destinations(&self, source: &Path) -> Result<Vec<Destination>> {
        let data = self.output.iter().map(|path| Destination::data(path, source));
        data.chain(self.plot.iter().map(|path| Destination::picture(path, source))).collect()
    }

    /// Writes and prints the answer, and returns the exit status. A failure in one place keeps it
    /// from none of the others.
    pub(super) fn deliver(
        &self,
        answer: &Answer,
        input: Option<&Input>,
        files: &[Destination],
    ) -> anyhow::Result<u8> {
        if self.verbose {
            note(&plugin_table(&answer.stats));
        }
        let is_solved = matches!(answer.status, Status::Optimal | Status::Feasible);
        let mut status = if is_solved { SOLVED } else { NO_SOLUTION };
        for file in files {
            if input.is_none() && file.needs_input() {
                log::warn!("{} was not written: the run ended while reading", file.name);
            } else if let Err(cause) = file.write(answer, input) {
                note(&format!("error: cannot write {}: {cause}", file.name));
                status = FAILED;
            }
        }
        // The lines for people leave out the solution, which would be lost with its file.
        match self.json || status == FAILED {
            true => print_json(answer)?,
            false => print(answer.to_string())?,
        }
        Ok(status)
    }
}

pub(super) fn print_json(value: &impl Serialize) -> anyhow::Result<()> {
    print(format!("{}\n", write::json(&serde_json::to_string_pretty(value)?)))
}

pub(super) fn print(text: impl AsRef<[u8]>) -> anyhow::Result<()> {
    stream(|out| out.write_all(text.as_ref()))
}

/// Writes to standard output. A reader that has seen enough, such as `head`, is no failure.
pub(super) fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> anyhow::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome.context("cannot write to standard output"),
    }
}
