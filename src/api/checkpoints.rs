//! The checkpoint that a request goes on from, and the one that it keeps.

use std::cell::RefCell;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::io::used_files::is_same_file;
use crate::io::whole_file::WholeFile;
use crate::message::option;
use crate::text::{Number, counted, shown};
use crate::{Checkpoint, Error, Hooks, Result};

/// Little work is lost in this time, and even a large checkpoint takes a small part of it.
const DEFAULT_INTERVAL: Duration = Duration::from_secs(30);

pub(super) struct CheckpointFiles {
    resume: Option<PathBuf>,
    checkpoint: Option<PathBuf>,
    interval: Duration,
    resumed: RefCell<Option<Checkpoint>>,
    /// Why the last checkpoint could not be written.
    failure: RefCell<Option<Error>>,
}

impl CheckpointFiles {
    /// Loads the checkpoint to resume from, and makes sure that saving will destroy nothing.
    pub(super) fn open(
        resume: Option<PathBuf>,
        checkpoint: Option<PathBuf>,
        interval: Option<Duration>,
    ) -> Result<Self> {
        if interval.is_some() && checkpoint.is_none() {
            let [interval, file] = ["checkpoint_interval", "checkpoint"].map(option);
            return Err(Error::option(format!("{interval} needs {file}")));
        }
        let both = resume.as_deref().zip(checkpoint.as_deref());
        let is_one_file = both.is_some_and(|(resume, own)| is_same_file(resume, own));
        let resumed = match &resume {
            Some(path) if is_one_file && path.try_exists().is_ok_and(|exists| !exists) => {
                log::warn!("{} does not exist yet, so the search starts afresh", shown(path));
                None
            }
            path => path.as_ref().map(Checkpoint::load).transpose()?,
        };
        if let Some(path) = &checkpoint {
            let refuse = |cause| Error::option(format!("cannot write {}: {cause}", shown(path)));
            WholeFile::new(path).map_err(refuse)?;
            if !is_one_file && fs::metadata(path).is_ok_and(|old| old.len() > 0) {
                may_replace(path, resumed.as_ref()).map_err(refuse)?;
            }
        }
        let interval = interval.unwrap_or(DEFAULT_INTERVAL);
        Ok(Self { resume, checkpoint, interval, resumed: resumed.into(), failure: None.into() })
    }

    /// A line on the search that is resumed.
    pub(super) fn summary(&self) -> Option<String> {
        let resumed = self.resumed.borrow();
        let checkpoint = resumed.as_ref()?;
        let value = |value: Option<f64>| value.map_or("none".into(), |own| Number(own).to_string());
        Some(format!(
            "resuming after {:.1} s and {}: best {}, bound {}, {} open",
            checkpoint.seconds(),
            counted(checkpoint.nodes(), "node", "nodes"),
            value(checkpoint.objective()),
            value(checkpoint.bound()),
            checkpoint.open_nodes(),
        ))
    }

    pub(super) fn hooks<S>(&self) -> Hooks<'_, S> {
        let mut hooks = Hooks::new();
        hooks.resume = self.resumed.take();
        let Some(path) = &self.checkpoint else { return hooks };
        // A full disk must not end a long search: the next checkpoint may find room.
        hooks.on_checkpoint(self.interval, move |checkpoint| {
            let failure = checkpoint.save(path).err();
            if let (Some(error), None) = (&failure, &*self.failure.borrow()) {
                log::warn!("{error}; the search goes on");
            }
            self.failure.replace(failure);
        })
    }

    /// Names the file in an error that is about the checkpoint.
    pub(super) fn explain(&self, error: Error) -> Error {
        match (&error, &self.resume) {
            (Error::Checkpoint(_), Some(path)) => {
                Error::input(&shown(path), None, &error.to_string())
            }
            _ => error,
        }
    }

    /// Why the last checkpoint was not written.
    pub(super) fn failure(self) -> Option<String> {
        self.failure.into_inner().map(|error| error.to_string())
    }
}

/// A file may give way only to a checkpoint of the same search that is no earlier.
fn may_replace(path: &Path, resumed: Option<&Checkpoint>) -> Result<(), String> {
    match Checkpoint::load(path) {
        Ok(old) if resumed.is_some_and(|resumed| resumed.supersedes(&old)) => Ok(()),
        Ok(_) => Err(format!(
            "it holds another checkpoint; {} from it, remove it or choose another name",
            option("resume")
        )),
        Err(_) => Err("it exists and is no checkpoint; remove it or choose another name".into()),
    }
}
