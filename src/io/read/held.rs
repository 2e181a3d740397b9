//! Networks that an embedding program holds: a file that is loaded once, or its own data.
//!
//! Problems differ in what they need of a network, so each solve applies the shared rules afresh.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::draft::{Draft, Shape};
use super::fault::{Fault, Parse, quote};
use super::table::{ENDS, ID_NAMES, is_one_of};
use super::{Format, Input, ReadOptions, read_named, source};
use crate::{Error, Metric, Result};

/// An attribute of the vertices or of the edges. Either list may stop short of the last of them.
#[derive(Serialize, Deserialize)]
pub struct Column {
    /// The attribute's name.
    pub name: String,
    /// The values that are numbers, with NaN in place of the others.
    pub numbers: Vec<f64>,
    /// The values that are no numbers, with an empty text in place of the others.
    pub texts: Vec<String>,
}

/// Where a network comes from.
pub struct Source(Origin);

enum Origin {
    File { path: PathBuf, content: OnceLock<Vec<u8>> },
    Listing(Listing),
}

/// A [`Source`] on its way to another process. `L` is a listing, or a reference to one.
#[derive(Serialize, Deserialize)]
enum Packed<'a, L> {
    File(OsString, Option<&'a [u8]>),
    Listing(L),
}

/// A network as a program states it.
#[derive(Serialize, Deserialize)]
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
#[derive(Serialize, Deserialize)]
pub enum Joins {
    /// These pairs.
    Edges {
        /// Positions among the ids.
        ends: Vec<[u32; 2]>,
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

    /// The source with its file's content, if that is loaded. Only the same version can open it.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let packed = match &self.0 {
            Origin::File { path, content } => {
                Packed::File(path.into(), content.get().map(Vec::as_slice))
            }
            Origin::Listing(listing) => Packed::Listing(listing),
        };
        postcard::to_stdvec(&packed).map_err(|cause| Error::Internal(cause.to_string()))
    }

    /// Opens what [`Source::to_bytes`] gave.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let damaged = |cause| Error::Invalid(format!("the stored network is damaged: {cause}"));
        Ok(Self(match postcard::from_bytes(bytes).map_err(damaged)? {
            Packed::File(path, content) => Origin::File {
                path: path.into(),
                content: content.map_or_else(OnceLock::new, |bytes| bytes.to_vec().into()),
            },
            Packed::Listing(listing) => Origin::Listing(listing),
        }))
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
        self.check_sizes()?;
        let mut draft = Draft::new(options, None);
        draft.notes.clone_from(&self.notes);
        draft.describe_graph("crs", &self.crs);
        for id in &self.ids {
            draft.vertices.declare(id, 0)?;
        }
        for column in &self.vertex_data {
            for vertex in 0..self.ids.len() {
                match (column.number(vertex), column.text(vertex)) {
                    (Some(number), _) => {
                        draft.vertices.describe(vertex, &column.name, &number.to_string())
                    }
                    (None, "") => {}
                    (None, text) => draft.vertices.describe(vertex, &column.name, text),
                }
            }
        }
        let format = match &self.joins {
            Joins::Edges { ends, directed, data } => {
                draft.directed = *directed;
                for (edge, &[u, v]) in ends.iter().enumerate() {
                    draft.add_edge(u as usize, v as usize, 0);
                    data.iter().for_each(|column| column.describe_edge(edge, &mut draft));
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

    fn check_sizes(&self) -> Parse<()> {
        let size = self.ids.len();
        let fits = match &self.joins {
            Joins::Edges { ends, .. } => ends.iter().flatten().all(|&end| (end as usize) < size),
            Joins::Matrix(cells) => size.checked_mul(size) == Some(cells.len()),
            Joins::Points => true,
        };
        let cause = || Fault::new(format!("the edges do not fit the {size} vertices"));
        fits.then_some(()).ok_or_else(cause)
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

impl Column {
    fn number(&self, index: usize) -> Option<f64> {
        self.numbers.get(index).copied().filter(|number| !number.is_nan())
    }

    fn text(&self, index: usize) -> &str {
        self.texts.get(index).map_or("", String::as_str)
    }

    /// Gives the draft's latest edge the value at this index.
    fn describe_edge(&self, index: usize, draft: &mut Draft) {
        match self.number(index) {
            Some(number) => {
                // The text serves only in messages.
                let text = if number.is_finite() { "a number" } else { "infinite" };
                draft.describe_edge_with(&self.name, text, |_| Some(number));
            }
            None => draft.describe_edge(&self.name, self.text(index)),
        }
    }
}

/// The columns of a table that hold the two ends of an edge, and the one that holds a point's id.
pub fn key_columns(headings: &[String]) -> (Option<[usize; 2]>, Option<usize>) {
    let column = |name: &str| headings.iter().position(|heading| is_one_of(heading, &[name]));
    let ends = ENDS.iter().find_map(|[u, v]| Some([column(u)?, column(v)?]));
    (ends, ID_NAMES.iter().find_map(|name| column(name)))
}
