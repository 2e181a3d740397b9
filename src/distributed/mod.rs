//! Work on many machines. Dask carries the tasks, and the Python package is the way to it. Nothing
//! here is stable: both sides are of one release.
//!
//! A task and its result are bytes that only this module reads. The coordinator holds every open
//! node and ships the request, so a worker needs no files and may be lost at any moment.

mod cluster;
mod coordinator;
pub(crate) mod job_bundle;
mod search;
pub(crate) mod task;
mod unit_size;
mod worker;

pub(crate) use cluster::POLL;
pub use cluster::{Cluster, ClusterOptions, Ended, Host};
pub use search::solve;
pub use worker::perform;
