//! A result, before Python has put it in the caller's ids.

use std::path::PathBuf;

use pyo3::prelude::*;
use spanwright::cli::embed::Outcome;

use crate::exception;

#[pyclass(frozen, module = "spanwright._native")]
pub(crate) struct Answer(pub(crate) Outcome);

#[pymethods]
impl Answer {
    fn json(&self) -> PyResult<String> {
        self.0.json().map_err(exception)
    }

    fn text(&self) -> String {
        self.0.text()
    }

    fn reading(&self) -> Option<String> {
        self.0.reading()
    }

    fn graph(&self) -> PyResult<String> {
        self.0.graph().map_err(exception)
    }

    fn svg(&self, py: Python<'_>) -> PyResult<String> {
        py.detach(|| self.0.svg()).map_err(exception)
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        py.detach(|| self.0.save(&path)).map_err(exception)
    }
}
