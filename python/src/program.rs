//! A mixed-integer program on its way in, and its report on the way out.

use std::path::PathBuf;

use pyo3::prelude::*;
use serde_json::json;
use spanwright::Report;
use spanwright::api::held::ProgramRequest;
use spanwright::milp::{Arrays, Milp, Sense, Solution};

use crate::buffers::{Doubles, copied, indices};
use crate::exception;
use crate::plugins::Adapted;
use crate::watch::{Caller, Watch};

#[pyclass(frozen, module = "spanwright._native")]
pub(crate) struct Program {
    milp: Milp,
    file: Option<PathBuf>,
}

/// The report's fields as JSON, and the solution's values.
type Outline = (String, Option<Doubles>);

fn sense(maximize: bool) -> Sense {
    if maximize { Sense::Maximise } else { Sense::Minimise }
}

fn outline(report: Report<Solution>) -> Outline {
    let fields = json!({
        "method": report.method,
        "status": report.status,
        "stopped_by": report.stopped_by,
        "objective": report.objective,
        "bound": report.bound,
        "gap": report.gap(),
        "notes": report.notes,
        "stats": report.statistics,
    });
    (fields.to_string(), report.solution.map(|solution| Doubles(solution.values)))
}

#[pymethods]
impl Program {
    /// `columns` are buffers of the costs, the integrality and both bounds. `rows` are those of a
    /// CSR matrix's starts, columns and values, and of both sides.
    #[new]
    fn new(
        maximize: bool,
        constant: f64,
        columns: [Bound<'_, PyAny>; 4],
        rows: [Bound<'_, PyAny>; 5],
    ) -> PyResult<Self> {
        let [costs, integrality, lower, upper] = &columns;
        let [starts, entry_columns, entry_values, row_lower, row_upper] = &rows;
        let is_integer: Vec<_> = indices(integrality)?.into_iter().map(|kind| kind > 0).collect();
        let arrays = Arrays {
            costs: &copied(costs)?,
            is_integer: &is_integer,
            lower: &copied(lower)?,
            upper: &copied(upper)?,
            row_starts: &indices(starts)?,
            entry_columns: &indices(entry_columns)?,
            entry_values: &copied(entry_values)?,
            row_lower: &copied(row_lower)?,
            row_upper: &copied(row_upper)?,
        };
        let mut milp = Milp::from_arrays(sense(maximize), arrays).map_err(exception)?;
        milp.add_constant(constant);
        Ok(Self { milp, file: None })
    }

    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf, maximize: Option<bool>) -> PyResult<Self> {
        let mut milp = py.detach(|| Milp::read(&path)).map_err(exception)?;
        milp.set_sense(maximize.map_or(milp.sense(), sense));
        Ok(Self { milp, file: Some(path) })
    }

    fn maximizes(&self) -> bool {
        self.milp.sense() == Sense::Maximise
    }

    fn names(&self) -> Vec<Option<&str>> {
        (0..self.milp.column_count()).map(|column| self.milp.name(column)).collect()
    }

    /// The report, and whether Ctrl-C was pressed on the way to it.
    fn solve(
        &self,
        py: Python<'_>,
        keywords: &str,
        start: Option<Bound<'_, PyAny>>,
        watch: Watch<'_>,
        adapt: Py<PyAny>,
    ) -> PyResult<(Outline, bool)> {
        crate::logger::install();
        let request = ProgramRequest::from_json(self.milp.clone(), self.file.as_deref(), keywords);
        let mut request = request.map_err(exception)?;
        request.start = start.map(|values| copied(&values)).transpose()?;
        let cancel = request.settings.cancel.clone();
        let (report, was_interrupted) = watch.run(py, &cancel, move |caller: &Caller| {
            let plugins = Adapted::made_by(adapt, (), caller)?;
            let show: &dyn Fn(_) = &|report| caller.show(outline(report));
            let on_incumbent = caller.wants_incumbents().then_some(show);
            request.solve(plugins, &mut caller.observer(), on_incumbent)
        })?;
        Ok((outline(report.map_err(exception)?), was_interrupted))
    }
}
