//! `spanwright verify`: whether a result holds for a network.

use std::path::{Path, PathBuf};

use clap::Args;

use super::input::InputOptions;
use super::print::{NO_SOLUTION, SOLVED, note, print, print_json};
use crate::api::{self, Data};
use crate::{Error, io};

#[derive(Args)]
pub(super) struct Options {
    #[command(flatten)]
    input: InputOptions,
    /// A result from --json or --output, or - for standard input
    #[arg(value_name = "RESULT.json")]
    result: PathBuf,
    /// Print the verdict as JSON
    #[arg(long)]
    json: bool,
    /// Print no notes
    #[arg(long, short)]
    quiet: bool,
}

impl Options {
    pub(super) fn run(self) -> anyhow::Result<u8> {
        if [&self.input.file, &self.result].iter().all(|path| *path == Path::new("-")) {
            return Err(Error::Invalid("only one of the two files can be -".into()).into());
        }
        let result = io::read_text(&self.result)?;
        if let Err(cause) = crate::verify::parse(&result) {
            let cause = format!("this is no result to check: {cause}; write one with --json");
            return Err(Error::input(&self.result.to_string_lossy(), None, &cause).into());
        }
        let verdict = api::verify(&result, Data::file(&self.input.file), &self.input.reading())?;
        if !self.quiet {
            note(&verdict.input);
        }
        match self.json {
            true => print_json(&verdict)?,
            false => print(verdict.to_string())?,
        }
        Ok(if verdict.is_valid() { SOLVED } else { NO_SOLUTION })
    }
}
