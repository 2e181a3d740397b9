//! The compiled part of the Python package: a thin layer over `spanwright::api`.
//!
//! `spanwright/_native.pyi` has the signatures. Whatever may take long runs without the GIL.

mod answer;
mod buffers;
mod host;
mod logger;
mod plugins;
mod program;
mod progress;
mod separation;
mod source;
mod watch;

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use spanwright::{Error, Spelling};

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;
    use pyo3::types::PyBytes;
    use spanwright::Cancel;
    use spanwright::api::{self, Callbacks, Request, held};
    use spanwright::distributed::{self, ClusterOptions};

    #[pymodule_export]
    use crate::answer::Answer;
    use crate::host::PythonHost;
    use crate::plugins::ForNetwork;
    #[pymodule_export]
    use crate::plugins::View;
    #[pymodule_export]
    use crate::program::Program;
    #[pymodule_export]
    use crate::progress::Progress;
    #[pymodule_export]
    use crate::separation::minimum_cuts;
    #[pymodule_export]
    use crate::source::{Input, Source};
    use crate::watch::Watch;

    /// Two columns, and what [`held::KeyColumns`] says of them.
    type Pair = Option<([usize; 2], bool)>;

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }

    /// The answer, and whether Ctrl-C was pressed on the way to it.
    #[pyfunction]
    fn solve(
        keywords: &str,
        source: Bound<'_, Source>,
        watch: Watch<'_>,
        plugins: Option<ForNetwork>,
        cluster: Option<(String, Py<PyAny>)>,
    ) -> PyResult<(Answer, bool)> {
        crate::logger::install();
        let request = Request::from_json(keywords, source.get().0.clone().into());
        let request = request.map_err(crate::exception)?;
        let (py, cancel) = (source.py(), request.settings.cancel.clone());
        let (response, was_interrupted) = watch.run(py, &cancel, move |caller| {
            let mut observer = caller.observer();
            let mut callbacks = Callbacks::new().observer(&mut observer);
            if caller.wants_incumbents() {
                callbacks = callbacks.on_incumbent(|response| caller.show(Answer(response)));
            }
            if let Some(plugins) = plugins {
                callbacks = callbacks.plugins_for(|network| plugins.plugins(network, caller));
            }
            let Some((options, connect)) = cluster else {
                return api::solve_with(request, callbacks);
            };
            let host = PythonHost::new(Vec::new(), connect);
            distributed::solve(request, callbacks, &host, &ClusterOptions::from_json(&options)?)
        })?;
        Ok((Answer(response.map_err(crate::exception)?), was_interrupted))
    }

    #[pyfunction]
    fn perform<'py>(
        common: &[u8],
        task: &[u8],
        program: Vec<OsString>,
        is_cancelled: Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let (py, cancel) = (is_cancelled.py(), Cancel::default());
        let watch = Watch { is_cancelled: Some(is_cancelled), ..Watch::default() };
        let (result, _) =
            watch.run(py, &cancel, |_| distributed::perform(common, task, &program, &cancel))?;
        Ok(PyBytes::new(py, &result))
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

    /// The table, the performance profile and the disagreements of a JSON list of runs.
    #[pyfunction]
    fn compare(runs: &str) -> PyResult<(String, String, Vec<String>)> {
        let runs: Vec<held::Measurement> = serde_json::from_str(runs)
            .map_err(|cause| crate::exception(spanwright::Error::Internal(cause.to_string())))?;
        let comparison = held::Comparison::new(&runs);
        Ok((comparison.to_string(), comparison.to_svg(), comparison.disagreements()))
    }

    #[pyfunction]
    fn key_columns(headings: Vec<String>) -> (Pair, Pair, Option<usize>, usize) {
        let held::KeyColumns { ends, axes, id, first } = held::KeyColumns::of(&headings);
        (ends, axes, id, first)
    }
}

/// The package's exception for an error, with options named as keywords.
fn exception(error: Error) -> PyErr {
    let message = error.spelled(Spelling::Keywords);
    let maker = match error {
        Error::Output { .. } => return PyOSError::new_err(message),
        Error::Cluster(_) => "ClusterError",
        Error::Plugin(_) | Error::OptimumRemoved(_) => "PluginError",
        _ if error.is_bad_input() => "InputError",
        _ => "SolverError",
    };
    Python::attach(|py| {
        let errors = py.import("spanwright._errors");
        let made = errors.and_then(|errors| errors.call_method1(maker, (message,)));
        made.map_or_else(|error| error, PyErr::from_value)
    })
}
