//! How a snapshot holds nodes and solutions as bytes.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Problem;
use crate::{Error, Result};

/// Turns the nodes and solutions of each part of a search into bytes, and back.
pub(crate) trait Codec<P: Problem>: Sync {
    fn pack_node(&self, part: usize, node: &P::Node) -> Result<Vec<u8>>;

    fn unpack_node(&self, part: usize, bytes: &[u8]) -> Result<P::Node>;

    fn pack_solution(&self, part: usize, solution: &P::Solution) -> Result<Vec<u8>>;

    fn unpack_solution(&self, part: usize, bytes: &[u8]) -> Result<P::Solution>;
}

/// The types' own serialised form.
pub(crate) struct Serialised;

impl<P: Problem> Codec<P> for Serialised {
    fn pack_node(&self, _: usize, node: &P::Node) -> Result<Vec<u8>> {
        pack(node)
    }

    fn unpack_node(&self, _: usize, bytes: &[u8]) -> Result<P::Node> {
        unpack(bytes)
    }

    fn pack_solution(&self, _: usize, solution: &P::Solution) -> Result<Vec<u8>> {
        pack(solution)
    }

    fn unpack_solution(&self, _: usize, bytes: &[u8]) -> Result<P::Solution> {
        unpack(bytes)
    }
}

pub(crate) fn pack(value: &impl Serialize) -> Result<Vec<u8>> {
    postcard::to_stdvec(value)
        .map_err(|cause| Error::Plugin(format!("a node or solution cannot be serialised: {cause}")))
}

pub(crate) fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    match postcard::take_from_bytes(bytes) {
        Ok((value, [])) => Ok(value),
        _ => Err(Error::Invalid("the saved search is of another problem".into())),
    }
}
