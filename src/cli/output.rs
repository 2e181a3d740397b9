//! The flags that say what to print and write.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use log::LevelFilter;

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputOptions {
    /// Print the whole result as JSON, and nothing else on standard output
    #[arg(long)]
    pub(super) json: bool,
    /// Write the result to a .json, .csv, .graphml, .gml, .dot or .geojson file; may be repeated
    #[arg(long, short, value_name = "FILE")]
    pub(super) output: Vec<PathBuf>,
    /// Draw the solution on the network
    #[arg(long, value_name = "FILE.svg")]
    pub(super) plot: Option<PathBuf>,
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
}
