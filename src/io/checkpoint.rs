//! Checkpoint files.

use std::path::Path;

use super::whole_file::WholeFile;
use crate::text::readable;
use crate::{Checkpoint, Error, Result};

impl Checkpoint {
    /// Writes a checkpoint file. Whatever happens meanwhile, a crash included, the path holds
    /// either all of the old file or all of the new one.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let (path, bytes) = (path.as_ref(), self.to_bytes()?);
        let refuse = |cause| Error::Output { file: readable(&path.to_string_lossy()), cause };
        let file = WholeFile::new(path).map_err(refuse)?;
        file.write(|out| out.write_all(&bytes)).map_err(|error| refuse(error.to_string()))
    }

    /// Reads a checkpoint file of this release or an earlier one.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let bytes = std::fs::read(path).map_err(|error| error.to_string());
        bytes.and_then(|bytes| Self::decode(&bytes)).map_err(|cause| {
            Error::input(&path.to_string_lossy(), None, &Error::Checkpoint(cause).to_string())
        })
    }
}
