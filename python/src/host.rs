//! Python as the solver's host: how the command is started, and the way to Dask.

use std::ffi::OsString;
use std::time::Duration;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;
use spanwright::distributed::{Cluster, Ended, Host};
use spanwright::{Error, Result};

pub(crate) struct PythonHost {
    program: Vec<OsString>,
    /// Makes a `spanwright._cluster.Cluster`.
    connect: Py<PyAny>,
}

impl PythonHost {
    pub(crate) fn new(program: Vec<OsString>, connect: Py<PyAny>) -> Self {
        Self { program, connect }
    }
}

impl Host for PythonHost {
    fn program(&self) -> std::io::Result<Vec<OsString>> {
        Ok(self.program.clone())
    }

    fn connect(&self, address: Option<&str>, workers: usize) -> Result<Box<dyn Cluster>> {
        let cluster = attached(|py| self.connect.call1(py, (address, workers)))?;
        Ok(Box::new(Dask { cluster, has_common: false }))
    }
}

struct Dask {
    cluster: Py<PyAny>,
    has_common: bool,
}

#[derive(FromPyObject)]
enum Returned {
    Result(PyBackedBytes),
    Lost(String),
}

impl Cluster for Dask {
    fn slots(&mut self) -> Result<usize> {
        attached(|py| self.cluster.call_method0(py, "slots")?.extract(py))
    }

    fn submit(&mut self, ticket: u64, common: &[u8], task: &[u8]) -> Result<()> {
        attached(|py| {
            if !std::mem::replace(&mut self.has_common, true) {
                self.cluster.call_method1(py, "share", (PyBytes::new(py, common),))?;
            }
            self.cluster.call_method1(py, "submit", (ticket, PyBytes::new(py, task))).map(drop)
        })
    }

    fn collect(&mut self, wait: Duration) -> Result<Option<Ended>> {
        let ended: Option<(u64, Returned)> = attached(|py| {
            self.cluster.call_method1(py, "collect", (wait.as_secs_f64(),))?.extract(py)
        })?;
        Ok(ended.map(|(ticket, returned)| match returned {
            Returned::Result(bytes) => (ticket, Ok(bytes.to_vec())),
            Returned::Lost(cause) => (ticket, Err(cause)),
        }))
    }

    fn interrupt(&mut self) -> Result<()> {
        attached(|py| self.cluster.call_method0(py, "interrupt").map(drop))
    }
}

impl Drop for Dask {
    fn drop(&mut self) {
        if let Err(cause) = attached(|py| self.cluster.call_method0(py, "close").map(drop)) {
            log::warn!("the cluster was not closed: {cause}");
        }
    }
}

fn attached<T>(call: impl FnOnce(Python<'_>) -> PyResult<T>) -> Result<T> {
    Python::attach(|py| call(py).map_err(|error| Error::Cluster(error.value(py).to_string())))
}
