//! Standard output, standard error and the exit status.

use std::io::{self, BufWriter, ErrorKind, Write};

use anyhow::Context;
use serde::Serialize;

use crate::io::escape::write_json;

pub(super) const SOLVED: u8 = 0;
pub(super) const FAILED: u8 = 1;
pub(super) const BAD_INPUT: u8 = 2;
pub(super) const NO_SOLUTION: u8 = 3;

/// Writes a line to standard error, which may be closed.
pub(super) fn note(text: &str) {
    let _ = writeln!(io::stderr(), "{}", text.trim_end());
}

pub(super) fn print_json(value: &impl Serialize) -> anyhow::Result<()> {
    stream(|out| write_json(value, out))
}

pub(super) fn print(text: impl AsRef<[u8]>) -> anyhow::Result<()> {
    stream(|out| out.write_all(text.as_ref()))
}

/// Writes to standard output. A reader that has seen enough, such as `head`, is no failure.
pub(super) fn stream(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> anyhow::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome.context("cannot write to standard output"),
    }
}
