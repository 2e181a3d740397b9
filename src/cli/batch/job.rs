//! One run of a batch, as its plan states it.

use std::ffi::OsString;

use clap::Parser;

use super::super::problems::SolveArguments;
use crate::api::Request;
use crate::distributed::job_bundle::{Summary, command};
use crate::message::option;
use crate::{Error, Result};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Job {
    pub(super) problem: String,
    pub(super) file: String,
    pub(super) setting: String,
    pub(super) options: String,
    pub(super) seed: u64,
}

#[derive(Parser)]
struct CommandLine {
    #[command(flatten)]
    solve: SolveArguments,
}

impl Job {
    /// On a cluster it may write no file, which would stay on the worker, and ask for no other.
    pub(super) fn request(&self, is_on_cluster: bool) -> Result<Request> {
        let refuse =
            |cause: String| Error::option(format!("in the setting {:?}: {cause}", self.setting));
        let line = CommandLine::try_parse_from(self.arguments()?);
        let SolveArguments { problem, cluster } =
            line.map_err(|error| refuse(cause_of(&error)))?.solve;
        let request = problem.solve().map_err(|error| refuse(error.to_string()))?.request;
        let written = request.written_files().first().map(|&(name, _)| name);
        match written.or(cluster.options().map(|_| "cluster")).filter(|_| is_on_cluster) {
            Some(name) => Err(refuse(format!("a run on a cluster cannot take {}", option(name)))),
            None => Ok(request),
        }
    }

    /// Solves in a new process, which `program` starts.
    pub(super) fn solve(&self, program: &[OsString]) -> Result<Summary, String> {
        let arguments = self.arguments().map_err(|error| error.to_string())?;
        let output =
            command(program).args(arguments).output().map_err(|error| error.to_string())?;
        Summary::of(&output.stdout, &String::from_utf8_lossy(&output.stderr), output.status)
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
}

/// The cause of a usage error, on one line.
fn cause_of(error: &clap::Error) -> String {
    let message = error.to_string();
    let cause = message.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
    cause.lines().map(str::trim).collect::<Vec<_>>().join(" ")
}
