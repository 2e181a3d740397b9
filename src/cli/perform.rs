//! The hidden subcommand by which a cluster's worker solves one request of a batch.

use std::path::PathBuf;

use clap::Args;

use super::output::OutputOptions;
use super::solve::Solve;
use crate::api::{Data, Request};

#[derive(Args)]
pub(super) struct Options {
    /// The request, as JSON
    request: PathBuf,
    /// The network
    file: PathBuf,
}

impl Options {
    pub(super) fn run(self) -> anyhow::Result<u8> {
        let json = std::fs::read_to_string(self.request)?;
        let request = Request::from_json(&json, Data::file(self.file))?;
        let output = OutputOptions { json: true, quiet: true, ..OutputOptions::default() };
        Solve { request, output }.run(None)
    }
}
