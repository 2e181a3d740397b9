//! A request with the files that it reads, for a worker that shares no file system with the caller.
//!
//! The worker solves it in a process of its own, so that each run of a batch starts with fresh
//! memory and its failure costs one row.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};

use serde::{Deserialize, Serialize};

use super::cluster::POLL;
use crate::api::Request;
use crate::{Cancel, Error, Result};

/// The subcommand that solves a request's JSON on a network's file, and prints the result.
pub(crate) const SUBCOMMAND: &str = "perform";

#[derive(Deserialize, Serialize)]
pub(crate) struct JobBundle {
    /// The request's JSON, with each file's path replaced by its place in the bundle.
    request: String,
    /// The place of the network's file.
    network: String,
    files: Vec<Enclosed>,
}

#[derive(Deserialize, Serialize)]
struct Enclosed {
    path: String,
    place: String,
    content: Vec<u8>,
}

/// What a batch keeps of a JSON result.
#[derive(Deserialize, Serialize)]
pub(crate) struct Summary {
    pub(crate) status: String,
    pub(crate) stopped_by: Option<String>,
    pub(crate) objective: Option<f64>,
    pub(crate) bound: Option<f64>,
    pub(crate) gap: Option<f64>,
    pub(crate) stats: Cost,
}

#[derive(Deserialize, Serialize)]
pub(crate) struct Cost {
    pub(crate) seconds: f64,
    pub(crate) nodes: u64,
}

impl JobBundle {
    /// The request must write no file, since that would stay on the worker.
    pub(crate) fn new(mut request: Request) -> Result<Self> {
        let no_file = || Error::Internal("a job needs a network's file".into());
        let path = request.data.path().ok_or_else(no_file)?.to_owned();
        let mut files = Vec::new();
        let network = enclose(&path, "network", &mut files)?;
        for companion in crate::io::companions(&path) {
            enclose(&companion, "network", &mut files)?;
        }
        for (name, path) in request.side_files() {
            *path = enclose(path, name, &mut files)?.into();
        }
        // Dask gives a task one thread.
        request.settings.threads.get_or_insert(1);
        Ok(Self { request: request.to_json(), network, files })
    }

    /// Unpacks the files into a scratch folder, and runs `program` there. The inner error is the
    /// run's own, and the outer one the machine's.
    pub(super) fn solve(
        &self,
        program: &[OsString],
        cancel: &Cancel,
    ) -> io::Result<Result<Summary, String>> {
        let folder = tempfile::tempdir()?;
        for file in &self.files {
            let path = folder.path().join(&file.place);
            path.parent().map(fs::create_dir_all).transpose()?;
            fs::write(path, &file.content)?;
        }
        // Files cannot fill up, as pipes would while the run is being waited for.
        let [request, out, notes]: [PathBuf; 3] =
            ["request.json", "out", "notes"].map(|name| folder.path().join(name));
        fs::write(&request, &self.request)?;
        let mut child = command(program)
            .arg(SUBCOMMAND)
            .arg(request)
            .arg(&self.network)
            .current_dir(&folder)
            .stdout(File::create(&out)?)
            .stderr(File::create(&notes)?)
            .spawn()?;
        let status = loop {
            if cancel.is_cancelled() {
                child.kill()?;
            }
            match child.try_wait()? {
                Some(status) => break status,
                None => std::thread::sleep(POLL),
            }
        };
        let notes = String::from_utf8_lossy(&fs::read(notes)?).into_owned();
        let notes =
            self.files.iter().fold(notes, |notes, file| notes.replace(&file.place, &file.path));
        Ok(Summary::of(&fs::read(out)?, &notes, status))
    }
}

/// Adds a file to a folder of the bundle, and returns its place there.
fn enclose(path: &Path, folder: &str, files: &mut Vec<Enclosed>) -> Result<String> {
    let given = path.to_string_lossy();
    let content = fs::read(path).map_err(|cause| Error::input(&given, None, &cause.to_string()))?;
    let place = format!("{folder}/{}", path.file_name().unwrap_or_default().to_string_lossy());
    files.push(Enclosed { path: given.into(), place: place.clone(), content });
    Ok(place)
}

impl Summary {
    /// Reads what a run has printed. The error is why it printed no result.
    pub(crate) fn of(out: &[u8], notes: &str, status: ExitStatus) -> Result<Self, String> {
        serde_json::from_slice(out).map_err(|_| match notes.trim().trim_start_matches("error: ") {
            "" => format!("it ended with {status}"),
            cause => cause.into(),
        })
    }
}

/// `program` is the words that start Spanwright.
pub(crate) fn command(program: &[OsString]) -> Command {
    let mut command = Command::new(&program[0]);
    command.args(&program[1..]).stdin(Stdio::null());
    command
}
