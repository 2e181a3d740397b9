//! `spanwright verify`: whether a result holds for a network.

use std::path::{Path, PathBuf};

use clap::Args;
use serde::Deserialize;
use serde_json::json;

use super::input::{InputOptions, Reading};
use super::output::{print, print_json};
use super::{NO_SOLUTION, SOLVED, note};
use crate::io::answer::Number;
use crate::io::{self, ReadOptions};
use crate::verify::{self, Claim, Finding};
use crate::{Error, Result};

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

/// The part of a result that says how its network was read.
#[derive(Deserialize)]
struct Recorded {
    #[serde(default)]
    parameters: Reading,
}

impl Options {
    pub(super) fn run(mut self) -> anyhow::Result<u8> {
        if [&self.input.file, &self.result].iter().all(|path| *path == Path::new("-")) {
            return Err(Error::Invalid("only one of the two files can be -".into()).into());
        }
        let (claim, recorded) = read_result(&self.result)?;
        self.input.reading = self.input.reading.or(recorded);
        let input = self.input.read(ReadOptions {
            needs_weights: claim.needs_weights(),
            keep_parallel_edges: claim.needs_parallel_edges(),
            ..ReadOptions::default()
        })?;
        if !self.quiet {
            note(&input.summary());
        }
        let (verdict, objective, reason) = match verify::check(&input.network, &claim) {
            Ok(Finding::Solution { objective }) => {
                let objective = Number(objective);
                let reason = format!("the solution is feasible, and its objective is {objective}");
                ("valid", Some(objective), reason)
            }
            Ok(Finding::Infeasible { cause }) => ("valid", None, format!("infeasible, as {cause}")),
            Ok(Finding::Nothing) => ("empty", None, "the result has no solution to check".into()),
            Err(fault) => ("wrong", None, fault),
        };
        match self.json {
            true => {
                print_json(&json!({"verdict": verdict, "objective": objective, "reason": reason}))?
            }
            false => print(format!("{verdict}: {reason}\n"))?,
        }
        Ok(if verdict == "valid" { SOLVED } else { NO_SOLUTION })
    }
}

fn read_result(path: &Path) -> Result<(Claim, Reading)> {
    let text = io::read_text(path)?;
    let refuse = |cause: String| {
        let cause = format!("this is no result to check: {cause}; write one with --json");
        Error::input(&path.to_string_lossy(), None, &cause)
    };
    let claim = Claim::parse(&text).map_err(refuse)?;
    let recorded: Recorded =
        serde_json::from_str(&text).map_err(|error| refuse(error.to_string()))?;
    Ok((claim, recorded.parameters))
}
