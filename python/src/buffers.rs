//! Numbers that cross to and from Python as buffers, in the machine's byte order.

use pyo3::buffer::{Element, PyBuffer};
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

/// The items of a buffer, row after row.
pub(crate) fn copied<T: Element>(buffer: &Bound<'_, PyAny>) -> PyResult<Vec<T>> {
    // An empty `array.array` need not be aligned, which `PyBuffer` would refuse.
    if buffer.is_empty()? { Ok(Vec::new()) } else { PyBuffer::get(buffer)?.to_vec(buffer.py()) }
}

/// A buffer of 64-bit integers. A negative one becomes an index that nothing has.
pub(crate) fn indices(buffer: &Bound<'_, PyAny>) -> PyResult<Vec<usize>> {
    let index = |number| usize::try_from(number).unwrap_or(usize::MAX);
    Ok(copied::<i64>(buffer)?.into_iter().map(index).collect())
}

/// Doubles, which reach Python as a `bytearray`.
pub(crate) struct Doubles(pub(crate) Vec<f64>);

impl<'py> IntoPyObject<'py> for Doubles {
    type Target = PyByteArray;
    type Output = Bound<'py, PyByteArray>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        bytes_of(py, &self.0)
    }
}

pub(crate) fn bytes_of<'py>(py: Python<'py>, values: &[f64]) -> PyResult<Bound<'py, PyByteArray>> {
    PyByteArray::new_with(py, size_of_val(values), |bytes| {
        for (place, value) in bytes.as_chunks_mut().0.iter_mut().zip(values) {
            *place = value.to_ne_bytes();
        }
        Ok(())
    })
}
