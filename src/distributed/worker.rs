//! What a worker does with a task.

use std::ffi::OsString;
use std::time::{Duration, Instant};

use super::task::{SharedRequest, Task, Unit, UnitResult, decode, encode, encode_failure};
use crate::api::Request;
use crate::graph::Appearance;
use crate::{Cancel, Checkpoint, Error, Hooks, Network, Result, Settings, Stop};

/// Does a task. `program` starts the command in a new process.
pub fn perform(common: &[u8], task: &[u8], program: &[OsString], cancel: &Cancel) -> Vec<u8> {
    let result = decode(task).and_then(|task| match task {
        Task::Unit(unit) => encode(&search(unit, common, cancel)?),
        Task::Job(bundle) => encode(
            &bundle.solve(program, cancel).map_err(|cause| Error::Cluster(cause.to_string()))?,
        ),
    });
    result.unwrap_or_else(|cause| encode_failure(&cause))
}

fn search(unit: Unit, common: &[u8], cancel: &Cancel) -> Result<UnitResult> {
    let started = Instant::now();
    let SharedRequest { request, ids, links, edge_values, kinds } = decode(common)?;
    let mut network = Network::assemble(ids, links, Appearance::default());
    (network.edge_values, network.kinds) = (edge_values, kinds);
    let request = Request::from_json(&request, network.into())?;
    let settings = Settings {
        time_limit: unit.time_limit,
        node_limit: unit.node_limit,
        threads: Some(unit.threads),
        seed: unit.seed,
        cancel: cancel.clone(),
        ..request.settings
    };
    let prepared = request.prepare()?;
    let mut last = None;
    let hooks = Hooks::new()
        .resume(Checkpoint::from_bytes(&unit.checkpoint)?)
        .budget(unit.budget)
        .on_checkpoint(Duration::MAX, |checkpoint| last = Some(checkpoint.clone()));
    let report = prepared.spec.0.solve(&prepared.input.network, &settings, hooks)?;
    let last = last.ok_or_else(|| Error::Internal("the run left no checkpoint".into()))?;
    Ok(UnitResult {
        checkpoint: last.to_bytes()?,
        time: started.elapsed(),
        is_out_of_memory: report.stopped_by == Some(Stop::Memory),
        has_given_up: report.stopped_by.is_none() && !last.is_finished(),
        notes: report.notes,
    })
}
