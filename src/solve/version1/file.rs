//! The content of a file, around its stage.

use serde::Deserialize;

use super::super::fingerprint::Fingerprint;
use super::super::{Start, checkpoint};
use crate::Result;
use crate::engine::{OpenNode, PackedPart, Snapshot, Standing, unpack};

#[derive(Deserialize)]
struct Content {
    subject: Subject,
    best: Option<(Start, f64)>,
    bound: Option<f64>,
    is_finished: bool,
    method: String,
    seconds: f64,
    nodes: u64,
    /// The center's critical clients, packed.
    memo: Option<Vec<u8>>,
    stage: Option<Stage>,
    /// The id of a unit of work, and whether it is a share.
    unit: Option<(u64, bool)>,
}

#[derive(Deserialize)]
struct Subject {
    problem: String,
    network: u64,
    parameters: u64,
    method: String,
}

#[derive(Deserialize)]
struct Stage {
    name: String,
    context: Vec<u8>,
    is_objective: bool,
    search: Option<Search>,
}

#[derive(Deserialize)]
struct Search {
    offset: f64,
    parts: Vec<Part>,
    nodes: Vec<Node>,
    bounded: u64,
}

#[derive(Deserialize)]
struct Part {
    granularity: Option<f64>,
    value: Option<f64>,
    solution: Option<Vec<u8>>,
}

#[derive(Deserialize)]
struct Node {
    node: Vec<u8>,
    part: usize,
    bound: f64,
    estimate: f64,
    depth: u32,
}

/// The stage's context, nodes and solutions stay as they are, and the fingerprint says so.
pub(in super::super) fn read(bytes: &[u8]) -> Result<checkpoint::Content> {
    let old: Content = unpack(bytes)?;
    let Subject { problem, network, parameters, method } = old.subject;
    Ok(checkpoint::Content {
        ranking: None,
        fingerprint: Fingerprint { version: 1, problem, network, parameters, method },
        best: old.best,
        bound: old.bound,
        is_finished: old.is_finished,
        method: old.method,
        seconds: old.seconds,
        nodes: old.nodes,
        critical_clients: old.memo.as_deref().map(unpack).transpose()?.unwrap_or_default(),
        stage: old.stage.map(|stage| checkpoint::Stage {
            method: stage.name,
            premise: stage.context,
            is_objective: stage.is_objective,
            search: stage.search.map(snapshot),
        }),
        unit: old.unit.map(|(id, is_share)| checkpoint::Unit { id, is_share }),
    })
}

fn snapshot(Search { offset, parts, nodes, bounded }: Search) -> Snapshot {
    let parts = parts.into_iter().map(|Part { granularity, value, solution }| PackedPart {
        granularity,
        value: value.unwrap_or(f64::INFINITY),
        solution,
    });
    let nodes = nodes.into_iter().map(|Node { node, part, bound, estimate, depth }| {
        OpenNode::new(node, part, Standing { bound, estimate, depth })
    });
    Snapshot { offset, parts: parts.collect(), nodes: nodes.collect(), bounded }
}
