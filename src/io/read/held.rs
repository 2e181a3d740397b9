//! Networks that an embedding program holds: a file that is loaded once, or its own data.
//!
//! Problems differ in what they need of a network, so each solve applies the shared rules afresh.

use std::path::PathBuf;
use std::sync::OnceLock;

use super::draft::{Draft, Shape};
use super::fault::{Fault, Parse, quote};
use super::table::{ENDS, ID_NAMES, is_one_of};
use super::{Format, Input, ReadOptions, read_named, source};
use crate::{Metric, Result};

/// An attribute's name, and its text for each vertex or edge. An empty text is a missing value.
pub type Column = (String, Vec<String>);

/// Where a network comes from.
pub struct Source(Origin);

enum Origin {
    File { path: PathBuf, content: OnceLock<Vec<u8>> },
    Listing(Listing),
}

/// A network as a program states it.
pub struct Listing {
    /// What messages call it.
    pub name: String,
    /// The vertices.
    pub ids: Vec<String>,
    /// Labels and coordinates are among these.
    pub vertex_data: Vec<Column>,
    /// The coordinate reference system, or nothing.
    pub crs: String,
    /// Which vertices are joined.
    pub joins: Joins,
    /// What the program has merged or assumed.
    pub notes: Vec<String>,
}

/// The edges of a [`Listing`].
pub enum Joins {
    /// These pairs.
    Edges {
        /// Positions among the ids.
        ends: Vec<(usize, usize)>,
        /// Whether the edges are arcs.
        directed: bool,
        /// The weights are among these.
        data: Vec<Column>,
    },
    /// Every pair, at these distances, row after row.
    Matrix(Vec<f64>),
    /// Every pair, at the distance between its coordinates.
    Points,
}

impl Source {
    /// A file, which is loaded when it is first read.
    pub fn file(path: PathBuf) -> Self {
        Self(Origin::File { path, content: OnceLock::new() })
    }

    /// A program's own data.
    pub fn listing(listing: Listing) -> Self {
        Self(Origin::Listing(listing))
    }

    pub(crate) fn path(&self) -> Option<&PathBuf> {
        match &self.0 {
            Origin::File { path, .. } => Some(path),
            Origin::Listing(_) => None,
        }
    }

    pub(crate) fn read(&self, options: &ReadOptions) -> Result<Input> {
        match &self.0 {
            Origin::File { path, content } => {
                let name = source::name(path);
                let bytes = match content.get() {
                    Some(bytes) => bytes,
                    None => {
                        let bytes = source::load(path).map_err(|fault| fault.in_file(&name))?;
                        content.get_or_init(|| bytes)
                    }
                };
                read_named(&name, Some(path), bytes, options)
            }
            Origin::Listing(listing) => {
                options.validate()?;
                listing.read(options).map_err(|fault| {
                    Fault::new(fault.cause.replace("the file", "it")).in_file(&listing.name)
                })
            }
        }
    }
}

impl Listing {
    fn read(&self, options: &ReadOptions) -> Parse<Input> {
        let mut draft = Draft::new(options, None);
        draft.notes.clone_from(&self.notes);
        draft.describe_graph("crs", &self.crs);
        for id in &self.ids {
            draft.vertices.declare(id, 0)?;
        }
        for (name, texts) in &self.vertex_data {
            for (vertex, text) in texts.iter().enumerate().filter(|(_, text)| !text.is_empty()) {
                draft.vertices.describe(vertex, name, text);
            }
        }
        let format = match &self.joins {
            Joins::Edges { ends, directed, data } => {
                draft.directed = *directed;
                for (edge, &(u, v)) in ends.iter().enumerate() {
                    draft.add_edge(u, v, 0);
                    data.iter().for_each(|(name, texts)| draft.describe_edge(name, &texts[edge]));
                }
                Format::Edges
            }
            Joins::Matrix(cells) => {
                match draft.if_weights_matter(self.check_finite(cells))? {
                    Some(()) => draft.set_matrix(cells.clone()),
                    None => draft.shape = Shape::Points(Metric::Unit),
                }
                Format::Matrix
            }
            Joins::Points => {
                draft.shape = Shape::Points(draft.vertices.natural_metric());
                Format::Points
            }
        };
        draft.finish(&self.name, format)
    }

    fn check_finite(&self, cells: &[f64]) -> Parse<()> {
        let size = self.ids.len();
        let faulty = |&cell: &usize| cell / size != cell % size && !cells[cell].is_finite();
        let Some(cell) = (0..cells.len()).find(faulty) else { return Ok(()) };
        Err(Fault::new(format!(
            "the distance from {} to {} is {}; give a finite number, or a sparse matrix if not \
             every pair is joined",
            quote(&self.ids[cell / size]),
            quote(&self.ids[cell % size]),
            cells[cell]
        )))
    }
}

/// The columns of a table that hold the two ends of an edge, and the one that holds a point's id.
pub fn key_columns(headings: &[String]) -> (Option<[usize; 2]>, Option<usize>) {
    let column = |name: &str| headings.iter().position(|heading| is_one_of(heading, &[name]));
    let ends = ENDS.iter().find_map(|[u, v]| Some([column(u)?, column(v)?]));
    (ends, ID_NAMES.iter().find_map(|name| column(name)))
}
