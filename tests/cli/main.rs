//! The command line, run as users run it.

#![cfg(feature = "cli")]

mod checked_build;
mod checkpoints;
mod constraints;
mod errors;
mod experiments;
mod export;
mod files;
mod generate;
mod help;
mod inspect;
mod instances;
mod overwrites;
mod papers;
mod pictures;
mod reading;
mod release;
mod results;
#[cfg(unix)]
mod signals;
mod verify;

use std::io::Write;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Run {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out)
            .unwrap_or_else(|_| panic!("no JSON: {}{}", self.out, self.err))
    }
}

/// `spanwright` in `instances/`, with these words as its arguments.
fn command(words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_spanwright"));
    command
        .args(words.split_whitespace())
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/instances"));
    command
        .env_remove("RUST_LOG")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

fn start(words: &str) -> Child {
    command(words).spawn().unwrap()
}

fn finish(child: Child) -> Run {
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), out, err }
}

fn run_on(words: &str, input: &str) -> Run {
    let mut child = start(words);
    // A refused command line ends the process before it reads.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    finish(child)
}

fn run(words: &str) -> Run {
    run_on(words, "")
}

/// A scratch folder for files that a run reads or writes.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    fn path(&self, name: &str) -> std::path::PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn start(&self, words: &str) -> Child {
        command(words).current_dir(&self.0).spawn().unwrap()
    }

    fn run(&self, words: &str) -> Run {
        finish(self.start(words))
    }
}

/// A search that only a limit will end.
const ENDLESS: &str = "solve degree-sum sparse-400.txt --method lagrangian --json";
