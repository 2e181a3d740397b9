//! A checkpoint as bytes: a signature, the format's version, the length and the checksum of the
//! content, and the content in the `postcard` encoding. Numbers in the head are little-endian.

use twox_hash::XxHash64;

use super::checkpoint::{Content, Ranking};
use super::{Checkpoint, version1};
use crate::engine::{pack, unpack};
use crate::{Error, Result};

const SIGNATURE: &[u8] = b"spanwright checkpoint\n";
pub(super) const VERSION: u32 = 2;
/// The same, with a [`Ranking`] after the content. Only a checkpoint that has one is written so.
const RANKED_VERSION: u32 = 3;

impl Checkpoint {
    /// The bytes of a checkpoint file.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let (version, content) = match &self.0.ranking {
            Some(ranking) => (RANKED_VERSION, pack(&(&self.0, ranking))?),
            None => (VERSION, pack(&self.0)?),
        };
        let (length, checksum) = (content.len() as u64, XxHash64::oneshot(0, &content));
        let head = [&version.to_le_bytes()[..], &length.to_le_bytes(), &checksum.to_le_bytes()];
        Ok([SIGNATURE, &head.concat(), &content].concat())
    }

    /// Reads what [`to_bytes`](Self::to_bytes) has given, in this release or an earlier one.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::decode(bytes).map_err(Error::Checkpoint)
    }

    /// The error is the cause.
    pub(crate) fn decode(bytes: &[u8]) -> Result<Self, String> {
        let cut_short = || "it is damaged: it is cut short".to_owned();
        let Some(rest) = bytes.strip_prefix(SIGNATURE) else {
            return Err(match bytes {
                [] => "it is empty".into(),
                _ if SIGNATURE.starts_with(bytes) => cut_short(),
                _ => "it is not a spanwright checkpoint".into(),
            });
        };
        let (&version, rest) = rest.split_first_chunk().ok_or_else(cut_short)?;
        let version = u32::from_le_bytes(version);
        if !(1..=RANKED_VERSION).contains(&version) {
            return Err(format!(
                "it has format version {version}, and this spanwright reads up to \
                 {RANKED_VERSION}; it is from a newer release, or damaged"
            ));
        }
        let (&length, rest) = rest.split_first_chunk().ok_or_else(cut_short)?;
        let (&checksum, content) = rest.split_first_chunk().ok_or_else(cut_short)?;
        let (length, found) = (u64::from_le_bytes(length), content.len() as u64);
        if found != length {
            return Err(format!("it is damaged: its content has {found} bytes, and not {length}"));
        }
        if XxHash64::oneshot(0, content) != u64::from_le_bytes(checksum) {
            return Err("it is damaged: its checksum does not match its content".into());
        }
        let content = match version {
            1 => version1::read(content),
            VERSION => unpack(content),
            _ => unpack::<(Content, Ranking)>(content)
                .map(|(own, ranking)| Content { ranking: Some(ranking), ..own }),
        };
        content
            .map(|own| Self(Box::new(own)))
            .map_err(|_| "it is damaged: its content makes no sense".into())
    }
}
