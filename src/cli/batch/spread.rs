//! The two ways to get through a batch's runs: in processes here, or on a cluster.

use std::collections::HashMap;
use std::ffi::OsString;

use anyhow::bail;

use super::job::Job;
use super::journal::Row;
use crate::Cancel;
use crate::distributed::job_bundle::JobBundle;
use crate::distributed::task::{Task, decode, encode};
use crate::distributed::{Cluster, POLL};

const INTERRUPTED: &str = "a run was interrupted; start the batch again to go on";

/// Runs `jobs` at a time, and hands each row to `record`.
pub(super) fn here(
    runs: &[&Job],
    jobs: u16,
    program: &[OsString],
    mut record: impl FnMut(Row) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let (queue, waiting) = crossbeam::channel::unbounded();
    runs.iter().for_each(|run| _ = queue.send(run));
    std::thread::scope(|scope| {
        let (done, rows) = crossbeam::channel::unbounded();
        for _ in 0..jobs {
            let (done, waiting) = (done.clone(), &waiting);
            scope.spawn(move || {
                waiting
                    .try_iter()
                    .try_for_each(|run| done.send(Row::new(run, run.solve(program))).ok())
            });
        }
        drop(done);
        rows.into_iter().try_for_each(|row| record(row.ok_or(anyhow::anyhow!(INTERRUPTED))?))
    })
}

/// Keeps each slot of the cluster busy with a run. One that the cluster loses for good gets no row,
/// since that says nothing of its setting.
pub(super) fn on_cluster(
    runs: &[&Job],
    cluster: &mut dyn Cluster,
    cancel: &Cancel,
    mut record: impl FnMut(Row) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let (mut waiting, mut out, mut lost) = ((0..).zip(runs), HashMap::new(), None);
    let mut left = runs.len();
    while left > 0 {
        if cancel.is_cancelled() {
            bail!(INTERRUPTED);
        }
        if out.len() < cluster.slots()?
            && let Some((ticket, run)) = waiting.next()
        {
            match JobBundle::new(run.request(true)?) {
                Ok(bundle) => {
                    cluster.submit(ticket, &[], &encode(&Task::Job(bundle))?)?;
                    out.insert(ticket, run);
                }
                Err(cause) => {
                    Row::new(run, Err(cause.to_string())).map(&mut record).transpose()?;
                    left -= 1;
                }
            }
        } else if let Some((ticket, result)) = cluster.collect(POLL)?
            && let Some(run) = out.remove(&ticket)
        {
            let row = |message: Vec<u8>| {
                let outcome = decode(&message).map_err(|cause| cause.to_string())?;
                Row::new(run, outcome).ok_or("a signal".into())
            };
            match result.and_then(row) {
                Ok(row) => record(row)?,
                Err(cause) => lost = Some(cause),
            }
            left -= 1;
        }
    }
    match lost {
        Some(cause) => bail!("the cluster lost a run ({cause}); start the batch again to go on"),
        None => Ok(()),
    }
}
