//! The files that one run reads and writes, so that it writes over none of them.
//!
//! Two paths are one file if they lead to one place, or if the system says that they are: a hard
//! link, another letter case, or the file from which standard input is redirected.

use std::fs;
use std::path::{Path, PathBuf};

use crate::message::option;
use crate::text::shown;
use crate::{Error, Result};

/// The system gives up on a chain of links at about this length.
const MOST_LINKS: usize = 40;

#[derive(Clone, Debug, Default)]
pub(crate) struct UsedFiles(Vec<UsedFile>);

#[derive(Clone, Debug)]
struct UsedFile {
    place: PathBuf,
    /// What it is to the run, as it reads after "it is".
    role: String,
}

impl UsedFiles {
    /// Records the main input, where `-` is standard input, and the files that come with it.
    pub(crate) fn network(&mut self, path: &Path) {
        self.record(path, "the input");
        for companion in super::read::companions(path) {
            self.record(&companion, "a part of the input");
        }
    }

    /// Records a file that is read for the option of this name.
    pub(crate) fn input(&mut self, path: &Path, name: &str) {
        self.record(path, &format!("the file of {}", option(name)));
    }

    /// Records a file that is written for the option of this name, unless it is in use.
    pub(crate) fn output(&mut self, path: &Path, name: &str) -> Result<()> {
        self.check(path)?;
        self.input(path, name);
        Ok(())
    }

    /// Refuses to write to a file that is in use.
    pub(crate) fn check(&self, path: &Path) -> Result<()> {
        let place = place(path);
        match self.0.iter().find(|used| is_one_file(&used.place, &place)) {
            Some(UsedFile { role, .. }) => Err(Error::option(format!(
                "cannot write {}: it is {role}; choose another name",
                shown(path)
            ))),
            None => Ok(()),
        }
    }

    pub(crate) fn record(&mut self, path: &Path, role: &str) {
        let place = if path == Path::new("-") { "/dev/stdin".into() } else { place(path) };
        self.0.push(UsedFile { place, role: role.into() });
    }
}

/// Whether two paths name one file, which need not exist yet.
pub(crate) fn is_same_file(first: &Path, second: &Path) -> bool {
    is_one_file(&place(first), &place(second))
}

/// The absolute path with its links followed, also those to a file that does not exist yet.
fn place(path: &Path) -> PathBuf {
    let mut path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path = path.parent().unwrap_or(&path).join(target);
    }
    let in_folder = || Some(fs::canonicalize(path.parent()?).ok()?.join(path.file_name()?));
    fs::canonicalize(&path).ok().or_else(in_folder).unwrap_or(path)
}

fn is_one_file(first: &Path, second: &Path) -> bool {
    first == second || identity(first).is_some_and(|first| Some(first) == identity(second))
}

/// The device and the inode. Nothing is opened for them, since opening a pipe would wait.
#[cfg(unix)]
fn identity(path: &Path) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    fs::metadata(path).ok().filter(fs::Metadata::is_file).map(|file| (file.dev(), file.ino()))
}

#[cfg(not(unix))]
fn identity(_: &Path) -> Option<(u64, u64)> {
    None
}
