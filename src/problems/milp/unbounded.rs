//! Programs whose LP is unbounded.
//!
//! With rational numbers, such a program is unbounded if it has a solution at all (Meyer, "On the
//! existence of optimal solutions to integer and mixed-integer programming problems", 1974). But a
//! lazy row may stop the LP's direction, so the lazy functions are shown points ever farther along
//! it. Their rows join the model, until the LP is bounded or they have no objection. No artificial
//! bound is ever set, so none can make an optimum false.

use std::sync::Arc;

use super::check::{Solution, Unchecked};
use super::model::Milp;
use super::restarts::exhausted;
use super::steering::{Lp, NodeStep};
use super::subproblem::{Outline, Subproblem};
use crate::engine::{Context, guarded};
use crate::lp::{Effort, LpNode, Model, Row, row_stops};
use crate::solve::{Interrupt, Run, SearchSetup};
use crate::{Result, Status, Stop};

/// The lazy functions see the points at these multiples of a direction. Beyond the last, a sum of
/// whole numbers would not be exact.
const DISTANCES: [f64; 5] = [1.0, 1024.0, 1_048_576.0, 1_073_741_824.0, 1_099_511_627_776.0];
/// A direction is multiplied by up to this to make it whole in the integer columns.
const MAX_DENOMINATOR: u32 = 100_000;

/// Adds lazy rows to the outline until its LP is bounded. Returns true if the program is unbounded
/// instead, and then the run has a solution.
pub(super) fn is_unbounded(
    milp: &Milp,
    outline: &mut Outline,
    run: &mut Run<'_, Solution>,
) -> Result<bool, Interrupt> {
    let limits = run.limits.clone();
    let should_stop = &|| limits.reached().is_some();
    let mut model = Model::default();
    model.columns.clone_from(&milp.columns);
    model.columns.iter_mut().for_each(|column| column.cost *= milp.sense.sign());
    loop {
        model.rows.clone_from(&outline.rows);
        let Some(direction) = model.falling_direction(should_stop)? else { return Ok(false) };
        let direction = made_whole(milp, direction);
        // A point of the LP is had more quickly than a solution, and is often enough.
        let mut rows = Vec::new();
        if run.plugins().has_lazy()
            && run.incumbent().is_none()
            && let Some(point) = model.lp_point(should_stop)?
        {
            rows = stopping_rows(milp, &point, &direction, run)?;
        }
        if rows.is_empty() {
            let point = any_solution(milp, outline, run)?;
            rows = stopping_rows(milp, &point, &direction, run)?;
        }
        if rows.is_empty() {
            // A lazy function need judge whole points only, and none may have been shown to it.
            let is_whole = |(c, step): (usize, &f64)| milp.is_continuous(c) || step.fract() == 0.0;
            if run.plugins().has_lazy() && !direction.iter().enumerate().all(is_whole) {
                return Err(Stop::Numerics.into());
            }
            return Ok(true);
        }
        if rows.iter().all(|row| outline.rows.iter().any(|own| **own == *row)) {
            return Err(Stop::Numerics.into());
        }
        outline.rows.extend(rows.into_iter().map(Arc::new));
        if run.should_stop() {
            return Ok(false);
        }
    }
}

/// The least multiple of a direction that is whole in the integer columns, if one is found.
fn made_whole(milp: &Milp, direction: Vec<f64>) -> Vec<f64> {
    let steps = direction.iter().enumerate().filter(|&(c, &x)| x != 0.0 && !milp.is_continuous(c));
    let steps: Vec<f64> = steps.map(|(_, &step)| step).collect();
    let least = steps.iter().map(|step| step.abs()).reduce(f64::min).unwrap_or(1.0);
    let is_whole = |x: f64| (x - x.round()).abs() <= 1e-9 * x.abs().min(100.0);
    let mut factors = (1..=MAX_DENOMINATOR).map(|factor| f64::from(factor) / least);
    let Some(factor) = factors.find(|factor| steps.iter().all(|step| is_whole(factor * step)))
    else {
        return direction;
    };
    milp.snapped(&direction.iter().map(|step| factor * step).collect::<Vec<_>>())
}

/// The lazy rows that stop the direction, from the nearest point along it that has any.
fn stopping_rows(
    milp: &Milp,
    from: &[f64],
    direction: &[f64],
    run: &Run<'_, Solution>,
) -> Result<Vec<Row>> {
    for distance in DISTANCES {
        let point = from.iter().zip(direction).map(|(x, step)| x + distance * step).collect();
        let is_continuous = |column| milp.is_continuous(column);
        let mut rows = guarded(|| run.plugins().lazy_rows_at(point, &is_continuous))?;
        rows.retain(|row| row_stops(row, direction));
        if !rows.is_empty() {
            return Ok(rows);
        }
    }
    Ok(Vec::new())
}

/// The run's incumbent, which is searched for if it has none.
fn any_solution(
    milp: &Milp,
    outline: &Outline,
    run: &mut Run<'_, Solution>,
) -> Result<Vec<f64>, Interrupt> {
    if run.incumbent().is_none() {
        let (domain, rows) = (outline.domain.clone(), outline.rows.clone());
        let Some(subproblem) = Subproblem::new(milp, Outline { domain, rows, cuts: Vec::new() })
        else {
            return exhausted(run).and(Err(Stop::Nodes.into()));
        };
        let (subproblem, plugins) = (subproblem.seeking_any(), run.plugins().lazy_only());
        let setup = SearchSetup::sum(std::slice::from_ref(&subproblem), 0.0, Vec::new()).plugged();
        let outcome = run.search_auxiliary(setup, |part| {
            Ok(part.toolkit(&plugins, Some(Effort::HASTY), NoStep))
        })?;
        if outcome.status == Status::Infeasible {
            exhausted(run)?;
        }
        if let Some(values) = outcome.solution() {
            run.offer(Unchecked(milp, values.clone()), "feasibility")?;
        }
    }
    let stop = run.stopped_by.unwrap_or(Stop::Nodes);
    Ok(run.incumbent().ok_or(stop)?.values.clone())
}

struct NoStep;

impl<'m> NodeStep<'m> for NoStep {
    fn visit(
        &mut self,
        _: &mut LpNode,
        _: &mut Lp<'_, 'm>,
        _: &mut Context<'_, Subproblem<'m>>,
    ) -> Result<()> {
        Ok(())
    }
}
