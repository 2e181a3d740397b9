//! The separators' maximum flow, for cuts that are written in Python.

use pyo3::prelude::*;
use spanwright_cuts::{Error, MaxFlow};

use crate::buffers::copied;

/// See `spanwright.minimum_cuts`. `arcs` are buffers of the tails, the heads and the capacities.
#[pyfunction]
pub(crate) fn minimum_cuts(
    py: Python<'_>,
    vertex_count: usize,
    arcs: [Bound<'_, PyAny>; 3],
    directed: bool,
    root: usize,
    terminals: Vec<usize>,
    below: f64,
) -> PyResult<Vec<Vec<usize>>> {
    let [tails, heads, capacities] = &arcs;
    let (tails, heads) = (copied::<i64>(tails)?, copied::<i64>(heads)?);
    let capacities = copied::<f64>(capacities)?;
    let refuse = |cause: String| crate::exception(spanwright::Error::Invalid(cause));
    if let Some(vertex) = tails.iter().chain(&heads).find(|&&vertex| vertex < 0) {
        return Err(refuse(format!("there is no vertex {vertex}; they are numbered from 0")));
    }
    if capacities.iter().chain([&below]).any(|number| !number.is_finite()) {
        return Err(refuse("the capacities and `below` must be finite".into()));
    }
    let sink_sides = || -> Result<_, Error> {
        let (mut flow, mut sets) = (MaxFlow::default(), Vec::new());
        flow.reset(vertex_count);
        for ((&tail, &head), &capacity) in tails.iter().zip(&heads).zip(&capacities) {
            if capacity > 0.0 {
                let backward = if directed { 0.0 } else { capacity };
                flow.link(tail as usize, head as usize, capacity, backward)?;
            }
        }
        flow.add_source(root)?;
        for &terminal in &terminals {
            if flow.pull(terminal, below)? < below {
                sets.push(flow.sink_side().to_vec());
            }
            flow.add_source(terminal)?;
        }
        Ok(sets)
    };
    py.detach(sink_sides).map_err(|cause| refuse(cause.to_string()))
}
