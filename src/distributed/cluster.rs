//! What a cluster must be able to do, and how one is reached.

use std::ffi::OsString;
use std::num::NonZero;
use std::time::Duration;

use crate::api::keywords;
use crate::message::option;
use crate::solve::keywords::count;
use crate::{Error, Result, Settings};

/// How long the caller waits for a result before it looks at its limits again.
pub(crate) const POLL: Duration = Duration::from_millis(20);

/// The program that the solver runs in.
pub trait Host {
    /// The words that start the command in a new process.
    fn program(&self) -> std::io::Result<Vec<OsString>>;

    /// Begins to connect to a scheduler or, without an address, to start a local cluster.
    fn connect(&self, address: Option<&str>, workers: usize) -> Result<Box<dyn Cluster>>;
}

/// A cluster, which is left when this is dropped. No method may wait for the network, and each
/// fails with [`Error::Cluster`].
pub trait Cluster {
    /// How many tasks it can run at once just now.
    fn slots(&mut self) -> Result<usize>;

    /// Has a worker [`perform`](super::perform) a task. `common` is the same for all, and need be
    /// sent only once.
    fn submit(&mut self, ticket: u64, common: &[u8], task: &[u8]) -> Result<()>;

    /// A task that has ended, if one does within `wait`.
    fn collect(&mut self, wait: Duration) -> Result<Option<Ended>>;

    /// Cancels the tasks that are out. They still return what they have.
    fn interrupt(&mut self) -> Result<()>;
}

/// A task's ticket, with its result or the reason why the cluster has given up on it.
pub type Ended = (u64, Result<Vec<u8>, String>);

/// Which cluster to use.
#[derive(Clone, Debug)]
pub struct ClusterOptions {
    /// The scheduler's. Without it, the host decides or starts a local cluster.
    pub(crate) address: Option<String>,
    /// The number of processes in a local cluster.
    pub(crate) workers: Option<NonZero<u16>>,
}

impl ClusterOptions {
    /// The host's own cluster, with the keyword `workers` from a JSON object.
    pub fn from_json(json: &str) -> Result<Self> {
        let workers = keywords::parse(json)?.take("workers", |value| {
            NonZero::new(count(value)?).ok_or_else(|| "expected 1 or more".into())
        })?;
        Ok(Self { address: None, workers })
    }

    /// A local cluster has room for `threads` in each task.
    pub(crate) fn connect(&self, host: &dyn Host, threads: usize) -> Result<Box<dyn Cluster>> {
        if self.address.is_some() && self.workers.is_some() {
            let workers = option("workers");
            return Err(Error::option(format!(
                "{workers} is the size of a local cluster; leave it or the address out"
            )));
        }
        let fitting = (Settings::default().thread_count() / threads).max(1);
        let workers = self.workers.map_or(fitting, |workers| workers.get().into());
        host.connect(self.address.as_deref(), workers)
    }
}
