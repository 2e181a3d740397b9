//! The options that carry work from one run to the next.

use std::cell::RefCell;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;

use super::note;
use super::search::seconds;
use crate::io::answer::{Number, counted, readable};
use crate::io::write::WholeFile;
use crate::{Checkpoint, Error, Hooks, Network, Result, Start};

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Checkpoints")]
pub(super) struct KeepingOptions {
    /// Start from the solution of a result
    #[arg(long, value_name = "RESULT.json")]
    start: Option<PathBuf>,
    /// Save the search at intervals, and when it ends for any reason
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// The time between two checkpoints [default: 30]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, requires = "checkpoint")]
    checkpoint_interval: Option<Duration>,
    /// Go on from a checkpoint. If --checkpoint names the same file, it need not exist yet
    #[arg(long, value_name = "FILE")]
    resume: Option<PathBuf>,
}

/// Little work is lost in this time, and even a large checkpoint takes a small part of it.
const DEFAULT_INTERVAL: Duration = Duration::from_secs(30);

/// The options, once their files are known to be usable.
pub(super) struct Keeping {
    options: KeepingOptions,
    resumed: RefCell<Option<Checkpoint>>,
    /// Why the last checkpoint could not be written.
    failure: RefCell<Option<Error>>,
}

impl KeepingOptions {
    /// Loads the checkpoint to resume from, and makes sure that saving will destroy nothing.
    pub(super) fn open(self, source: &Path, quiet: bool) -> Result<Keeping> {
        let place = |path: &PathBuf| fs::canonicalize(path).unwrap_or_else(|_| path.clone());
        let is_one_file = self.checkpoint.as_ref().map(place) == self.resume.as_ref().map(place);
        let resumed = match &self.resume {
            Some(path) if is_one_file && path.try_exists().is_ok_and(|exists| !exists) => {
                log::warn!("{} does not exist yet, so the search starts afresh", shown(path));
                None
            }
            path => path.as_ref().map(Checkpoint::load).transpose()?,
        };
        if let Some(path) = &self.checkpoint {
            let refuse =
                |cause: String| Error::Invalid(format!("cannot write {}: {cause}", shown(path)));
            WholeFile::new(path, source).map_err(refuse)?;
            if !is_one_file && fs::metadata(path).is_ok_and(|old| old.len() > 0) {
                may_replace(path, resumed.as_ref()).map_err(|cause| refuse(cause.into()))?;
            }
        }
        if let Some(checkpoint) = resumed.as_ref().filter(|_| !quiet) {
            note(&summary(checkpoint));
        }
        Ok(Keeping { options: self, resumed: resumed.into(), failure: None.into() })
    }
}

impl Keeping {
    pub(super) fn hooks<S>(&self, network: &Network) -> Result<Hooks<'_, S>> {
        let mut hooks = Hooks::new();
        if let Some(path) = &self.options.start {
            hooks = hooks.start(Start::load(path, network)?);
        }
        if let Some(checkpoint) = self.resumed.take() {
            hooks = hooks.resume(checkpoint);
        }
        if let Some(path) = &self.options.checkpoint {
            let interval = self.options.checkpoint_interval.unwrap_or(DEFAULT_INTERVAL);
            // A full disk must not end a long search: the next checkpoint may find room.
            hooks = hooks.on_checkpoint(interval, move |checkpoint| {
                let failure = checkpoint.save(path).err();
                if let (Some(error), None) = (&failure, &*self.failure.borrow()) {
                    log::warn!("{error}; the search goes on");
                }
                self.failure.replace(failure);
            });
        }
        Ok(hooks)
    }

    /// Names the file in an error that is about the checkpoint.
    pub(super) fn explain(&self, error: Error) -> Error {
        match (&error, &self.options.resume) {
            (Error::Checkpoint(_), Some(path)) => {
                Error::input(&shown(path), None, &error.to_string())
            }
            _ => error,
        }
    }

    /// Fails if the last checkpoint was not written.
    pub(super) fn close(self) -> Result<()> {
        self.failure.into_inner().map_or(Ok(()), Err)
    }
}

/// A file may give way only to a checkpoint of the same search that is no earlier.
fn may_replace(path: &Path, resumed: Option<&Checkpoint>) -> Result<(), &'static str> {
    match Checkpoint::load(path) {
        Ok(old) if resumed.is_some_and(|resumed| resumed.supersedes(&old)) => Ok(()),
        Ok(_) => {
            Err("it holds another checkpoint; --resume from it, remove it or choose another name")
        }
        Err(_) => Err("it exists and is no checkpoint; remove it or choose another name"),
    }
}

fn summary(checkpoint: &Checkpoint) -> String {
    let shown = |value: Option<f64>| value.map_or("none".into(), |value| Number(value).to_string());
    format!(
        "resuming after {:.1} s and {}: best {}, bound {}, {} open",
        checkpoint.seconds(),
        counted(checkpoint.nodes() as usize, "node", "nodes"),
        shown(checkpoint.objective()),
        shown(checkpoint.bound()),
        checkpoint.open_nodes(),
    )
}

fn shown(path: &Path) -> String {
    readable(&path.to_string_lossy())
}
