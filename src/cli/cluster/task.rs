//! What goes to a worker, and what the worker does with it.

use std::ffi::OsString;
use std::time::{Duration, Instant};

use anyhow::{Context, bail};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::super::batch::Parcel;
use super::super::solve::{Common, Job, Visit};
use super::super::{Arguments, Command};
use crate::graph::{Appearance, Links};
use crate::io::Input;
use crate::{Cancel, Checkpoint, Hooks, Network, Settings, Stop};

const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Deserialize, Serialize)]
pub(in crate::cli) enum Task {
    Unit(Unit),
    Run(Parcel),
}

/// A problem as the caller has read it, which all its units have in common.
#[derive(Deserialize, Serialize)]
pub(super) struct Statement {
    /// The command line. The files that it names are not opened.
    pub(super) words: Vec<String>,
    /// The result's parameters as JSON, which hold the content of the side files.
    pub(super) parameters: String,
    pub(super) ids: Vec<String>,
    pub(super) links: Links,
}

/// Some open nodes, and the limits on their search.
#[derive(Deserialize, Serialize)]
pub(in crate::cli) struct Unit {
    pub(super) checkpoint: Vec<u8>,
    pub(super) budget: Duration,
    pub(super) time_limit: Option<Duration>,
    pub(super) node_limit: Option<u64>,
    pub(super) threads: usize,
    pub(super) seed: u64,
}

/// What has become of a unit.
#[derive(Deserialize, Serialize)]
pub(super) struct Worked {
    pub(super) checkpoint: Vec<u8>,
    pub(super) time: Duration,
    pub(super) is_out_of_memory: bool,
    /// Whether the method has ended short of a proof, with no limit reached.
    pub(super) has_given_up: bool,
    pub(super) notes: Vec<String>,
}

/// Does a task on a worker. `program` starts the command in a new process.
pub fn perform(common: &[u8], task: &[u8], program: &[OsString], cancel: &Cancel) -> Vec<u8> {
    let result = decode(task).and_then(|task| match task {
        Task::Unit(unit) => encode(&unit.work(common, cancel)?),
        Task::Run(parcel) => encode(&parcel.solve(program, cancel)?),
    });
    result.unwrap_or_else(|cause| {
        let failure: Result<(), String> = Err(format!("{cause:#}"));
        postcard::to_stdvec(&(VERSION, failure)).unwrap_or_default()
    })
}

/// A message is the sender's version, and then its content or why there is none.
pub(in crate::cli) fn encode(content: &impl Serialize) -> anyhow::Result<Vec<u8>> {
    Ok(postcard::to_stdvec(&(VERSION, Ok::<_, String>(content)))?)
}

pub(in crate::cli) fn decode<T: DeserializeOwned>(message: &[u8]) -> anyhow::Result<T> {
    let (version, rest): (&str, _) = postcard::take_from_bytes(message)?;
    if version != VERSION {
        bail!("the cluster mixes Spanwright {version} and {VERSION}; install one release on all");
    }
    postcard::from_bytes::<Result<T, String>>(rest)?.map_err(anyhow::Error::msg)
}

impl Unit {
    fn work(self, common: &[u8], cancel: &Cancel) -> anyhow::Result<Worked> {
        let started = Instant::now();
        let Statement { words, parameters, ids, links } = decode(common)?;
        let Command::Solve { problem, .. } = Arguments::from_words(&words)?.command else {
            bail!("a unit of work must be of `solve`");
        };
        let input = Input::of(Network::assemble(ids, links, Appearance::default()));
        problem.visit(Work { unit: self, parameters, input, cancel: cancel.clone(), started })
    }
}

struct Work {
    unit: Unit,
    parameters: String,
    input: Input,
    cancel: Cancel,
    started: Instant,
}

impl Visit for Work {
    type Output = anyhow::Result<Worked>;

    fn visit<J: Job>(mut self, mut job: J, common: Common) -> Self::Output {
        job.adopt(&serde_json::from_str(&self.parameters)?);
        job.prepare(&mut self.input)?;
        let Unit { checkpoint, budget, time_limit, node_limit, threads, seed } = self.unit;
        let (threads, cancel) = (Some(threads), self.cancel);
        let settings =
            Settings { time_limit, node_limit, threads, seed, cancel, ..common.search.settings()? };
        let mut last = None;
        let hooks = Hooks::new()
            .resume(Checkpoint::from_bytes(&checkpoint)?)
            .budget(budget)
            .on_checkpoint(Duration::MAX, |checkpoint| last = Some(checkpoint.clone()));
        let report = job.solve(&self.input, &settings, hooks)?;
        let last = last.context("the run left no checkpoint")?;
        Ok(Worked {
            checkpoint: last.to_bytes()?,
            time: self.started.elapsed(),
            is_out_of_memory: report.stopped_by == Some(Stop::Memory),
            has_given_up: report.stopped_by.is_none() && !last.is_finished(),
            notes: report.notes,
        })
    }
}
