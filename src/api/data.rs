//! Where a request's network comes from.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::keywords::{reading_from_json, reading_keywords};
use crate::io::held::Source;
use crate::io::{self, Input, ReadOptions};
use crate::message::option;
use crate::{Error, Network, Result};

/// A file that is yet to be read, or a [`Network`].
#[derive(Clone)]
pub struct Data(Origin);

#[derive(Clone)]
enum Origin {
    File(PathBuf),
    Network(Box<Network>),
    Held(Arc<Source>),
}

impl Data {
    /// A file in any of the [formats](io::Format), or standard input if the path is `-`.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self(Origin::File(path.into()))
    }

    /// For the Python package: reads with the options among these JSON keywords, and keeps the
    /// parallel edges.
    #[doc(hidden)]
    pub fn read_by_keywords(self, json: &str) -> Result<Input> {
        self.read(&ReadOptions { keep_parallel_edges: true, ..reading_from_json(json)? })
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        match &self.0 {
            Origin::File(path) => Some(path),
            Origin::Held(source) => source.path().map(PathBuf::as_path),
            Origin::Network(_) => None,
        }
    }

    pub(super) fn is_read(&self) -> bool {
        matches!(self.0, Origin::Network(_))
    }

    pub(crate) fn read(self, options: &ReadOptions) -> Result<Input> {
        if let Some(conflict) = options.conflict() {
            return Err(Error::Option(conflict));
        }
        match self.0 {
            Origin::File(path) => io::read_with(path, options),
            Origin::Held(source) => source.read(options),
            Origin::Network(network) => {
                if let Some(name) = reading_keywords(options).keys().next() {
                    let name = option(name);
                    return Err(Error::option(format!(
                        "{name} is for a file, not for a built network"
                    )));
                }
                let mut input = Input::of(*network);
                input.name = "the network".into();
                input.weights = "weights as given".into();
                Ok(input)
            }
        }
    }
}

impl From<Network> for Data {
    fn from(network: Network) -> Self {
        Self(Origin::Network(Box::new(network)))
    }
}

#[doc(hidden)]
impl From<Arc<Source>> for Data {
    fn from(source: Arc<Source>) -> Self {
        Self(Origin::Held(source))
    }
}

impl std::fmt::Debug for Data {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Data").field("path", &self.path()).finish_non_exhaustive()
    }
}
