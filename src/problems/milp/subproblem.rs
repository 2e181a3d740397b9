//! What the engine searches: the program within tighter bounds, without its fixed columns.
//!
//! Each restart and each neighbourhood of a heuristic is such a subproblem. Its solutions are
//! those of the whole program, so an incumbent need not lie within it.

use std::sync::Arc;

use super::model::Milp;
use super::presolve::{is_redundant, rounded};
use crate::engine::{Problem, granularity_of};
use crate::lp::{Column, Domain, LpNode, LpProblem, Model, Projection, Propagator, Row};
use crate::solve::{Decision, Hint, NodeTranslation, Quantity, SolutionTranslation};
use crate::solve::{describe_rows, hint, read_rows};
use crate::tolerance::{CANCELLED_STEP_ERROR, MAX_EXACT_SUM, WIDE_BOUND, rounding_error};

pub(super) struct Subproblem<'m> {
    pub(super) milp: &'m Milp,
    pub(super) model: Model,
    /// From its columns to those of the whole program.
    pub(super) projection: Arc<Projection>,
    /// The bounds that it was given, in the columns of the whole program.
    premise: Domain,
    /// Whether any solution will do, so that each counts as 0.
    seeks_any: bool,
    step: Option<f64>,
}

/// Rows and bounds in the columns of the whole program.
pub(super) struct Outline {
    pub(super) domain: Domain,
    pub(super) rows: Vec<Arc<Row>>,
    /// Rows that the first LP starts with.
    pub(super) cuts: Vec<Arc<Row>>,
}

impl<'m> Subproblem<'m> {
    /// None if presolve finds that it has no solution.
    pub(super) fn new(milp: &'m Milp, outline: Outline) -> Option<Self> {
        let Outline { domain: premise, rows, cuts } = outline;
        if premise.lower.iter().zip(&premise.upper).any(|(lower, upper)| lower > upper)
            || rows.iter().any(|row| row.lower() > row.upper())
        {
            return None;
        }
        let mut propagator =
            Propagator::new(&milp.columns, rows.iter().map(Arc::as_ref), premise.clone());
        if !propagator.propagate() {
            return None;
        }
        let Domain { lower, upper } = propagator.domain;
        let fixed = lower.iter().zip(&upper).map(|(low, high)| (low == high).then_some(*low));
        let projection = Projection::restriction(fixed);
        let mut model = Model::default();
        model.is_general = true;
        model.allow_pricing();
        for &(variable, _) in projection.terms() {
            let mut column = milp.columns[variable];
            (column.lower, column.upper) = (lower[variable], upper[variable]);
            column.cost *= milp.sense.sign();
            model.add_column(column);
        }
        model.add_constant(milp.cost_of(&projection.values(&vec![0.0; model.column_count()])));
        model.rows = restricted(&rows, &projection, &model.columns)?;
        model.initial_cuts = restricted(&cuts, &projection, &model.columns)?;
        let step = step_of(&milp.columns);
        let projection = Arc::new(projection);
        Some(Self { milp, model, projection, premise, seeks_any: false, step })
    }

    /// The same, for a search that ends with its first solution. Its LPs minimise the distance
    /// from the finite bounds of columns that lack the other, so that it does not run off.
    pub(super) fn seeking_any(mut self) -> Self {
        self.model.constant = 0.0;
        for column in &mut self.model.columns {
            let (cost, bound) = match (column.lower.is_finite(), column.upper.is_finite()) {
                (true, false) => (1.0, column.lower),
                (false, true) => (-1.0, column.upper),
                _ => (0.0, 0.0),
            };
            column.cost = cost;
            self.model.constant -= cost * bound;
        }
        Self { seeks_any: true, step: Some(1.0), ..self }
    }

    /// The column of the whole program that one of its own stands for.
    pub(super) fn variable(&self, column: usize) -> usize {
        self.projection.terms()[column].0
    }

    /// A point of the whole program, in its own columns.
    pub(super) fn columns_of(&self, values: &[f64]) -> Vec<f64> {
        self.projection.terms().iter().map(|&(variable, _)| values[variable]).collect()
    }

    /// The same, if the point lies within its bounds.
    pub(super) fn point_within(&self, values: &[f64]) -> Option<Vec<f64>> {
        let point = self.columns_of(values);
        let is_within = |(own, x): (&Column, &f64)| (own.lower..=own.upper).contains(x);
        let is_inside = self.model.columns.iter().zip(&point).all(is_within);
        (is_inside && self.projection.values(&point) == values).then_some(point)
    }

    /// Itself within other bounds and with other cuts, both given in its own columns.
    pub(super) fn narrowed(&self, domain: &Domain, cuts: &[Arc<Row>]) -> Outline {
        let lifted = |row: &Arc<Row>| {
            let terms = row.terms().iter().map(|&(column, value)| (self.variable(column), value));
            Arc::new(Row::between(terms, row.lower(), row.upper()))
        };
        Outline {
            domain: Domain {
                lower: self.projection.values(&domain.lower),
                upper: self.projection.values(&domain.upper),
            },
            rows: self.model.rows.iter().map(lifted).collect(),
            cuts: cuts.iter().map(lifted).collect(),
        }
    }
}

/// The number of which the objective is a multiple. Decimal costs are rounded, so their step is
/// used only if terms that cancel cannot leave an error near the step's tolerance.
fn step_of(columns: &[Column]) -> Option<f64> {
    let costly = || columns.iter().filter(|column| column.cost != 0.0);
    if !costly().all(Column::is_integer) {
        return None;
    }
    let step = granularity_of(costly().map(Column::cost))?;
    let reach = |sign: f64| -> f64 {
        let term = |cost: f64, bound: f64| sign * cost * bound.clamp(-WIDE_BOUND, WIDE_BOUND);
        costly().map(|own| term(own.cost, own.lower).max(term(own.cost, own.upper)).max(0.0)).sum()
    };
    let error = rounding_error(1) * reach(1.0).min(reach(-1.0));
    (step.fract() == 0.0 || error <= CANCELLED_STEP_ERROR * step).then_some(step)
}

/// The rows that still matter, in the columns that are left. None if one can never hold.
fn restricted(
    rows: &[Arc<Row>],
    projection: &Projection,
    columns: &[Column],
) -> Option<Vec<Arc<Row>>> {
    let rows = rows.iter().map(|row| projection.row(row)).filter(|row| !is_redundant(row, columns));
    rows.map(|row| rounded(row, columns).map(Arc::new)).collect()
}

impl Problem for Subproblem<'_> {
    type Node = LpNode;
    type Solution = Vec<f64>;

    fn root(&self) -> LpNode {
        LpNode::default()
    }

    fn evaluate(&self, values: &Vec<f64>) -> Result<f64, String> {
        self.milp.check(values)?;
        Ok(if self.seeks_any { 0.0 } else { self.milp.cost_of(values) })
    }

    fn trivial_bound(&self) -> f64 {
        if self.seeks_any { 0.0 } else { f64::NEG_INFINITY }
    }

    fn granularity(&self) -> Option<f64> {
        self.step
    }

    fn variables(&self, values: &Vec<f64>) -> Option<Vec<f64>> {
        Some(values.clone())
    }

    fn solution_from(&self, values: &[f64]) -> Option<Vec<f64>> {
        Some(self.milp.snapped(values))
    }

    fn is_continuous(&self, variable: usize) -> bool {
        self.milp.is_continuous(variable)
    }
}

impl LpProblem for Subproblem<'_> {
    fn model(&self) -> &Model {
        &self.model
    }

    /// The continuous columns are taken as they are, which the bounder knows of a general model.
    fn decode(&self, point: &[f64]) -> Option<Vec<f64>> {
        let columns = self.model.columns.iter().zip(point);
        let clamped: Vec<f64> = columns.map(|(own, x)| x.clamp(own.lower, own.upper)).collect();
        let mut solutions =
            [&clamped[..], point].into_iter().map(|own| self.projection.values(own));
        solutions.find(|values| self.milp.check(values).is_ok())
    }
}

impl SolutionTranslation for Subproblem<'_> {
    fn describe_solution(&self, values: &Vec<f64>) -> Vec<Decision> {
        vec![Decision::Hint(Hint::Values, values.clone())]
    }

    fn read_solution(&self, decisions: &[Decision]) -> Option<Vec<f64>> {
        hint(decisions, Hint::Values, self.milp.column_count()).map(<[f64]>::to_vec)
    }
}

impl NodeTranslation for Subproblem<'_> {
    fn premise(&self) -> Vec<Decision> {
        let Domain { lower, upper } = &self.premise;
        let bounds = (0..lower.len()).map(|variable| (variable, lower[variable], upper[variable]));
        decisions(self.milp, bounds)
    }

    fn describe_node(&self, node: &LpNode) -> Vec<Decision> {
        let bounds: Vec<(u32, f64, f64)> = node.clone().into();
        let bounds =
            bounds.into_iter().map(|(c, low, high)| (self.variable(c as usize), low, high));
        [decisions(self.milp, bounds), describe_rows(&node.rows)].concat()
    }

    fn read_node(&self, decisions: &[Decision]) -> Option<LpNode> {
        let mut bounds = Vec::new();
        for (variable, lower, upper) in stated_bounds(decisions) {
            self.milp.columns.get(variable)?;
            bounds.extend(self.projection.columns(variable).map(|c| (c as u32, lower, upper)));
        }
        let mut node = LpNode::from(bounds);
        node.rows = read_rows(decisions);
        Some(node)
    }
}

/// The `(column, lower, upper)` bounds of integer columns that are tighter than the program's.
fn decisions(milp: &Milp, bounds: impl Iterator<Item = (usize, f64, f64)>) -> Vec<Decision> {
    let mut decisions = Vec::new();
    for (variable, lower, upper) in bounds.filter(|bounds| !milp.is_continuous(bounds.0)) {
        let (column, quantity) = (&milp.columns[variable], Quantity::Column(variable));
        if lower > column.lower && lower.abs() < MAX_EXACT_SUM {
            decisions.push(Decision::AtLeast(quantity, lower as i64));
        }
        if upper < column.upper && upper.abs() < MAX_EXACT_SUM {
            decisions.push(Decision::AtMost(quantity, upper as i64));
        }
    }
    decisions
}

/// The `(column, lower, upper)` bounds that decisions state.
pub(super) fn stated_bounds(decisions: &[Decision]) -> impl Iterator<Item = (usize, f64, f64)> {
    decisions.iter().filter_map(|decision| match *decision {
        Decision::AtLeast(Quantity::Column(c), least) => Some((c, least as f64, f64::INFINITY)),
        Decision::AtMost(Quantity::Column(c), most) => Some((c, f64::NEG_INFINITY, most as f64)),
        _ => None,
    })
}
