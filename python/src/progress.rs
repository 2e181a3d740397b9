//! Where a search stands, for Python's `progress`.

use pyo3::prelude::*;
use spanwright::engine;

/// Where a search stands. As text it is the command's line of progress.
#[pyclass(frozen, module = "spanwright")]
pub(crate) struct Progress(pub(crate) engine::Progress);

#[pymethods]
impl Progress {
    /// Since the start.
    #[getter]
    fn seconds(&self) -> f64 {
        self.0.seconds
    }

    /// The nodes bounded so far.
    #[getter]
    fn nodes(&self) -> u64 {
        self.0.nodes
    }

    /// The nodes that wait for a worker.
    #[getter]
    fn open_nodes(&self) -> usize {
        self.0.open_nodes
    }

    /// The value of the best solution.
    #[getter]
    fn objective(&self) -> Option<f64> {
        self.0.objective
    }

    /// No solution is better than this.
    #[getter]
    fn bound(&self) -> Option<f64> {
        self.0.bound
    }

    /// The distance from bound to objective, relative to the larger of them.
    #[getter]
    fn gap(&self) -> Option<f64> {
        self.0.gap()
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn __repr__(&self) -> String {
        format!("<Progress {}>", self.0)
    }
}
