//! One worker's LP relaxation: its current rows and bounds, solved by the dual simplex method or by
//! PDHG. Every bound and every claim of infeasibility is confirmed by a [`SafeBound`].

use std::sync::Arc;

use spanwright_cuts::{MIN_VIOLATION, Row};

use super::approximation::Approximation;
use super::integrality::INTEGRALITY_TOLERANCE;
use super::model::{Column, Model};
use super::pool::CutPool;
use super::presolved::PresolvedLp;
use super::safe_bound::{BoundChange, Domain, SafeBound};
use super::scaling::{CostScale, needs_scaling};
use super::scope::{Scope, ScopedRow};
use super::simplex::Simplex;
use super::warm_start::WarmStart;
use crate::engine::{Context, Problem};
use crate::{Error, Result};

/// The tie-breaks add up to at most this part of the objective's step, and so can take no more
/// than that from a bound.
const TIE_BREAK_FRACTION: f64 = 0.02;

/// At a point of the first-order method: how far an integral value may be off, by how much a row
/// must be violated to be added, and how much slack it must have to be purged.
const ROUGH_INTEGRALITY: f64 = 0.05;
const ROUGH_VIOLATION: f64 = 0.02;
const ROUGH_SLACK: f64 = 0.1;

/// What is proven of the LP.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LpStatus {
    /// The values are optimal, or nearly so, and the safe bound is that of their duals.
    Solved,
    /// No point is below the cutoff: the safe bound has reached it.
    CutOff,
    /// The iterations ran out or the search was stopped. The safe bound still holds.
    Unfinished,
    /// The solver's answer could not be confirmed, even from a fresh basis.
    Failed,
}

pub(super) struct Relaxation<'m> {
    pub(super) model: &'m Model,
    pub(super) domain: Domain,
    pub(super) values: Vec<f64>,
    pub(super) safe_bound: SafeBound,
    pub(super) pool: CutPool,
    /// None while the first-order method is in use.
    pub(super) highs: Option<Simplex>,
    pub(super) approximation: Approximation,
    /// The rows after the model's own, each with the number of solutions since it was last tight.
    pub(super) cuts: Vec<(ScopedRow, u32)>,
    pub(super) duals: Vec<f64>,
    /// As in [`Effort`](super::Effort).
    pub(super) keeps_last_duals: bool,
    pub(super) scale: CostScale,
    /// What a tie-break of 1 adds to a column's cost.
    tie_break_unit: f64,
    /// The most that the tie-breaks can add to the objective.
    pub(super) tie_break_total: f64,
    /// The [work](Context::spend) of all its solves by the simplex method.
    pub(super) work: u64,
    /// The warm start that the solver's rows and basis still equal.
    pub(super) current: Option<Arc<WarmStart>>,
}

impl<'m> Relaxation<'m> {
    pub(super) fn new<P: Problem>(model: &'m Model, context: &Context<'_, P>) -> Result<Self> {
        model.validate()?;
        let tie_break_sum: f64 = model.columns.iter().map(largest_tie_break).sum();
        let step = context.problem().granularity().unwrap_or(0.0);
        let unit = TIE_BREAK_FRACTION * step / tie_break_sum.max(1.0);
        let domain = Domain::of(&model.columns);
        let mut this = Self {
            model,
            domain,
            values: vec![0.0; model.columns.len()],
            safe_bound: SafeBound::default(),
            pool: CutPool::default(),
            highs: None,
            approximation: Approximation::default(),
            cuts: Vec::new(),
            duals: vec![0.0; model.rows.len()],
            keeps_last_duals: false,
            scale: CostScale::new(model, context.incumbent_value()),
            tie_break_unit: unit,
            tie_break_total: unit * tie_break_sum,
            work: 0,
            current: None,
        };
        if !model.may_be_approximated {
            this.use_simplex()?;
        }
        Ok(this)
    }

    pub(super) fn is_exact(&self) -> bool {
        self.highs.is_some()
    }

    /// Whether more work on the same LP would change little.
    pub(super) fn has_converged(&self) -> bool {
        self.is_exact() || self.approximation.has_converged
    }

    /// Whether a value is too far from an integer for the solver's error to explain.
    pub(super) fn is_fractional(&self, value: f64) -> bool {
        (value - value.round()).abs()
            > if self.is_exact() { INTEGRALITY_TOLERANCE } else { ROUGH_INTEGRALITY }
    }

    pub(super) fn is_integral(&self) -> bool {
        let mut columns = self.model.columns.iter().zip(&self.values);
        !columns.any(|(column, &value)| column.is_integer && self.is_fractional(value))
    }

    /// The point, with its integer columns rounded.
    pub(super) fn rounded_point(&self) -> Vec<f64> {
        let round = |(column, &value): (&Column, &f64)| {
            if column.is_integer { value.round() } else { value }
        };
        self.model.columns.iter().zip(&self.values).map(round).collect()
    }

    /// A row is violated only if it is so by more than this.
    pub(super) fn tolerance(&self) -> f64 {
        if self.is_exact() { MIN_VIOLATION } else { ROUGH_VIOLATION }
    }

    pub(super) fn use_simplex(&mut self) -> Result<()> {
        if self.highs.is_none() {
            let costs =
                self.model.columns.iter().map(|c| c.cost + self.tie_break_unit * c.tie_break);
            let costs: Vec<f64> = costs.map(|cost| self.scale.apply(cost)).collect();
            let mut simplex = Simplex::new(self.model, costs, &self.domain)?;
            if self.tie_break_total > 0.0 {
                simplex.highs.keep_costs()?;
            }
            if self.model.is_general && needs_scaling(self.rows()) {
                simplex.highs.scale_matrix()?;
            }
            simplex.add_rows(self.model.rows.iter())?;
            simplex.add_rows(self.cuts.iter().map(|(cut, _)| &cut.row))?;
            (self.highs, self.current) = (Some(simplex), None);
        }
        Ok(())
    }

    /// Scales the costs anew if a far better incumbent calls for it. The solver then starts afresh.
    pub(super) fn rescale(&mut self, incumbent: f64) -> Result<()> {
        if self.scale.is_outdated(incumbent) {
            let old = std::mem::replace(&mut self.scale, CostScale::new(self.model, incumbent));
            if old.factor != self.scale.factor {
                self.duals.fill(0.0);
                if self.highs.take().is_some() {
                    self.use_simplex()?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = &Row> {
        all_rows(self.model, &self.cuts)
    }

    /// The rows after the model's own that have this scope.
    pub(super) fn added_rows(&self, scope: Scope) -> impl Iterator<Item = &Row> {
        self.cuts.iter().filter(move |(cut, _)| cut.scope == scope).map(|(cut, _)| &*cut.row)
    }

    /// The dual value of each row, in the units of the model's costs.
    pub(super) fn unscaled_duals(&self) -> Vec<f64> {
        self.duals.iter().map(|dual| dual / self.scale.factor).collect()
    }

    /// Moves to the node with these bound changes. Returns false if they leave a column no value.
    pub(super) fn enter(
        &mut self,
        bound_changes: impl Iterator<Item = BoundChange>,
    ) -> Result<bool> {
        let mut domain = Domain::of(&self.model.columns);
        for (column, lower, upper) in bound_changes {
            let column = column as usize;
            if column >= domain.lower.len() {
                return Err(Error::Invalid(format!(
                    "a node bounds column {column}, which the model lacks"
                )));
            }
            domain.lower[column] = domain.lower[column].max(lower);
            domain.upper[column] = domain.upper[column].min(upper);
        }
        let bounds = || (0..domain.lower.len()).map(|c| (c, domain.lower[c], domain.upper[c]));
        if bounds().any(|(_, lower, upper)| lower > upper) {
            return Ok(false);
        }
        let old = &self.domain;
        if let Some(highs) = &mut self.highs {
            highs.set_bounds(
                bounds()
                    .filter(|&(c, lower, upper)| (lower, upper) != (old.lower[c], old.upper[c])),
            )?;
        }
        self.domain = domain;
        Ok(true)
    }

    /// Sets bounds, given by rising column.
    pub(super) fn set_bounds(&mut self, bounds: &[BoundChange]) -> Result<()> {
        for &(column, lower, upper) in bounds {
            self.domain.lower[column as usize] = lower;
            self.domain.upper[column as usize] = upper;
        }
        let Some(highs) = &mut self.highs else { return Ok(()) };
        highs.set_bounds(
            bounds.iter().map(|&(column, lower, upper)| (column as usize, lower, upper)),
        )
    }

    /// Adds cuts that hold at every node.
    pub(super) fn add_cuts(&mut self, cuts: impl IntoIterator<Item = Arc<Row>>) -> Result<()> {
        self.add_rows(cuts.into_iter().map(ScopedRow::global))
    }

    pub(super) fn add_rows(&mut self, cuts: impl IntoIterator<Item = ScopedRow>) -> Result<()> {
        let first = self.cuts.len();
        self.cuts.extend(cuts.into_iter().map(|cut| (cut, 0)));
        self.current = None;
        self.duals.resize(self.model.rows.len() + self.cuts.len(), 0.0);
        let Some(highs) = &mut self.highs else { return Ok(()) };
        highs.add_rows(self.cuts[first..].iter().map(|(cut, _)| &cut.row))
    }

    /// Returns whether the point violates one of the cuts, which the solver's error can bring
    /// about.
    pub(super) fn mark_slack_cuts(&mut self) -> bool {
        let mut is_any_violated = false;
        let tolerance = if self.is_exact() { MIN_VIOLATION } else { ROUGH_SLACK };
        for (cut, age) in &mut self.cuts {
            let violation = cut.row.violation(&self.values);
            let is_slack = violation < -tolerance && cut.scope != Scope::Branching;
            *age = if is_slack { age.saturating_add(1) } else { 0 };
            is_any_violated |= violation > MIN_VIOLATION / 2.0;
        }
        is_any_violated
    }

    /// Moves the cuts that have been slack this many times to the pool. A small LP is worth more
    /// than the rounds that it costs to fetch some of them back.
    pub(super) fn purge_cuts(&mut self, least_age: u32) -> Result<()> {
        let (basis, first) = (self.highs.as_ref().map(Simplex::basis), self.model.rows.len());
        let is_idle =
            |row| basis.as_ref().map_or(self.duals[row] == 0.0, |basis| basis.is_row_basic(row));
        let goes = |(row, (_, age)): (usize, &(_, u32))| *age >= least_age && is_idle(row);
        self.remove_cuts(&(first..).zip(&self.cuts).map(goes).collect::<Vec<_>>())
    }

    /// Removes the rows that hold only at the last node.
    pub(super) fn remove_local_rows(&mut self) -> Result<()> {
        let goes: Vec<bool> = self.cuts.iter().map(|(cut, _)| cut.scope != Scope::Global).collect();
        if goes.contains(&true) { self.remove_cuts(&goes) } else { Ok(()) }
    }

    /// Puts a row that has left the LP in the pool, if it holds at every node.
    pub(super) fn retire(pool: &mut CutPool, cut: ScopedRow) {
        if cut.scope == Scope::Global {
            pool.add(cut.row);
        }
    }

    pub(super) fn remove_cuts(&mut self, goes: &[bool]) -> Result<()> {
        let first = self.model.rows.len();
        if let Some(highs) = &mut self.highs {
            highs.delete_rows(|row| row >= first && goes[row - first])?;
        }
        let mut rows = 0..;
        self.duals.retain(|_| rows.next().is_some_and(|row| row < first || !goes[row - first]));
        let mut goes = goes.iter();
        for (cut, _) in self.cuts.extract_if(.., |_| goes.next() == Some(&true)) {
            Self::retire(&mut self.pool, cut);
        }
        self.current = None;
        Ok(())
    }

    /// Solves the LP by the first-order method.
    pub(super) fn approximate<P: Problem>(
        &mut self,
        is_probe: bool,
        context: &mut Context<'_, P>,
    ) -> LpStatus {
        // Tie-breaks would slow the method, and its point does not wander without them.
        let costs: Vec<f64> = self.model.columns.iter().map(|c| self.scale.apply(c.cost)).collect();
        for (column, value) in self.values.iter_mut().enumerate() {
            *value = value.max(self.domain.lower[column]).min(self.domain.upper[column]);
        }
        let lp = PresolvedLp::new(&costs, &self.domain, self.rows());
        let objective = (self.scale.factor, self.model.constant);
        let method = self.approximation.solve(
            lp,
            [&mut self.values, &mut self.duals],
            objective,
            is_probe,
            context,
        );
        self.update_safe_bound();
        if self.keeps_last_duals {
            method.write_last_duals(&mut self.duals);
        }
        if self.safe_bound.bound >= context.cutoff() {
            LpStatus::CutOff
        } else if context.should_stop() {
            LpStatus::Unfinished
        } else {
            LpStatus::Solved
        }
    }

    /// For a heuristic: takes steps of the first-order method under other costs. The safe bound
    /// stays as it was.
    pub(super) fn move_point<P: Problem>(
        &mut self,
        costs: &[f64],
        steps: u32,
        context: &mut Context<'_, P>,
    ) {
        let costs: Vec<f64> = costs.iter().map(|&cost| self.scale.apply(cost)).collect();
        let lp = PresolvedLp::new(&costs, &self.domain, self.rows());
        let mut method = self.approximation.start(lp, &self.values, &self.duals);
        while method.iterations < steps && !context.should_stop() {
            method.advance();
        }
        method.write(&mut self.values, &mut self.duals);
        method.write_last_duals(&mut self.duals);
        self.current = None;
        context.spend(method.work());
    }

    /// Computes the safe bound of the current duals.
    pub(super) fn update_safe_bound(&mut self) {
        let multipliers = self.duals.iter().map(|dual| dual / self.scale.factor);
        let rows = all_rows(self.model, &self.cuts).zip(multipliers);
        self.safe_bound.prove(self.model, &self.domain, rows);
    }
}

impl Domain {
    pub(crate) fn of(columns: &[Column]) -> Self {
        let (lower, upper) = columns.iter().map(|column| (column.lower, column.upper)).unzip();
        Self { lower, upper }
    }

    pub(crate) fn fixed_count(&self) -> usize {
        self.lower.iter().zip(&self.upper).filter(|(lower, upper)| lower == upper).count()
    }
}

/// The most that a column's tie-break can add to the objective, in units of tie-breaks.
fn largest_tie_break(column: &Column) -> f64 {
    column.tie_break * column.lower.abs().max(column.upper.abs()).min(f64::MAX)
}

fn all_rows<'r>(model: &'r Model, cuts: &'r [(ScopedRow, u32)]) -> impl Iterator<Item = &'r Row> {
    model.rows.iter().chain(cuts.iter().map(|(cut, _)| &cut.row)).map(Arc::as_ref)
}
