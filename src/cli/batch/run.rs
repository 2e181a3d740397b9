//! One run of a batch.

use std::process::{Command, Stdio};

use clap::Parser;
use serde::Deserialize;

use super::super::Arguments;
use super::journal::Row;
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
#[derive(Deserialize)]
struct Summary {
    status: String,
    stopped_by: Option<String>,
    objective: Option<f64>,
    bound: Option<f64>,
    gap: Option<f64>,
    stats: Cost,
}

#[derive(Deserialize)]
struct Cost {
    seconds: f64,
    nodes: u64,
}

impl Run {
    pub(super) fn validate(&self) -> Result<()> {
        let words = std::iter::once("spanwright".to_owned()).chain(self.arguments()?);
        Arguments::try_parse_from(words).map(drop).map_err(|error| {
            let message = error.to_string();
            let cause =
                message.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
            Error::Invalid(format!("in the setting {:?}: {cause}", self.setting))
        })
    }

    fn arguments(&self) -> Result<Vec<String>> {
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
    pub(super) fn perform(&self) -> Option<Row> {
        let row = Row::of(self);
        match self.solve() {
            Ok(summary) if summary.stopped_by.as_deref() == Some(Stop::Cancelled.name()) => None,
            Ok(Summary { status, stopped_by, objective, bound, gap, stats }) => {
                let (seconds, nodes) = (Some(stats.seconds), Some(stats.nodes));
                Some(Row { status, stopped_by, objective, bound, gap, seconds, nodes, ..row })
            }
            Err(cause) => Some(row.failed(&format!("{cause:#}"))),
        }
    }

    fn solve(&self) -> anyhow::Result<Summary> {
        let output = Command::new(std::env::current_exe()?)
            .args(self.arguments()?)
            .stdin(Stdio::null())
            .output()?;
        serde_json::from_slice(&output.stdout).map_err(|_| {
            let notes = String::from_utf8_lossy(&output.stderr);
            match notes.trim().trim_start_matches("error: ") {
                "" => anyhow::anyhow!("it ended with {}", output.status),
                cause => anyhow::anyhow!("{cause}"),
            }
        })
    }
}
