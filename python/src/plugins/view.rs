//! A point or a node, as a callback on the calling thread sees it.
//!
//! The point borrows its worker's LP, and never leaves that thread. What nearly every callback
//! reads is copied, and for all else the view sends a question to the worker, which answers until
//! the callback returns. So a view that is kept for later can only fail with an exception.

use std::sync::mpsc::{self, Sender};
use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use spanwright::Error;
use spanwright::lp::{self, Basic};
use spanwright::plugins::{Node, Point};

use super::rows::{Listed, listed, rows};
use crate::buffers::{Doubles, bytes_of};
use crate::exception;

/// What the solver has given a plug-in.
pub(super) enum Subject<'s, 'a> {
    Point(&'s Point<'a>),
    Node(&'s mut Node<'a>),
}

pub(super) type Question = Box<dyn FnOnce(&mut Subject<'_, '_>) + Send>;

impl<'a> Subject<'_, 'a> {
    fn point(&self) -> &Point<'a> {
        match self {
            Self::Point(point) => point,
            Self::Node(node) => node,
        }
    }
}

#[pyclass(frozen, module = "spanwright._native")]
pub(crate) struct View {
    /// None once the callback has returned.
    questions: Mutex<Option<Sender<Question>>>,
    values: Vec<f64>,
    #[pyo3(get)]
    is_whole: bool,
    #[pyo3(get)]
    has_lp: bool,
    #[pyo3(get)]
    tolerance: f64,
    #[pyo3(get)]
    depth: u32,
    #[pyo3(get)]
    bound: f64,
    #[pyo3(get)]
    cutoff: f64,
    #[pyo3(get)]
    incumbent_value: Option<f64>,
}

impl View {
    pub(super) fn new(subject: &Subject<'_, '_>, questions: Sender<Question>) -> Self {
        let point = subject.point();
        Self {
            questions: Mutex::new(Some(questions)),
            values: point.values().to_vec(),
            is_whole: point.is_whole(),
            has_lp: point.lp().is_some(),
            tolerance: point.tolerance(),
            depth: point.depth(),
            bound: point.bound(),
            cutoff: point.cutoff(),
            incumbent_value: point.incumbent_value(),
        }
    }

    /// Lets the worker go on.
    pub(super) fn close(&self) {
        self.questions.lock().unwrap_or_else(PoisonError::into_inner).take();
    }

    /// Has the worker answer. None means that the subject cannot, which Python never asks of it.
    fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        question: impl FnOnce(&mut Subject<'_, '_>) -> Option<T> + Send + 'static,
    ) -> PyResult<T> {
        let (reply, answer) = mpsc::channel();
        if let Some(questions) = &*self.questions.lock().unwrap_or_else(PoisonError::into_inner) {
            let _ = questions.send(Box::new(move |subject| _ = reply.send(question(subject))));
        } else {
            drop(reply);
        }
        let gone = || exception(Error::Plugin("the solver has left this point".into()));
        py.detach(move || answer.recv()).ok().flatten().ok_or_else(gone)
    }

    fn of_point<T: Send + 'static>(
        &self,
        py: Python<'_>,
        question: impl FnOnce(&Point<'_>) -> T + Send + 'static,
    ) -> PyResult<T> {
        self.ask(py, |subject| Some(question(subject.point())))
    }

    fn of_lp<T: Send + 'static>(
        &self,
        py: Python<'_>,
        question: impl FnOnce(&lp::Point<'_>) -> T + Send + 'static,
    ) -> PyResult<T> {
        self.ask(py, |subject| subject.point().lp().map(|lp| question(&lp)))
    }

    fn of_node<T: Send + 'static>(
        &self,
        py: Python<'_>,
        question: impl FnOnce(&mut Node<'_>) -> T + Send + 'static,
    ) -> PyResult<T> {
        self.ask(py, |subject| match subject {
            Subject::Node(node) => Some(question(node)),
            Subject::Point(_) => None,
        })
    }
}

fn sides(ranges: impl IntoIterator<Item = (f64, f64)>) -> (Doubles, Doubles) {
    let (lower, upper) = ranges.into_iter().unzip();
    (Doubles(lower), Doubles(upper))
}

#[pymethods]
impl View {
    fn values<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyByteArray>> {
        bytes_of(py, &self.values)
    }

    /// The variables whose values are further from 0 than this, with those values.
    fn support(&self, beyond: f64) -> Vec<(usize, f64)> {
        self.values.iter().copied().enumerate().filter(|(_, value)| value.abs() > beyond).collect()
    }

    fn candidates(&self, py: Python<'_>) -> PyResult<Vec<usize>> {
        self.of_point(py, |point| point.candidates())
    }

    fn incumbent(&self, py: Python<'_>) -> PyResult<Option<Doubles>> {
        self.of_point(py, |point| point.incumbent().map(Doubles))
    }

    fn ranges(&self, py: Python<'_>) -> PyResult<(Doubles, Doubles)> {
        self.of_point(py, |point| sides(point.ranges()))
    }

    fn reduced_costs(&self, py: Python<'_>) -> PyResult<Doubles> {
        self.of_point(py, |point| Doubles(point.reduced_costs()))
    }

    fn branching_rows(&self, py: Python<'_>) -> PyResult<Vec<Listed>> {
        self.of_point(py, |point| point.branching_rows().map(listed).collect())
    }

    fn should_stop(&self, py: Python<'_>) -> PyResult<bool> {
        self.of_point(py, |point| point.should_stop())
    }

    fn columns_of(&self, py: Python<'_>, variable: usize) -> PyResult<(f64, Vec<usize>)> {
        self.ask(py, move |subject| subject.point().columns_of(variable))
    }

    fn lp_values(&self, py: Python<'_>) -> PyResult<Doubles> {
        self.of_lp(py, |lp| Doubles(lp.values().to_vec()))
    }

    fn lp_ranges(&self, py: Python<'_>) -> PyResult<(Doubles, Doubles)> {
        self.of_lp(py, |lp| sides(lp.ranges()))
    }

    fn lp_root_ranges(&self, py: Python<'_>) -> PyResult<(Doubles, Doubles)> {
        self.of_lp(py, |lp| sides(lp.columns().iter().map(lp::Column::range)))
    }

    fn lp_costs(&self, py: Python<'_>) -> PyResult<Doubles> {
        self.of_lp(py, |lp| Doubles(lp.columns().iter().map(lp::Column::cost).collect()))
    }

    fn lp_integers(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        self.of_lp(py, |lp| lp.columns().iter().map(|own| own.is_integer().into()).collect())
    }

    fn lp_reduced_costs(&self, py: Python<'_>) -> PyResult<Doubles> {
        self.of_lp(py, |lp| Doubles(lp.reduced_costs()))
    }

    fn lp_duals(&self, py: Python<'_>) -> PyResult<Doubles> {
        self.of_lp(py, |lp| Doubles(lp.duals()))
    }

    fn lp_rows(&self, py: Python<'_>) -> PyResult<Vec<(Listed, bool)>> {
        self.of_lp(py, |lp| lp.all_rows().map(|(row, is_local)| (listed(row), is_local)).collect())
    }

    fn lp_basis(&self, py: Python<'_>) -> PyResult<Option<Vec<(&'static str, usize)>>> {
        let member = |member: &Basic| match *member {
            Basic::Column(column) => ("column", column),
            Basic::Row(row) => ("row", row),
        };
        self.of_lp(py, move |lp| Some(lp.basis()?.members().iter().map(member).collect()))
    }

    fn tableau_row(&self, py: Python<'_>, place: usize) -> PyResult<Option<(Doubles, Doubles)>> {
        let row = self.of_lp(py, move |lp| lp.basis()?.tableau_row(place))?;
        Ok(row.map(|row| (Doubles(row.columns), Doubles(row.rows))))
    }

    fn pseudo_costs(&self, py: Python<'_>, variable: usize) -> PyResult<[f64; 2]> {
        self.of_node(py, move |node| node.pseudo_costs(variable).unwrap_or([f64::NAN; 2]))
    }

    fn strong_branch(&self, py: Python<'_>, variable: usize, steps: u32) -> PyResult<[f64; 2]> {
        self.of_node(py, move |node| node.strong_branch(variable, steps))?.map_err(exception)
    }

    fn probe(&self, child: &Bound<'_, PyAny>, steps: u32) -> PyResult<f64> {
        let rows = rows(child)?;
        self.of_node(child.py(), move |node| node.probe(&rows, steps))?.map_err(exception)
    }
}
