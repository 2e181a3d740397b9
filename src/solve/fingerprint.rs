//! What a checkpoint is of.

use std::hash::Hasher;

use serde::{Deserialize, Serialize};
use twox_hash::XxHash64;

use crate::Network;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Fingerprint {
    /// The format version by whose rules the other fields were made.
    pub(super) version: u32,
    pub(super) problem: String,
    pub(super) network: u64,
    pub(super) parameters: u64,
    /// The method, with a default resolved to its name. Version 1 has the options in words.
    pub(super) method: String,
}

impl Fingerprint {
    /// Why a checkpoint with this fingerprint is not of the wanted problem. The methods may differ.
    pub(super) fn difference(&self, wanted: &Self) -> Option<String> {
        Some(if self.problem != wanted.problem {
            format!("it is of the problem {}, not of {}", self.problem, wanted.problem)
        } else if self.network != wanted.network {
            "it is of another network, or of this one read with other weights or in another order"
                .into()
        } else if self.parameters != wanted.parameters {
            format!("it is of {} with other parameters or lazy rows", self.problem)
        } else {
            return None;
        })
    }
}

/// A digest of the ids, the edges and their order.
pub(super) fn network_digest(network: &Network) -> u64 {
    let ids = digest((0..network.vertex_count()).map(|vertex| network.id(vertex)));
    let kinds = network.has_places().then(|| digest(&network.kinds.all));
    digest([ids, digest(network.numbers())].into_iter().chain(kinds))
}

/// A hash of some values that is the same on every machine and in every release.
pub(crate) fn digest(values: impl IntoIterator<Item = impl Serialize>) -> u64 {
    let (mut hasher, mut bytes) = (XxHash64::with_seed(0), Vec::new());
    for value in values {
        bytes.clear();
        // Only a sequence of unknown length fails, and those come as the iterator.
        let _ = postcard::to_io(&value, &mut bytes);
        hasher.write(&bytes);
    }
    hasher.finish()
}
