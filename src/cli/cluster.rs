//! The flags that ask for a cluster.

use std::num::NonZero;

use clap::{Args, Command};

use super::parsers::address;
use crate::distributed::ClusterOptions;

const HEADING: &str = "Cluster";

/// A subcommand inherits these flags before it builds its own, so its help would open with them.
pub(super) trait ClusterFlagsLast {
    fn cluster_flags_last(self) -> Self;
}

impl ClusterFlagsLast for Command {
    fn cluster_flags_last(self) -> Self {
        let flags = self.get_arguments().filter(|flag| flag.get_help_heading() == Some(HEADING));
        let ids: Vec<_> = flags.map(|flag| flag.get_id().clone()).collect();
        ids.into_iter().fold(self, |command, id| command.mut_arg(id, |flag| flag))
    }
}

#[derive(Args, Clone)]
#[command(next_help_heading = HEADING)]
pub(super) struct ClusterFlags {
    /// Run on the Dask scheduler at this address, or without one on a local cluster
    #[arg(long, global = true, value_name = "ADDRESS", value_parser = address)]
    cluster: Option<Option<String>>,
    /// The number of processes in the local cluster; implies --cluster [default: all cores]
    #[arg(long, global = true, value_name = "N")]
    workers: Option<NonZero<u16>>,
}

impl ClusterFlags {
    /// None if no cluster is wanted.
    pub(super) fn options(&self) -> Option<ClusterOptions> {
        let options =
            ClusterOptions { address: self.cluster.clone().flatten(), workers: self.workers };
        (self.cluster.is_some() || self.workers.is_some()).then_some(options)
    }
}
