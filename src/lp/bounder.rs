//! The LP bounder, and what it shows to a branching rule.

use std::sync::Arc;

use super::cut_loop::CutLoop;
use super::debug_solution::DebugSolution;
use super::effort::Effort;
use super::integrality::{INTEGRALITY_TOLERANCE, is_fractional};
use super::node::{LpNode, Origin};
use super::plugins::{Attached, Plugins, Session};
use super::problem::LpProblem;
use super::projection::Projection;
use super::pseudo_costs::PseudoCosts;
use super::relaxation::{LpStatus, Relaxation};
use super::separator::Separator;
use super::warm_start::WarmStart;
use crate::engine::{Bound, Bounder, Context, Role};
use crate::{Error, Result};

/// Bounds the nodes of an [`LpProblem`] by its LP and a loop of cuts.
///
/// Its other methods are for branching rules, and speak of the node that was bounded last.
#[doc(alias = "branch-and-cut")]
pub struct LpBounder<'a, P> {
    pub(super) problem: &'a P,
    pub(super) effort: Effort,
    pub(super) separators: Vec<Box<dyn Separator + 'a>>,
    debug_solution: DebugSolution,
    /// Built for the first node, since a heuristic may end the search before that.
    pub(super) relaxation: Option<Relaxation<'a>>,
    pub(super) values: Vec<f64>,
    /// The bound of the node's last LP.
    pub(super) value: f64,
    /// None if that LP has failed.
    pub(super) warm_start: Option<Arc<WarmStart>>,
    /// Whether the node came without the cuts of a parent.
    pub(super) is_cold: bool,
    pub(super) plugins: Option<Attached>,
    pub(super) pseudo_costs: PseudoCosts,
    /// How many nodes it has bounded, and how many children it has probed.
    pub(super) nodes: u64,
    pub(super) probes: u64,
}

/// What a short look at a child has shown.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Probe {
    /// A proven bound for the child; infinite if it has no point.
    pub bound: f64,
}

impl<'a, P: LpProblem> LpBounder<'a, P> {
    /// A bounder with no separator.
    pub fn new(problem: &'a P) -> Self {
        Self {
            problem,
            effort: Effort::LIGHT,
            separators: Vec::new(),
            debug_solution: DebugSolution::default(),
            relaxation: None,
            values: Vec::new(),
            value: f64::NEG_INFINITY,
            warm_start: None,
            is_cold: true,
            plugins: None,
            pseudo_costs: PseudoCosts::default(),
            nodes: 0,
            probes: 0,
        }
    }

    #[must_use]
    pub(crate) fn effort(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    /// Adds a separator.
    #[must_use]
    pub fn separator(mut self, separator: impl Separator + 'a) -> Self {
        self.separators.push(Box::new(separator));
        self
    }

    /// Checks every row, fixing and bound against the columns' values in a known optimum. The
    /// first that removes it ends the search with [`Error::OptimumRemoved`], which names it.
    #[must_use]
    #[doc(alias = "debug solution")]
    pub fn known_optimum(mut self, values: Vec<f64>) -> Self {
        self.debug_solution = DebugSolution(Some(values));
        self
    }

    /// Calls the caller's plug-ins, whose variables are the model's columns. Their known optimum
    /// is followed as by [`known_optimum`](Self::known_optimum).
    #[must_use]
    pub(crate) fn plugins(mut self, plugins: &Plugins) -> Self {
        if let Some(known) = plugins.known_values() {
            self = self.known_optimum(known.to_vec());
        }
        let columns = self.problem.model().column_count();
        self.projected_plugins(plugins, Projection::identity(columns))
    }

    /// Calls the caller's plug-ins, whose variables are these sums of columns. Their branching
    /// rules are asked by [`PluginBranching`](super::PluginBranching).
    #[must_use]
    pub(crate) fn projected_plugins(
        mut self,
        plugins: &Plugins,
        projection: impl Into<Arc<Projection>>,
    ) -> Self {
        self.plugins = Attached::new(plugins, projection.into());
        self
    }

    /// The value of each column in the node's last LP.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// A column's lower and upper bound at the node, if there is such a column.
    pub fn range(&self, column: usize) -> Option<(f64, f64)> {
        let domain = &self.relaxation.as_ref()?.domain;
        Some((*domain.lower.get(column)?, domain.upper[column]))
    }

    /// The integer columns that are worth branching on: the fractional ones of the highest
    /// priority. If none is fractional and the node is still open, the LP was too inexact to close
    /// it, and any that are not fixed will do. There is always one.
    pub fn candidates(&self) -> Vec<usize> {
        let columns = &self.problem.model().columns;
        let is_fractional =
            |c: usize| self.relaxation.as_ref().is_some_and(|lp| lp.is_fractional(self.values[c]));
        let mut candidates: Vec<usize> = self.unfixed().filter(|&c| is_fractional(c)).collect();
        if candidates.is_empty() && self.problem.model().is_general {
            // A tiny value can switch on much of a row that has a large coefficient.
            candidates.extend(self.unfixed().filter(|&c| self.values[c].fract() != 0.0));
        }
        if candidates.is_empty() {
            candidates.extend(self.unfixed());
        }
        let highest = candidates.iter().map(|&column| columns[column].priority).max();
        candidates.retain(|&column| Some(columns[column].priority) == highest);
        candidates
    }

    /// The two ranges into which a candidate's own is split, around its value.
    pub fn split(&self, column: usize) -> Option<[(f64, f64); 2]> {
        let (lower, upper) = self.range(column).filter(|(lower, upper)| lower < upper)?;
        let below =
            (self.values[column] + INTEGRALITY_TOLERANCE).floor().max(lower).min(upper - 1.0);
        Some([(lower, below), (below + 1.0, upper)])
    }

    /// The child of `node` in which each `(column, lower, upper)` holds.
    pub fn child(&self, node: &LpNode, ranges: &[(usize, f64, f64)]) -> LpNode {
        let mut child = node.clone();
        // A column too large for 32 bits is reported as unknown when the child is bounded.
        let narrow =
            |&(c, lower, upper): &(usize, _, _)| (c.try_into().unwrap_or(u32::MAX), lower, upper);
        child.tighten(ranges.iter().map(narrow).collect());
        child.warm_start = self.warm_start.clone();
        child.origin = ranges.first().and_then(|&(column, lower, upper)| {
            let value = *self.values.get(column).filter(|&&value| is_fractional(value))?;
            Some(Origin {
                column,
                shift: value.max(lower).min(upper) - value,
                parent_value: self.value,
            })
        });
        child
    }

    /// Strong branching: bounds the child in which a column is within `range`, by at most
    /// `iterations` simplex iterations and no cut.
    #[doc(alias = "strong branching")]
    pub fn probe(
        &mut self,
        column: usize,
        range: (f64, f64),
        iterations: u32,
        context: &mut Context<'_, P>,
    ) -> Result<Probe> {
        let (Some((lower, upper)), Some(relaxation)) = (self.range(column), &mut self.relaxation)
        else {
            return Err(Error::Plugin(format!(
                "column {column} cannot be probed: the LP lacks it"
            )));
        };
        let (low, high) = (lower.max(range.0), upper.min(range.1));
        if low > high {
            return Ok(Probe { bound: f64::INFINITY });
        }
        if let Some(start) = &self.warm_start {
            relaxation.restore(start)?;
        }
        relaxation.set_bounds(&[(column as u32, low, high)])?;
        let known_cost = self.debug_solution.cost_within(relaxation, context.cutoff());
        relaxation.solve(iterations, context)?;
        self.probes += 1;
        relaxation.set_bounds(&[(column as u32, lower, upper)])?;
        DebugSolution::check_bound(known_cost, relaxation.safe_bound.bound)?;
        Ok(Probe { bound: relaxation.safe_bound.bound.max(self.value) })
    }

    fn unfixed(&self) -> impl Iterator<Item = usize> {
        let columns = &self.problem.model().columns;
        let is_open =
            |column: usize| self.range(column).is_some_and(|(lower, upper)| lower < upper);
        (0..self.values.len()).filter(move |&column| columns[column].is_integer && is_open(column))
    }
}

impl<P: LpProblem> Bounder<P> for LpBounder<'_, P> {
    fn bound(&mut self, node: &mut LpNode, context: &mut Context<'_, P>) -> Result<Bound> {
        let nothing_proven = Ok(Bound::AtLeast(f64::NEG_INFINITY));
        if context.should_stop() {
            return nothing_proven;
        }
        let model = self.problem.model();
        let relaxation = match &mut self.relaxation {
            Some(relaxation) => relaxation,
            None if !context.limits().has_room_for(model.solver_bytes()) => {
                context.stop_for_memory();
                return nothing_proven;
            }
            none => {
                let relaxation = none.insert(Relaxation::new(model, context)?);
                relaxation.keeps_last_duals = self.effort.keeps_last_duals;
                self.debug_solution.check_model(model)?;
                if node.warm_start.is_none() {
                    relaxation.add_cuts(model.initial_cuts.iter().cloned())?;
                }
                relaxation
            }
        };
        if !relaxation.enter(node.bound_changes())? {
            return Ok(Bound::Closed);
        }
        // A node from a checkpoint or another machine has lost its cuts, and is treated as a root.
        let is_cold = node.warm_start.is_none();
        match node.warm_start.take() {
            Some(start) => relaxation.restore(&start)?,
            None => relaxation.remove_local_rows()?,
        }
        self.is_cold = is_cold;
        self.nodes += 1;
        let tailing_off = if is_cold { self.effort.root } else { self.effort.tree };
        let problem = self.problem;
        let mut cut_loop =
            CutLoop::new(relaxation, &mut self.separators, &self.debug_solution, tailing_off)
                .plugins(self.plugins.as_ref())
                .rounds(self.effort.rounds);
        let status = cut_loop.run(node, context, |values, is_solution, context| {
            let is_rejected = is_solution
                && problem.decode(values).and_then(|solution| context.offer(solution)).is_none();
            context.guide(values)?;
            Ok(!is_rejected)
        })?;
        self.value = relaxation.safe_bound.bound;
        if let Some(Origin { column, shift, parent_value }) = node.origin.take() {
            self.pseudo_costs.update(
                column,
                shift,
                self.value.min(context.incumbent_value()) - parent_value,
            );
        }
        if context.should_stop() {
            return Ok(Bound::AtLeast(self.value));
        }
        self.values.clone_from(&relaxation.values);
        self.warm_start = (status == LpStatus::Solved).then(|| relaxation.save());
        let point = relaxation.domain.lower.clone();
        if let Some(plugins) = self.plugins.as_ref().filter(|_| status == LpStatus::Solved) {
            let mut session = Session { relaxation, rows: &node.rows, is_cold };
            plugins.finish_node(&mut session, &mut self.pseudo_costs, context)?;
        }
        if let Some(start) = self.warm_start.as_ref().filter(|_| !relaxation.is_exact())
            && self
                .effort
                .nodes_per_dive
                .is_some_and(|nodes| (self.nodes - 1).is_multiple_of(nodes))
        {
            let mut cut_loop =
                CutLoop::new(relaxation, &mut self.separators, &self.debug_solution, tailing_off);
            context.measure(Role::Heuristic, "soft-diving", |context| {
                cut_loop.dive_softly(node, context).map(|()| 0)
            })?;
            relaxation.restore(start)?;
        }
        let needs_lp = || model.is_general && model.columns.iter().any(|own| !own.is_integer);
        if self.unfixed().next().is_some() || needs_lp() {
            return Ok(Bound::AtLeast(self.value));
        }
        // One assignment is left, and the problem can judge it without the LP.
        if let Some(solution) = self.problem.decode(&point) {
            context.offer(solution);
        }
        Ok(Bound::Closed)
    }

    fn name(&self) -> &'static str {
        "lp"
    }
}
