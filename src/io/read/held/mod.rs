//! Networks that an embedding program holds: a file that is loaded once, or its own data.
//!
//! Problems differ in what they need of a network, so each solve applies the shared rules afresh.

mod keys;
mod listing;

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::OnceLock;

pub use keys::KeyColumns;
pub use listing::{Column, Joins, Listing};
use serde::{Deserialize, Serialize};

use super::fault::Fault;
use super::{Input, ReadOptions, read_named, source};
use crate::{Error, Result};

/// The first byte of a packed source. Users keep pickles, so a new layout needs a new number.
const PACKING: u8 = 1;

/// Where a network comes from.
pub struct Source(Origin);

enum Origin {
    File { path: PathBuf, content: OnceLock<Vec<u8>> },
    Listing(Listing),
}

/// A [`Source`] on its way to another process. `L` is a listing, or a reference to one.
#[derive(Serialize, Deserialize)]
enum Packed<'a, L> {
    File(OsString, Option<&'a [u8]>),
    Listing(L),
}

impl Source {
    /// A file, which is loaded when it is first read.
    pub fn file(path: PathBuf) -> Self {
        Self(Origin::File { path, content: OnceLock::new() })
    }

    /// The content of a file that does not exist.
    pub fn text(name: PathBuf, content: String) -> Self {
        Self(Origin::File { path: name, content: content.into_bytes().into() })
    }

    /// A program's own data.
    pub fn listing(listing: Listing) -> Self {
        Self(Origin::Listing(listing))
    }

    /// A listing without a vertex attribute that the program has used itself, so that the reader
    /// does not name it as unused.
    pub fn without_attribute(&self, name: &str) -> Option<Self> {
        let Origin::Listing(listing) = &self.0 else { return None };
        let mut listing = listing.clone();
        listing.vertex_data.retain(|column| column.name != name);
        Some(Self::listing(listing))
    }

    /// The source with its file's content, if that is loaded.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let packed = match &self.0 {
            Origin::File { path, content } => {
                Packed::File(path.into(), content.get().map(Vec::as_slice))
            }
            Origin::Listing(listing) => Packed::Listing(listing),
        };
        postcard::to_stdvec(&(PACKING, packed)).map_err(|cause| Error::Internal(cause.to_string()))
    }

    /// Opens what [`Source::to_bytes`] gave.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let Some(bytes) = bytes.strip_prefix(&[PACKING]) else {
            return Err(Error::Invalid("the stored network needs a newer Spanwright".into()));
        };
        let damaged = |cause| Error::Invalid(format!("the stored network is damaged: {cause}"));
        Ok(Self(match postcard::from_bytes(bytes).map_err(damaged)? {
            Packed::File(path, content) => Origin::File {
                path: path.into(),
                content: content.map_or_else(OnceLock::new, |bytes| bytes.to_vec().into()),
            },
            Packed::Listing(listing) => Origin::Listing(listing),
        }))
    }

    pub(crate) fn path(&self) -> Option<&PathBuf> {
        match &self.0 {
            Origin::File { path, .. } => Some(path),
            Origin::Listing(_) => None,
        }
    }

    pub(crate) fn read(&self, options: &ReadOptions) -> Result<Input> {
        match &self.0 {
            Origin::File { path, content } => {
                let name = source::name(path);
                let bytes = match content.get() {
                    Some(bytes) => bytes,
                    None => {
                        let bytes = source::load(path).map_err(|fault| fault.in_file(&name))?;
                        content.get_or_init(|| bytes)
                    }
                };
                read_named(&name, Some(path), bytes, options)
            }
            Origin::Listing(listing) => {
                options.validate()?;
                listing.read(options).map_err(|fault| {
                    Fault::new(fault.cause.replace("the file", "it")).in_file(&listing.name)
                })
            }
        }
    }
}
