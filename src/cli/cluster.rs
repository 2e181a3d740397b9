//! The flags that ask for a cluster.

use std::num::NonZero;

use clap::Args;

use super::parsers::address;
use crate::distributed::ClusterOptions;

#[derive(Args, Clone)]
#[command(next_help_heading = "Cluster")]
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
