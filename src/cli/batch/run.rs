//! One run of a batch.

use std::ffi::OsString;
use std::process::{Command, ExitStatus, Stdio};

use serde::{Deserialize, Serialize};

use super::super::Arguments;
use super::journal::Row;
use super::parcel;
use crate::{Error, Result, Stop};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Run {
    pub(super) problem: String,
    pub(super) file: String,
    pub(super) setting: String,
    pub(super) options: String,
    pub(super) seed: u64,
}

/// What a row keeps of a JSON result.
#[derive(Deserialize, Serialize)]
pub(in crate::cli) struct Summary {
    status: String,
    stopped_by: Option<String>,
    objective: Option<f64>,
    bound: Option<f64>,
    gap: Option<f64>,
    stats: Cost,
}

#[derive(Deserialize, Serialize)]
struct Cost {
    seconds: f64,
    nodes: u64,
}

impl Run {
    pub(super) fn validate(&self, on_cluster: bool) -> Result<()> {
        let words = [vec!["spanwright".into()], self.arguments()?].concat();
        let refuse = |cause| Error::Invalid(format!("in the setting {:?}: {cause}", self.setting));
        Arguments::from_words(&words).map_err(|error| refuse(error.to_string()))?;
        match parcel::local_option(&words).filter(|_| on_cluster) {
            Some(flag) => Err(refuse(format!("a run on a cluster cannot take {flag}"))),
            None => Ok(()),
        }
    }

    pub(super) fn arguments(&self) -> Result<Vec<String>> {
        let unclosed = || {
            Error::Invalid(format!("the setting {:?} has a quote that is not closed", self.setting))
        };
        let mut words =
            vec!["solve".into(), self.problem.clone(), "--json".into(), "--quiet".into()];
        words.extend(shlex::split(&self.options).ok_or_else(unclosed)?);
        words.push(format!("--seed={}", self.seed));
        words.extend((self.seed > 0).then(|| format!("--shuffle={}", self.seed)));
        words.extend(["--".into(), self.file.clone()]);
        Ok(words)
    }

    /// None if it was interrupted, which says nothing of the setting and so gets no row.
    pub(super) fn row(&self, outcome: anyhow::Result<Summary>) -> Option<Row> {
        let row = Row::of(self);
        match outcome {
            Ok(summary) if summary.stopped_by.as_deref() == Some(Stop::Cancelled.name()) => None,
            Ok(Summary { status, stopped_by, objective, bound, gap, stats }) => {
                let (seconds, nodes) = (Some(stats.seconds), Some(stats.nodes));
                Some(Row { status, stopped_by, objective, bound, gap, seconds, nodes, ..row })
            }
            Err(cause) => Some(row.failed(&format!("{cause:#}"))),
        }
    }

    pub(super) fn solve(&self, program: &[OsString]) -> anyhow::Result<Summary> {
        let output = command(program, &self.arguments()?).output()?;
        Summary::of(&output.stdout, &String::from_utf8_lossy(&output.stderr), output.status)
    }
}

impl Summary {
    /// Reads what a run has printed.
    pub(super) fn of(out: &[u8], notes: &str, status: ExitStatus) -> anyhow::Result<Self> {
        serde_json::from_slice(out).map_err(|_| match notes.trim().trim_start_matches("error: ") {
            "" => anyhow::anyhow!("it ended with {status}"),
            cause => anyhow::anyhow!("{cause}"),
        })
    }
}

/// `program` is the words that start Spanwright.
pub(super) fn command(program: &[OsString], arguments: &[String]) -> Command {
    let mut command = Command::new(&program[0]);
    command.args(&program[1..]).args(arguments).stdin(Stdio::null());
    command
}
