//! Networks on their way in.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use spanwright::cli::embed::{self, Column, Joins, Listing};

#[pyclass(frozen, module = "spanwright._native")]
pub(crate) struct Source(pub(crate) Arc<embed::Source>);

#[derive(FromPyObject)]
enum Joined {
    Matrix(PyBackedBytes),
    Edges(Vec<(usize, usize)>, bool, Vec<Column>),
}

#[pymethods]
impl Source {
    #[staticmethod]
    fn file(path: PathBuf) -> Self {
        Self(Arc::new(embed::Source::file(path)))
    }

    #[staticmethod]
    fn listing(
        name: String,
        ids: Vec<String>,
        vertex_data: Vec<Column>,
        crs: String,
        notes: Vec<String>,
        joined: Option<Joined>,
    ) -> Self {
        let joins = match joined {
            Some(Joined::Matrix(bytes)) => {
                Joins::Matrix(bytes.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect())
            }
            Some(Joined::Edges(ends, directed, data)) => Joins::Edges { ends, directed, data },
            None => Joins::Points,
        };
        Self(Arc::new(embed::Source::listing(Listing {
            name,
            ids,
            vertex_data,
            crs,
            joins,
            notes,
        })))
    }

    fn read(&self, py: Python<'_>, words: Vec<String>) -> PyResult<Input> {
        py.detach(|| embed::read(&self.0, &words)).map(Input).map_err(crate::exception)
    }
}

#[pyclass(frozen, module = "spanwright._native")]
pub(crate) struct Input(spanwright::io::Input);

/// An id, a label and coordinates.
type Vertex<'a> = (Option<&'a str>, Option<&'a str>, Option<[f64; 2]>);

#[pymethods]
impl Input {
    fn summary(&self) -> String {
        self.0.summary()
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
