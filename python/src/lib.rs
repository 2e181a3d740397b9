//! The compiled part of the Python package: a thin layer over the solver's door.
//!
//! `spanwright/_native.pyi` has the signatures. Whatever may take long runs without the GIL.

mod answer;
mod host;
mod logger;
mod source;
mod watch;

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use spanwright::cli::embed::Failure;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;
    use pyo3::types::PyBytes;
    use spanwright::Cancel;
    use spanwright::cli::embed::{self, Call};

    #[pymodule_export]
    use crate::answer::Answer;
    use crate::host::PythonHost;
    #[pymodule_export]
    use crate::source::{Input, Source};
    use crate::watch::Watch;

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }

    #[pyfunction]
    fn solve(
        words: Vec<String>,
        source: Bound<'_, Source>,
        given: String,
        start: Option<String>,
        on_incumbent: Option<Bound<'_, PyAny>>,
        is_cancelled: Option<Bound<'_, PyAny>>,
        connect: Py<PyAny>,
    ) -> PyResult<Answer> {
        crate::logger::install();
        let (py, source, cancel) = (source.py(), source.get().0.clone(), Cancel::default());
        let (host, wants_incumbents) =
            (PythonHost::new(Vec::new(), connect), on_incumbent.is_some());
        let watch = Watch { py, cancel: cancel.clone(), on_incumbent, is_cancelled };
        let outcome = watch.run(move |show| {
            let on_incumbent = wants_incumbents.then_some(show);
            Call { words, source, given, start, on_incumbent, cancel, host: &host }.solve()
        })?;
        outcome.map(Answer).map_err(crate::exception)
    }

    #[pyfunction]
    fn perform<'py>(
        common: &[u8],
        task: &[u8],
        program: Vec<OsString>,
        is_cancelled: Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let (py, cancel) = (is_cancelled.py(), Cancel::default());
        let is_cancelled = Some(is_cancelled);
        let watch = Watch { py, cancel: cancel.clone(), on_incumbent: None, is_cancelled };
        Ok(PyBytes::new(py, &watch.run(|_| embed::perform(common, task, &program, &cancel))?))
    }

    #[pyfunction]
    fn main(
        py: Python<'_>,
        words: Vec<OsString>,
        program: Vec<OsString>,
        connect: Py<PyAny>,
    ) -> u8 {
        let host = PythonHost::new(program, connect);
        py.detach(|| spanwright::cli::run_in(Some(&host), words))
    }

    #[pyfunction]
    fn key_columns(headings: Vec<String>) -> (Option<(usize, usize)>, Option<usize>) {
        let (ends, id) = embed::key_columns(&headings);
        (ends.map(Into::into), id)
    }
}

/// The package's exception for a failure.
fn exception(failure: Failure) -> PyErr {
    let (maker, message) = match failure {
        Failure::Output(message) => return PyOSError::new_err(message),
        Failure::Input(message) => ("refusal", message),
        Failure::Cluster(message) => ("ClusterError", message),
        Failure::Solver(message) => ("SolverError", message),
    };
    Python::attach(|py| {
        let errors = py.import("spanwright._errors");
        let made = errors.and_then(|errors| errors.call_method1(maker, (message,)));
        made.map_or_else(|error| error, PyErr::from_value)
    })
}
