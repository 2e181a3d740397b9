//! A result, before Python has put it in the caller's ids.

use std::path::PathBuf;

use pyo3::prelude::*;
use spanwright::Spelling;
use spanwright::api::Response;

use crate::exception;

#[pyclass(frozen, module = "spanwright._native")]
pub(crate) struct Answer(pub(crate) Response);

#[pymethods]
impl Answer {
    fn json(&self, py: Python<'_>) -> String {
        py.detach(|| self.0.to_json())
    }

    fn text(&self) -> String {
        self.0.spelled(Spelling::Keywords)
    }

    fn reading(&self) -> Option<String> {
        Some(self.0.input()?.summary_spelled(Spelling::Keywords))
    }

    fn write_errors(&self) -> Vec<&str> {
        self.0.write_errors().collect()
    }

    fn graph(&self) -> PyResult<String> {
        self.0.annotated_graph().map_err(exception)
    }

    fn svg(&self, py: Python<'_>) -> PyResult<String> {
        py.detach(|| self.0.to_svg()).map_err(exception)
    }

    fn save(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        py.detach(|| self.0.save(&path)).map_err(exception)
    }
}
