//! A run with the files that it reads, for a worker that shares no file system with the caller.

use std::ffi::OsString;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::Context;
use serde::{Deserialize, Serialize};

use super::super::cluster::POLL;
use super::run::{self, Summary};
use crate::Cancel;

/// The options of `solve` that read a file, and what stands before its name.
const READERS: [(&str, &str); 6] = [
    ("--demands", ""),
    ("--sites", ""),
    ("--vertex-costs", ""),
    ("--start", ""),
    ("--resume", ""),
    ("--coefficients", "@"),
];

/// The options of `solve` whose files would stay on the worker, or that ask for another cluster.
const LOCAL: [&str; 6] =
    ["--output", "--plot", "--trace", "--checkpoint", "--cluster", "--workers"];

#[derive(Deserialize, Serialize)]
pub(in crate::cli) struct Parcel {
    /// The arguments, with each file's path replaced by its place in the parcel.
    words: Vec<String>,
    files: Vec<Enclosed>,
}

#[derive(Deserialize, Serialize)]
struct Enclosed {
    path: String,
    place: String,
    content: Vec<u8>,
}

/// The first of these arguments that cannot be used on a cluster.
pub(super) fn local_option(words: &[String]) -> Option<&str> {
    let mut flags = words.iter().filter_map(|word| word.split('=').next());
    flags.find(|flag| LOCAL.contains(flag) || flag.starts_with("-o"))
}

impl Parcel {
    /// Packs the arguments of a `solve`, whose last is the network's file.
    pub(super) fn new(mut words: Vec<String>) -> anyhow::Result<Self> {
        let mut parcel = Self { words: Vec::new(), files: Vec::new() };
        let network = words.pop().unwrap_or_default();
        // Dask gives a task one thread.
        if !words.iter().any(|word| word.split('=').next() == Some("--threads")) {
            words.insert(2, "--threads=1".into());
        }
        let mut words = words.into_iter();
        while let Some(mut word) = words.next() {
            if READERS.iter().any(|(flag, _)| *flag == word) {
                word = format!("{word}={}", words.next().unwrap_or_default());
            }
            for (flag, mark) in READERS {
                if let Some(path) = word.strip_prefix(&format!("{flag}={mark}")) {
                    word = format!("{flag}={mark}{}", parcel.enclose(path, &flag[2..])?);
                }
            }
            parcel.words.push(word);
        }
        for nodes in crate::io::companions(Path::new(&network)) {
            parcel.enclose(&nodes.to_string_lossy(), "network")?;
        }
        let place = parcel.enclose(&network, "network")?;
        parcel.words.push(place);
        Ok(parcel)
    }

    fn enclose(&mut self, path: &str, folder: &str) -> anyhow::Result<String> {
        let content = fs::read(path).with_context(|| format!("cannot read {path}"))?;
        let name = Path::new(path).file_name().unwrap_or_default().to_string_lossy();
        let place = format!("{folder}/{name}");
        self.files.push(Enclosed { path: path.into(), place: place.clone(), content });
        Ok(place)
    }

    /// Unpacks the files into a scratch folder, and runs `program` there. The inner error is the
    /// run's own, and the outer one the machine's.
    pub(in crate::cli) fn solve(
        &self,
        program: &[OsString],
        cancel: &Cancel,
    ) -> anyhow::Result<Result<Summary, String>> {
        let folder = tempfile::tempdir()?;
        for file in &self.files {
            let path = folder.path().join(&file.place);
            path.parent().map(fs::create_dir_all).transpose()?;
            fs::write(path, &file.content)?;
        }
        // Files cannot fill up, as pipes would while the run is being waited for.
        let [out, notes]: [PathBuf; 2] = ["out", "notes"].map(|name| folder.path().join(name));
        let mut child = run::command(program, &self.words)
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
        Ok(Summary::of(&fs::read(out)?, &notes, status).map_err(|cause| cause.to_string()))
    }
}
