//! A result, before Python has put it in the caller's ids.
//!
//! Each part is made when it is asked for, and the long ones cross as buffers of numbers.

use std::collections::BTreeMap;
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use serde_json::json;
use serde_json::value::RawValue;
use spanwright::api::Response;
use spanwright::io::Format;
use spanwright::{Error, Spelling};

use crate::exception;
use crate::source::Source;

#[pyclass(frozen, module = "spanwright._native")]
pub(crate) struct Answer(pub(crate) Response);

/// Two columns of 64-bit integers and one of doubles, in the machine's byte order.
type Table<'py> = (Bound<'py, PyBytes>, Bound<'py, PyBytes>, Bound<'py, PyBytes>);

fn table(py: Python<'_>, rows: impl Iterator<Item = (usize, usize, f64)>) -> Table<'_> {
    let (mut first, mut second, mut third) = (Vec::new(), Vec::new(), Vec::new());
    for (a, b, number) in rows {
        first.extend((a as u64).to_ne_bytes());
        second.extend((b as u64).to_ne_bytes());
        third.extend(number.to_ne_bytes());
    }
    [first, second, third].map(|column| PyBytes::new(py, &column)).into()
}

#[pymethods]
impl Answer {
    /// Opens a JSON result, and reads its network again.
    #[new]
    fn open(py: Python<'_>, json: &str, source: &Source) -> PyResult<Self> {
        let data = source.0.clone().into();
        py.detach(|| Response::from_json(json, data)).map(Self).map_err(exception)
    }

    fn json(&self, py: Python<'_>) -> String {
        py.detach(|| self.0.to_json())
    }

    /// JSON: the fields that every result has, whose size does not grow with the network.
    fn outline(&self) -> String {
        let response = &self.0;
        let notes = response.notes().iter().map(String::as_str).chain(response.write_errors());
        let outline = json!({
            "problem": response.problem(),
            "method": response.method(),
            "status": response.status(),
            "stopped_by": response.stopped_by(),
            "objective": response.objective(),
            "bound": response.bound(),
            "gap": response.gap(),
            "notes": notes.collect::<Vec<_>>(),
            "stats": response.statistics(),
            "reading": response.input().map(|input| input.summary_spelled(Spelling::Keywords)),
        });
        outline.to_string()
    }

    /// JSON: the result without these fields.
    fn json_without(&self, py: Python<'_>, names: Vec<String>) -> PyResult<String> {
        let rest = py.detach(|| {
            let json = self.0.to_json();
            let mut fields: BTreeMap<String, &RawValue> = serde_json::from_str(&json)?;
            fields.retain(|name, _| !names.contains(name));
            serde_json::to_string(&fields)
        });
        rest.map_err(|cause| exception(Error::Internal(cause.to_string())))
    }

    fn text(&self) -> String {
        self.0.spelled(Spelling::Keywords)
    }

    /// None for a table of costs, whose vertices are not those of its listing.
    fn vertex_count(&self) -> Option<usize> {
        let input = self.0.input().filter(|input| input.format != Format::Costs)?;
        Some(input.network.vertex_count())
    }

    fn ids(&self) -> Vec<&str> {
        let Some(input) = self.0.input() else { return Vec::new() };
        (0..input.network.vertex_count()).filter_map(|vertex| input.network.id(vertex)).collect()
    }

    /// The ends and the weight of each edge.
    fn tree<'py>(&self, py: Python<'py>) -> Option<Table<'py>> {
        Some(table(py, self.0.tree()?.iter().map(|edge| (edge.u, edge.v, edge.weight))))
    }

    /// Each vertex that is served, its facility and its distance.
    fn assignments<'py>(&self, py: Python<'py>) -> Option<Table<'py>> {
        let all = self.0.assignments()?.iter().enumerate();
        Some(table(
            py,
            all.filter_map(|(vertex, to)| to.map(|to| (vertex, to.facility, to.distance))),
        ))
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
