//! What passes between the coordinator and a worker.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::job_bundle::JobBundle;
use crate::graph::{Links, VertexKinds};
use crate::{Error, Result};

const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Deserialize, Serialize)]
pub(crate) enum Task {
    Unit(Unit),
    Job(JobBundle),
}

/// The request as the caller has read it, which all units of a search have in common.
#[derive(Deserialize, Serialize)]
pub(super) struct SharedRequest {
    /// Its JSON, with the side data in it and no file named.
    pub(super) request: String,
    pub(super) ids: Vec<String>,
    pub(super) links: Links,
    pub(super) edge_values: BTreeMap<String, Vec<f64>>,
    pub(super) kinds: VertexKinds,
}

/// Some open nodes, and the limits on their search.
#[derive(Deserialize, Serialize)]
pub(crate) struct Unit {
    pub(super) checkpoint: Vec<u8>,
    pub(super) budget: Duration,
    pub(super) time_limit: Option<Duration>,
    pub(super) node_limit: Option<u64>,
    pub(super) threads: usize,
    pub(super) seed: u64,
}

#[derive(Deserialize, Serialize)]
pub(super) struct UnitResult {
    pub(super) checkpoint: Vec<u8>,
    pub(super) time: Duration,
    pub(super) is_out_of_memory: bool,
    /// Whether the method has ended short of a proof, with no limit reached.
    pub(super) has_given_up: bool,
    pub(super) notes: Vec<String>,
}

/// A message is the sender's version, and then its content or why there is none.
pub(crate) fn encode(content: &impl Serialize) -> Result<Vec<u8>> {
    postcard::to_stdvec(&(VERSION, Ok::<_, String>(content))).map_err(damaged)
}

pub(super) fn encode_failure(cause: &Error) -> Vec<u8> {
    postcard::to_stdvec(&(VERSION, Err::<(), _>(cause.to_string()))).unwrap_or_default()
}

pub(crate) fn decode<T: DeserializeOwned>(message: &[u8]) -> Result<T> {
    let (version, rest): (&str, _) = postcard::take_from_bytes(message).map_err(damaged)?;
    if version != VERSION {
        return Err(Error::Cluster(format!(
            "the cluster mixes Spanwright {version} and {VERSION}; install one release on all"
        )));
    }
    postcard::from_bytes::<Result<T, String>>(rest).map_err(damaged)?.map_err(Error::Cluster)
}

fn damaged(cause: postcard::Error) -> Error {
    Error::Cluster(format!("a message is damaged, or of another build: {cause}"))
}
