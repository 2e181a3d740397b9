//! A file that is written whole or not at all: beside its place first, and then renamed into it.

use std::fs;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

pub(crate) struct WholeFile {
    /// With links followed, since renaming would replace a link and not what it points to.
    path: PathBuf,
}

impl WholeFile {
    /// Tries all that writing will need, and leaves nothing behind. The error is the cause.
    pub(crate) fn new(path: &Path) -> Result<Self, String> {
        let names_folder = path.to_string_lossy().ends_with(std::path::is_separator);
        let file = Self { path: fs::canonicalize(path).unwrap_or_else(|_| path.into()) };
        if names_folder || path.is_dir() {
            return Err("it is a folder; name a file in it".into());
        }
        match fs::metadata(&file.path) {
            Ok(old) if !old.is_file() => return Err("it is not a regular file".into()),
            Ok(old) if old.permissions().readonly() => return Err("it is read-only".into()),
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error.to_string()),
            _ => {}
        }
        match file.draft() {
            Ok(_) => Ok(file),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                Err("there is no such folder; make it first".into())
            }
            Err(error) => Err(format!("its folder takes no new file: {}", error.kind())),
        }
    }

    pub(crate) fn write(
        &self,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let draft = self.draft()?;
        let mut out = BufWriter::new(draft.as_file());
        content(&mut out)?;
        out.into_inner()?.sync_all()?;
        if let Ok(old) = fs::metadata(&self.path) {
            // Some file systems have no permissions to keep.
            let _ = draft.as_file().set_permissions(old.permissions());
        }
        draft.persist(&self.path)?;
        // This makes the new name outlast a power cut, where the system lets a folder be opened.
        let _ =
            fs::File::open(Path::new(".").join(self.folder())).and_then(|folder| folder.sync_all());
        Ok(())
    }

    fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new("."))
    }

    /// A new file beside the path, with a new file's usual permissions. Dropping it removes it.
    fn draft(&self) -> io::Result<NamedTempFile> {
        tempfile::Builder::new()
            .prefix(".spanwright-")
            .make_in(self.folder(), |path| fs::File::create_new(path))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_that_fails_midway_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("tree.csv");
        fs::write(&path, "old").unwrap();
        let outcome = WholeFile::new(&path).unwrap().write(|out| {
            out.write_all(&[b'x'; 100_000])?;
            Err(ErrorKind::StorageFull.into())
        });
        assert!(outcome.is_err());
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
