//! Networks on their way in.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyType};
use spanwright::Spelling;
use spanwright::api::Data;
use spanwright::api::held::{self, Column, Joins, Listing};

use crate::buffers::copied;

#[pyclass(frozen, module = "spanwright._native")]
pub(crate) struct Source(pub(crate) Arc<held::Source>);

/// The ids, or their number if they are 0 to n - 1.
#[derive(FromPyObject)]
enum Vertices {
    Numbered(usize),
    Named(Vec<String>),
}

/// A [`Column`]: its name, a buffer of its numbers, and its texts.
type Attribute<'py> = (String, Bound<'py, PyAny>, Vec<String>);

#[derive(FromPyObject)]
enum Joined<'py> {
    /// A buffer with both ends of each edge, and the other fields of [`Joins::Edges`].
    Edges(Bound<'py, PyAny>, Option<bool>, Vec<Attribute<'py>>, Option<([String; 2], bool)>),
    /// Buffers of the clients, of the sites, of the places if there are any, and of the costs.
    Costs([Bound<'py, PyAny>; 2], Option<Bound<'py, PyAny>>, Bound<'py, PyAny>),
    /// A buffer of the cells.
    Matrix(Bound<'py, PyAny>),
}

fn columns(attributes: Vec<Attribute>) -> PyResult<Vec<Column>> {
    let column =
        |(name, numbers, texts): Attribute| Ok(Column { name, numbers: copied(&numbers)?, texts });
    attributes.into_iter().map(column).collect()
}

#[pymethods]
impl Source {
    /// Opens what `__reduce__` has packed.
    #[new]
    fn unpickle(bytes: &[u8]) -> PyResult<Self> {
        let source = held::Source::from_bytes(bytes).map_err(crate::exception)?;
        Ok(Self(Arc::new(source)))
    }

    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyType>, (Bound<'py, PyBytes>,))> {
        let bytes = self.0.to_bytes().map_err(crate::exception)?;
        Ok((py.get_type::<Self>(), (PyBytes::new(py, &bytes),)))
    }

    #[staticmethod]
    fn file(path: PathBuf) -> Self {
        Self(Arc::new(held::Source::file(path)))
    }

    #[staticmethod]
    fn text(name: PathBuf, content: String) -> Self {
        Self(Arc::new(held::Source::text(name, content)))
    }

    #[staticmethod]
    fn listing(
        name: String,
        vertices: Vertices,
        vertex_data: Vec<Attribute>,
        crs: String,
        notes: Vec<String>,
        joined: Option<Joined>,
    ) -> PyResult<Self> {
        let ids = match vertices {
            Vertices::Numbered(count) => (0..count).map(|id| id.to_string()).collect(),
            Vertices::Named(ids) => ids,
        };
        let joins = match joined {
            Some(Joined::Edges(ends, directed, data, headings)) => {
                let ends = copied(&ends)?.as_chunks().0.to_vec();
                Joins::Edges { ends, directed, data: columns(data)?, headings }
            }
            Some(Joined::Costs([clients, sites], places, costs)) => Joins::Costs {
                sets: [copied(&clients)?, copied(&sites)?],
                places: places
                    .map(|own| copied(&own))
                    .transpose()?
                    .map(|own| own.as_chunks().0.to_vec()),
                costs: copied(&costs)?,
            },
            Some(Joined::Matrix(cells)) => Joins::Matrix(copied(&cells)?),
            None => Joins::Points,
        };
        let vertex_data = columns(vertex_data)?;
        let listing = Listing { name, ids, vertex_data, crs, joins, notes };
        Ok(Self(Arc::new(held::Source::listing(listing))))
    }

    fn without_attribute(&self, name: &str) -> Self {
        Self(self.0.without_attribute(name).map_or_else(|| self.0.clone(), Arc::new))
    }

    fn read(&self, py: Python<'_>, keywords: &str) -> PyResult<Input> {
        let data = Data::from(self.0.clone());
        py.detach(|| data.read_by_keywords(keywords)).map(Input).map_err(crate::exception)
    }
}

#[pyclass(frozen, module = "spanwright._native")]
pub(crate) struct Input(spanwright::io::Input);

/// An id, a label and coordinates.
type Vertex<'a> = (Option<&'a str>, Option<&'a str>, Option<[f64; 2]>);

#[pymethods]
impl Input {
    fn summary(&self) -> String {
        self.0.summary_spelled(Spelling::Keywords)
    }

    fn is_one_way(&self) -> bool {
        self.0.network.is_one_way()
    }

    fn is_geographic(&self) -> bool {
        self.0.network.is_geographic()
    }

    fn vertices(&self) -> Vec<Vertex<'_>> {
        let network = &self.0.network;
        let vertex = |v| (network.id(v), network.label(v), network.coordinates(v));
        (0..network.vertex_count()).map(vertex).collect()
    }

    fn edges(&self) -> Vec<(usize, usize, f64)> {
        self.0.network.edges().map(|edge| (edge.u, edge.v, edge.weight)).collect()
    }
}
