//! Short ways to read a text and to state what came of it.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use spanwright::io::{Format, Input, ReadOptions, read_bytes};
use spanwright::{Error, Network, Result};

pub(crate) fn options(set: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    set(&mut options);
    options
}

pub(crate) fn attempt(file: impl AsRef<[u8]>, set: impl FnOnce(&mut ReadOptions)) -> Result<Input> {
    read_bytes("sample", file.as_ref(), &options(set))
}

#[track_caller]
pub(crate) fn read_with(file: impl AsRef<[u8]>, set: impl FnOnce(&mut ReadOptions)) -> Input {
    match attempt(file, set) {
        Ok(input) => input,
        Err(error) => panic!("{error}"),
    }
}

#[track_caller]
pub(crate) fn read(file: impl AsRef<[u8]>) -> Input {
    read_with(file, |_| {})
}

#[track_caller]
pub(crate) fn read_as(file: impl AsRef<[u8]>, format: Format) -> Input {
    read_with(file, |options| options.format = Some(format))
}

/// Reads with the ends of the edges in these columns.
#[track_caller]
pub(crate) fn read_by(file: impl AsRef<[u8]>, columns: [&str; 2]) -> Input {
    read_with(file, |options| options.columns = Some(columns.map(String::from)))
}

pub(crate) fn ids(network: &Network) -> Vec<&str> {
    (0..network.vertex_count()).filter_map(|vertex| network.id(vertex)).collect()
}

/// The edges as `a-b:weight`, in sorted order.
pub(crate) fn edges(input: &Input) -> String {
    let ids = ids(&input.network);
    let mut edges: Vec<_> = (input.network.edges())
        .map(|edge| {
            let (u, v) = (ids[edge.u], ids[edge.v]);
            format!("{}-{}:{}", u.min(v), u.max(v), edge.weight)
        })
        .collect();
    edges.sort();
    edges.join(" ")
}

#[track_caller]
pub(crate) fn assert_says(input: &Input, words: &str) {
    assert!(input.summary().contains(words), "{words:?} is not in: {}", input.summary());
}

/// Checks that an error names the line, or no line, and has these words in its cause.
#[track_caller]
pub(crate) fn assert_fault<T>(outcome: Result<T>, at: impl Into<Option<usize>>, words: &str) {
    match outcome {
        Err(Error::Input { line, cause, .. }) => {
            assert!(cause.contains(words), "{words:?} is not in: {cause}");
            assert_eq!(line, at.into(), "{cause}");
        }
        Err(other) => panic!("not an error of input: {other}"),
        Ok(_) => panic!("accepted, though it should say {words:?}"),
    }
}

#[track_caller]
pub(crate) fn assert_refused(file: impl AsRef<[u8]>, at: impl Into<Option<usize>>, words: &str) {
    assert_fault(attempt(file, |_| {}), at, words);
}

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn sample_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/read/samples")
}

/// One of the samples. Each holds the same triangle, with sides of 3, 4 and 5.
pub(crate) fn sample(name: &str) -> String {
    fs::read_to_string(sample_folder().join(name)).unwrap()
}

pub(crate) fn sample_names() -> Vec<String> {
    let entries = fs::read_dir(sample_folder()).unwrap();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}
