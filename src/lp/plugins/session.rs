//! One worker's LP and search, while a plug-in looks at them.

use std::sync::Arc;

use spanwright_cuts::Row;

use super::super::branch_rows::BranchRows;
use super::super::model::Model;
use super::super::projection::Projection;
use super::super::relaxation::Relaxation;
use super::super::scope::{Scope, ScopedRow};
use super::super::separator;
use super::point::{Point, Source, implied_range};
use crate::Result;
use crate::engine::{Context, Problem};

/// The node at which plug-ins are called.
pub(in super::super) struct Session<'s, 'm> {
    pub(in super::super) relaxation: &'s mut Relaxation<'m>,
    pub(in super::super) rows: &'s BranchRows,
    /// Whether the node came without the cuts of a parent.
    pub(in super::super) is_cold: bool,
}

impl Session<'_, '_> {
    /// Shows the LP's point to `look`.
    pub(super) fn show<P: Problem, T>(
        &mut self,
        projection: &Projection,
        context: &mut Context<'_, P>,
        look: impl FnOnce(Point<'_>) -> T,
    ) -> T {
        let values = match self.relaxation.is_integral() {
            true => projection.values(&self.relaxation.rounded_point()),
            false => projection.values(&self.relaxation.values),
        };
        // A plug-in may hold a lock of its own, so it must not have to wait for the search's.
        let (problem, incumbent) = (context.problem(), context.incumbent());
        let mut view = View { session: self, projection, context, incumbent };
        look(Point::new(values, &|variable| problem.is_continuous(variable), Some(&mut view)))
    }
}

struct View<'v, 's, 'm, 'c, P: Problem> {
    session: &'v mut Session<'s, 'm>,
    projection: &'v Projection,
    context: &'v mut Context<'c, P>,
    incumbent: Option<Arc<P::Solution>>,
}

impl<P: Problem> Source for View<'_, '_, '_, '_, P> {
    fn lp(&self) -> separator::Point<'_> {
        separator::Point::new(self.session.relaxation, self.session.is_cold, self.context)
    }

    fn projection(&self) -> &Projection {
        self.projection
    }

    fn branch_rows(&self) -> &BranchRows {
        self.session.rows
    }

    fn offset(&self) -> f64 {
        self.context.offset()
    }

    fn cutoff(&self) -> f64 {
        self.context.cutoff()
    }

    fn incumbent_value(&self) -> f64 {
        self.context.incumbent_value()
    }

    fn incumbent(&self) -> Option<Vec<f64>> {
        self.context.problem().variables(self.incumbent.as_ref()?)
    }

    fn probe(&mut self, rows: &[Row], iterations: u32) -> Result<f64> {
        let relaxation = &mut *self.session.relaxation;
        let (start, values) = (relaxation.save(), relaxation.values.clone());
        let rows = rows.iter().map(|row| ScopedRow::new(self.projection.row(row), Scope::Local));
        relaxation.add_rows(rows)?;
        relaxation.solve(iterations, self.context)?;
        let bound = relaxation.safe_bound.bound;
        // From the optimal basis this takes no iteration, and brings back the duals.
        relaxation.restore(&start)?;
        relaxation.solve(u32::MAX, self.context)?;
        relaxation.values = values;
        Ok(bound)
    }
}

/// A row of the LP as `(column, lower, upper)`, if it bounds a single integer column.
pub(in super::super) fn column_bounds(row: &Row, model: &Model) -> Option<(usize, f64, f64)> {
    let &[(column, _)] = row.terms() else { return None };
    let own = model.columns.get(column).filter(|own| own.is_integer)?;
    let (lower, upper) = implied_range(row, true);
    Some((column, lower.max(own.lower), upper.min(own.upper)))
}

/// Where a variable's pseudo-costs are kept: with its column if it is one, and else after those.
pub(in super::super) fn pseudo_cost_index(
    projection: &Projection,
    columns: usize,
    variable: usize,
) -> usize {
    let mut own = projection.columns(variable);
    match (own.next(), own.next()) {
        (Some(column), None) => column,
        _ => columns + variable,
    }
}
