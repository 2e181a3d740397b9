//! The calls of HiGHS's C interface that a cut loop needs. All `unsafe` code of the crate is here.
//!
//! Every call passes the pointer from `Highs_create`, which is valid until `drop`, and buffers
//! whose lengths follow from `columns` and `row_factors`, which mirror the model's size.

#![allow(unsafe_code, reason = "HiGHS is reached through its C interface")]

use std::cell::Cell;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::{self, NonNull};

use highs_sys::*;

use spanwright_cuts::Row;

use super::scaling::{row_factor, solver_bounds};
use super::statuses::Basis;
use crate::{Error, Result};

const SIMPLEX_INTERRUPT: HighsInt = 1;

/// How a run of the simplex method ended, by its own account.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SimplexStatus {
    Optimal,
    Infeasible,
    /// The dual objective passed the limit.
    ObjectiveLimit,
    IterationLimit,
    Interrupted,
    Failed,
}

/// One LP. It is not `Send`, since HiGHS keeps state for each thread.
pub(super) struct Highs {
    handle: NonNull<c_void>,
    columns: usize,
    /// For each row, what HiGHS's copy has been multiplied by.
    row_factors: Vec<f64>,
    /// During `run`, points to its `&dyn Fn() -> bool`. Boxed, as HiGHS holds its address.
    interrupt: Box<Cell<*const c_void>>,
}

impl Highs {
    /// An LP with these columns and no row.
    pub(super) fn new(costs: &[f64], lower: &[f64], upper: &[f64]) -> Result<Self> {
        let columns = costs.len().min(lower.len()).min(upper.len());
        // SAFETY: it has no preconditions.
        let handle = NonNull::new(unsafe { Highs_create() })
            .ok_or_else(|| Error::Internal("HiGHS could not be started".into()))?;
        let mut highs = Self {
            handle,
            columns,
            row_factors: Vec::new(),
            interrupt: Box::new(Cell::new(ptr::null())),
        };
        highs.configure()?;
        let (count, none) = (index(columns)?, ptr::null());
        let (lower, upper): (Vec<_>, Vec<_>) =
            lower.iter().zip(upper).map(|(&low, &high)| solver_bounds(low, high)).unzip();
        // SAFETY: the three slices hold `count` values, and with no entries the matrix is not read.
        check("take the columns", unsafe {
            let (costs, lower, upper) = (costs.as_ptr(), lower.as_ptr(), upper.as_ptr());
            Highs_addCols(highs.raw(), count, costs, lower, upper, 0, none, none, ptr::null())
        })?;
        Ok(highs)
    }

    fn configure(&mut self) -> Result<()> {
        // SAFETY: the name is a C string.
        check("go quiet", unsafe {
            Highs_setBoolOptionValue(self.raw(), c"output_flag".as_ptr(), 0)
        })?;
        // Otherwise each worker would start a thread pool of its own.
        self.set_integer(c"threads", 1)?;
        for (name, value) in [(c"parallel", c"off"), (c"presolve", c"off"), (c"solver", c"simplex")]
        {
            // SAFETY: both are C strings.
            let status =
                unsafe { Highs_setStringOptionValue(self.raw(), name.as_ptr(), value.as_ptr()) };
            check("take an option", status)?;
        }
        // Devex pricing. Steepest-edge weights would be recomputed after each change of the rows.
        self.set_integer(c"simplex_dual_edge_weight_strategy", 1)?;
        // Rows of small integers need no scaling, which would be redone for each run.
        self.set_integer(c"simplex_scale_strategy", 0)?;

        let data = ptr::from_ref(&*self.interrupt).cast_mut().cast();
        // SAFETY: `data` lives as long as the handle, and is what `on_iteration` expects.
        check("take a callback", unsafe {
            Highs_setCallback(self.raw(), Some(on_iteration), data)
        })?;
        // SAFETY: a callback has been set.
        check("start a callback", unsafe { Highs_startCallback(self.raw(), SIMPLEX_INTERRUPT) })
    }

    /// For costs that are already perturbed. HiGHS would draw a new perturbation for each run.
    pub(super) fn keep_costs(&mut self) -> Result<()> {
        self.set_real(c"dual_simplex_cost_perturbation_multiplier", 0.0)
    }

    /// For a matrix whose coefficients differ widely in size.
    pub(super) fn scale_matrix(&mut self) -> Result<()> {
        self.set_real(c"small_matrix_value", 1e-12)?;
        self.set_integer(c"simplex_scale_strategy", 2)
    }

    /// Adds columns, each with its cost, its bounds and its `(row, coefficient)` entries.
    pub(super) fn add_columns<'c>(
        &mut self,
        columns: impl Iterator<Item = (f64, f64, f64, &'c [(usize, f64)])>,
    ) -> Result<()> {
        let (mut costs, mut lower, mut upper) = (Vec::new(), Vec::new(), Vec::new());
        let (mut starts, mut rows, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for (cost, low, high, entries) in columns {
            let (low, high) = solver_bounds(low, high);
            costs.push(cost);
            lower.push(low);
            upper.push(high);
            starts.push(index(values.len())?);
            for &(row, value) in entries {
                rows.push(index(row)?);
                values.push(self.row_factors[row] * value);
            }
        }
        let (count, entries) = (index(starts.len())?, index(values.len())?);
        // SAFETY: the vectors hold `count` and `entries` values. HiGHS checks the row indices.
        check("take columns", unsafe {
            let (costs, lower, upper) = (costs.as_ptr(), lower.as_ptr(), upper.as_ptr());
            let (starts, rows, values) = (starts.as_ptr(), rows.as_ptr(), values.as_ptr());
            Highs_addCols(self.raw(), count, costs, lower, upper, entries, starts, rows, values)
        })?;
        self.columns += starts.len();
        Ok(())
    }

    /// The basis survives only if the columns that go are not in it.
    pub(super) fn delete_columns(&mut self, goes: impl Fn(usize) -> bool) -> Result<()> {
        let mut mask: Vec<HighsInt> = (0..self.columns).map(|column| goes(column).into()).collect();
        let count = mask.iter().filter(|&&flag| flag == 1).count();
        // SAFETY: the mask has one entry a column.
        check("delete columns", unsafe { Highs_deleteColsByMask(self.raw(), mask.as_mut_ptr()) })?;
        self.columns -= count;
        Ok(())
    }

    pub(super) fn add_rows<'r>(&mut self, rows: impl Iterator<Item = &'r Row>) -> Result<()> {
        self.add_scaled_rows(rows.map(|row| (row, row_factor(row))))
    }

    /// Adds rows, each with what HiGHS's copy is to be multiplied by.
    pub(super) fn add_scaled_rows<'r>(
        &mut self,
        rows: impl Iterator<Item = (&'r Row, f64)>,
    ) -> Result<()> {
        let (mut lower, mut upper) = (Vec::new(), Vec::new());
        let (mut starts, mut columns, mut values) = (Vec::new(), Vec::new(), Vec::new());
        let mut factors = Vec::new();
        for (row, factor) in rows {
            let (low, high) = solver_bounds(factor * row.lower(), factor * row.upper());
            factors.push(factor);
            lower.push(low);
            upper.push(high);
            starts.push(index(values.len())?);
            for &(column, value) in row.terms() {
                columns.push(index(column)?);
                values.push(factor * value);
            }
        }
        if starts.is_empty() {
            return Ok(());
        }
        let (count, entries) = (index(starts.len())?, index(values.len())?);
        // SAFETY: the vectors hold `count` and `entries` values. HiGHS checks the column indices.
        check("take rows", unsafe {
            let (starts, columns, values) = (starts.as_ptr(), columns.as_ptr(), values.as_ptr());
            Highs_addRows(
                self.raw(),
                count,
                lower.as_ptr(),
                upper.as_ptr(),
                entries,
                starts,
                columns,
                values,
            )
        })?;
        self.row_factors.extend(factors);
        Ok(())
    }

    /// The basis survives only if the rows that go are basic.
    pub(super) fn delete_rows(&mut self, goes: impl Fn(usize) -> bool) -> Result<()> {
        let mut mask: Vec<HighsInt> = (0..self.rows()).map(|row| goes(row).into()).collect();
        let count = mask.iter().filter(|&&flag| flag == 1).count();
        if count > 0 {
            // SAFETY: the mask has one entry a row.
            check("delete rows", unsafe { Highs_deleteRowsByMask(self.raw(), mask.as_mut_ptr()) })?;
            let mut rows = 0..;
            self.row_factors.retain(|_| rows.next().is_some_and(|row| !goes(row)));
        }
        Ok(())
    }

    /// Sets `(column, lower, upper)` bounds, given by rising column.
    pub(super) fn set_bounds(
        &mut self,
        bounds: impl Iterator<Item = (usize, f64, f64)>,
    ) -> Result<()> {
        let (mut columns, mut lower, mut upper) = (Vec::new(), Vec::new(), Vec::new());
        for (column, low, high) in bounds {
            let (low, high) = solver_bounds(low, high);
            columns.push(index(column)?);
            lower.push(low);
            upper.push(high);
        }
        if columns.is_empty() {
            return Ok(());
        }
        let count = index(columns.len())?;
        // SAFETY: the vectors hold `count` values. HiGHS checks the column indices.
        check("change bounds", unsafe {
            Highs_changeColsBoundsBySet(
                self.raw(),
                count,
                columns.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
            )
        })
    }

    /// Runs the dual simplex method, and returns how it ended and its number of iterations.
    /// `should_stop` is asked at each iteration, and must not panic.
    pub(super) fn run(
        &mut self,
        objective_limit: f64,
        iteration_limit: u32,
        should_stop: &dyn Fn() -> bool,
    ) -> Result<(SimplexStatus, u64)> {
        self.set_real(c"objective_bound", objective_limit)?;
        self.set_integer(
            c"simplex_iteration_limit",
            iteration_limit.try_into().unwrap_or(HighsInt::MAX),
        )?;
        self.interrupt.set(ptr::from_ref(&should_stop).cast());
        let mut iterations: HighsInt = 0;
        // SAFETY: `interrupt` points to `should_stop` for the whole run; the name is a C string.
        let status = unsafe {
            Highs_run(self.raw());
            Highs_getIntInfoValue(self.raw(), c"simplex_iteration_count".as_ptr(), &mut iterations);
            Highs_getModelStatus(self.raw())
        };
        self.interrupt.set(ptr::null());
        let simplex_status = match status {
            MODEL_STATUS_OPTIMAL => SimplexStatus::Optimal,
            MODEL_STATUS_INFEASIBLE | MODEL_STATUS_UNBOUNDED_OR_INFEASIBLE => {
                SimplexStatus::Infeasible
            }
            MODEL_STATUS_OBJECTIVE_BOUND => SimplexStatus::ObjectiveLimit,
            MODEL_STATUS_REACHED_ITERATION_LIMIT => SimplexStatus::IterationLimit,
            MODEL_STATUS_REACHED_INTERRUPT => SimplexStatus::Interrupted,
            _ => SimplexStatus::Failed,
        };
        Ok((simplex_status, iterations.try_into().unwrap_or(0)))
    }

    /// The columns' values and the rows' duals; zeros where HiGHS has none.
    pub(super) fn solution(&self, values: &mut Vec<f64>, duals: &mut Vec<f64>) {
        for (buffer, size) in [(&mut *values, self.columns), (&mut *duals, self.rows())] {
            buffer.clear();
            buffer.resize(size, 0.0);
        }
        let none = ptr::null_mut();
        // SAFETY: the buffers have the model's sizes, and HiGHS skips the null ones.
        unsafe {
            Highs_getSolution(self.raw(), values.as_mut_ptr(), none, none, duals.as_mut_ptr())
        };
        self.unscale(duals);
    }

    /// Turns multipliers of HiGHS's rows into those of the caller's.
    fn unscale(&self, multipliers: &mut [f64]) {
        multipliers.iter_mut().zip(&self.row_factors).for_each(|(value, factor)| *value *= factor);
    }

    pub(super) fn dual_ray(&mut self) -> Option<Vec<f64>> {
        let (mut has_ray, mut ray): (HighsInt, _) = (0, vec![0.0; self.rows()]);
        // SAFETY: the ray has one entry a row.
        let status = unsafe { Highs_getDualRay(self.raw(), &mut has_ray, ray.as_mut_ptr()) };
        self.unscale(&mut ray);
        (status != STATUS_ERROR && has_ray != 0).then_some(ray)
    }

    pub(super) fn basis(&self) -> Basis {
        let (mut columns, mut rows) = (vec![0; self.columns], vec![0; self.rows()]);
        // SAFETY: the buffers have the model's sizes.
        unsafe { Highs_getBasis(self.raw(), columns.as_mut_ptr(), rows.as_mut_ptr()) };
        let narrow = |statuses: Vec<HighsInt>| statuses.into_iter().map(|s| s as u8).collect();
        Basis { columns: narrow(columns), rows: narrow(rows), held: None }
    }

    /// The members of the basis: a column as its number, and row `i` as `-1 - i`.
    pub(super) fn basic_variables(&self) -> Option<Vec<i64>> {
        let mut members: Vec<HighsInt> = vec![0; self.rows()];
        // SAFETY: the buffer has one entry a row.
        let status = unsafe { Highs_getBasicVariables(self.raw(), members.as_mut_ptr()) };
        (status != STATUS_ERROR).then(|| members.into_iter().map(i64::from).collect())
    }

    /// The multipliers of the rows that give the tableau row of the member at this place.
    pub(super) fn basis_inverse_row(&self, place: usize) -> Option<Vec<f64>> {
        let (place, none) = (index(place).ok()?, ptr::null_mut());
        let mut multipliers = vec![0.0; self.rows()];
        // SAFETY: the buffer has one entry a row. HiGHS checks the place, and skips the null ones.
        let status = unsafe {
            Highs_getBasisInverseRow(self.raw(), place, multipliers.as_mut_ptr(), none, none)
        };
        self.unscale(&mut multipliers);
        (status != STATUS_ERROR).then_some(multipliers)
    }

    /// A basis that does not fit is replaced by a fresh one.
    pub(super) fn set_basis(&mut self, basis: &Basis) {
        let widen = |statuses: &[u8]| statuses.iter().map(|&s| s.into()).collect::<Vec<HighsInt>>();
        let (columns, rows) = (widen(&basis.columns), widen(&basis.rows));
        let fits = (columns.len(), rows.len()) == (self.columns, self.rows());
        // SAFETY: it is called only if the buffers have the model's sizes.
        let set = || unsafe { Highs_setBasis(self.raw(), columns.as_ptr(), rows.as_ptr()) };
        if !fits || set() == STATUS_ERROR {
            self.forget_basis();
        }
    }

    pub(super) fn forget_basis(&mut self) {
        // SAFETY: the handle is valid.
        unsafe { Highs_clearSolver(self.raw()) };
    }

    fn set_integer(&mut self, name: &CStr, value: HighsInt) -> Result<()> {
        // SAFETY: the name is a C string.
        check("take an option", unsafe {
            Highs_setIntOptionValue(self.raw(), name.as_ptr(), value)
        })
    }

    fn set_real(&mut self, name: &CStr, value: f64) -> Result<()> {
        // SAFETY: the name is a C string.
        check("take an option", unsafe {
            Highs_setDoubleOptionValue(self.raw(), name.as_ptr(), value)
        })
    }

    fn rows(&self) -> usize {
        self.row_factors.len()
    }

    fn raw(&self) -> *mut c_void {
        self.handle.as_ptr()
    }
}

impl Drop for Highs {
    fn drop(&mut self) {
        // SAFETY: the handle is not used again.
        unsafe { Highs_destroy(self.raw()) };
    }
}

unsafe extern "C" fn on_iteration(
    _: c_int,
    _: *const c_char,
    _: *const HighsCallbackDataOut,
    answer: *mut HighsCallbackDataIn,
    data: *mut c_void,
) {
    // SAFETY: `data` is a `Highs`'s `interrupt`, which is null or points to a live closure.
    unsafe {
        let should_stop = (*data.cast::<Cell<*const c_void>>()).get().cast::<&dyn Fn() -> bool>();
        if !answer.is_null() {
            (*answer).user_interrupt = should_stop.as_ref().is_some_and(|ask| ask()).into();
        }
    }
}

fn index(value: usize) -> Result<HighsInt> {
    value
        .try_into()
        .map_err(|_| Error::Invalid(format!("an LP of size {value} is too large for HiGHS")))
}

fn check(action: &str, status: HighsInt) -> Result<()> {
    if status == STATUS_ERROR {
        Err(Error::Internal(format!("HiGHS could not {action}")))
    } else {
        Ok(())
    }
}
