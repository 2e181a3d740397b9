//! What a separator refuses.

use std::fmt;

/// An argument that does not fit the separator's graph.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// This vertex is not in the graph.
    UnknownVertex(usize),
    /// The point has no value for this column.
    MissingColumn(usize),
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownVertex(vertex) => write!(formatter, "the graph has no vertex {vertex}"),
            Self::MissingColumn(column) => write!(formatter, "the point has no column {column}"),
        }
    }
}

impl std::error::Error for Error {}

pub(crate) fn check_vertex(vertex: usize, vertex_count: usize) -> Result<(), Error> {
    if vertex < vertex_count { Ok(()) } else { Err(Error::UnknownVertex(vertex)) }
}

pub(crate) fn check_point(point: &[f64], last_column: Option<usize>) -> Result<(), Error> {
    match last_column {
        Some(column) if column >= point.len() => Err(Error::MissingColumn(column)),
        _ => Ok(()),
    }
}
