//! Work on many machines. Dask carries the tasks, and the Python package is the way to it.
//!
//! A task and its result are bytes that only this module reads. The side that starts a search keeps
//! its books, so a worker needs no files and may be lost at any moment.

mod books;
mod handover;
mod pace;
mod search;
mod task;

use std::ffi::OsString;
use std::num::NonZero;
use std::time::Duration;

use clap::Args;

pub(super) use self::handover::Native;
pub(super) use self::search::Spread;
pub use self::task::perform;
pub(super) use self::task::{Task, decode, encode};
use crate::{Error, Settings};

/// How long the caller waits for a result before it looks at its limits again.
pub(super) const POLL: Duration = Duration::from_millis(20);

#[derive(Args, Clone)]
#[command(next_help_heading = "Cluster")]
pub(super) struct ClusterOptions {
    /// Run on the Dask scheduler at this address, or without one on a local cluster
    #[arg(long, global = true, value_name = "ADDRESS", value_parser = address)]
    cluster: Option<Option<String>>,
    /// The number of processes in the local cluster; implies --cluster [default: all cores]
    #[arg(long, global = true, value_name = "N")]
    workers: Option<NonZero<u16>>,
}

/// What a `solve` needs in order to use a cluster, if its options ask for one.
pub(super) struct Reach<'a> {
    pub(super) options: ClusterOptions,
    pub(super) host: &'a dyn Host,
    /// The command line, from which the workers learn the problem.
    pub(super) words: Vec<String>,
}

/// What the command needs of the program that it runs in.
pub trait Host {
    /// The words that start the command in a new process.
    fn program(&self) -> std::io::Result<Vec<OsString>>;

    /// Begins to connect to a scheduler or, without an address, to start a local cluster.
    fn connect(&self, address: Option<&str>, workers: usize) -> Result<Box<dyn Cluster>, Fault>;
}

/// A cluster, which is left when this is dropped. No method may wait for the network.
pub trait Cluster {
    /// How many tasks it can run at once just now.
    fn slots(&mut self) -> Result<usize, Fault>;

    /// Has a worker [`perform`] a task. `common` is the same for all, and need be sent only once.
    fn submit(&mut self, ticket: u64, common: &[u8], task: &[u8]) -> Result<(), Fault>;

    /// A task that has ended, if one does within `wait`.
    fn collect(&mut self, wait: Duration) -> Result<Option<Ended>, Fault>;

    /// Cancels the tasks that are out. They still return what they have.
    fn interrupt(&mut self) -> Result<(), Fault>;
}

/// A task's ticket, with its result or the reason why the cluster has given up on it.
pub type Ended = (u64, Result<Vec<u8>, String>);

/// Why a cluster cannot be used.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Fault(pub String);

impl ClusterOptions {
    pub(super) fn is_wanted(&self) -> bool {
        self.cluster.is_some() || self.workers.is_some()
    }

    /// The cluster, if one is wanted. A local one has room for `threads` in each task.
    pub(super) fn connect(
        &self,
        host: &dyn Host,
        threads: usize,
    ) -> anyhow::Result<Option<Box<dyn Cluster>>> {
        let address = self.cluster.as_ref().and_then(Option::as_deref);
        if address.is_some() && self.workers.is_some() {
            let cause = "--workers is the size of a local cluster; leave it or the address out";
            return Err(Error::Invalid(cause.into()).into());
        }
        let fitting = (Settings::default().thread_count() / threads).max(1);
        let workers = self.workers.map_or(fitting, |workers| workers.get().into());
        Ok(self.is_wanted().then(|| host.connect(address, workers)).transpose()?)
    }
}

impl Reach<'_> {
    pub(super) fn connect(self, settings: &Settings) -> anyhow::Result<Option<Spread>> {
        if settings.deterministic && self.options.is_wanted() {
            let cause = "a cluster's units end by the clock; leave out --deterministic";
            return Err(Error::Invalid(cause.into()).into());
        }
        let cluster = self.options.connect(self.host, settings.threads.unwrap_or(1))?;
        Ok(cluster.map(|cluster| Spread { cluster, words: self.words }))
    }
}

fn address(text: &str) -> Result<String, &'static str> {
    match text.rsplit_once(':') {
        Some((_, port)) if port.parse::<u16>().is_ok() => Ok(text.into()),
        _ => Err("expected a scheduler's address such as tcp://host:8786; for a local cluster, \
                  put the option after the file"),
    }
}
