//! Plug-ins that are attached to an LP: their calls, and the checks of what they return.

use std::sync::Arc;

use spanwright_cuts::{MIN_VIOLATION, Row};

use super::super::branch_rows::BranchRows;
use super::super::projection::Projection;
use super::super::pseudo_costs::PseudoCosts;
use super::super::relaxation::Relaxation;
use super::super::scope::{Scope, ScopedRow};
use super::children::{children_of, holds_known};
use super::node::Node;
use super::point::Point;
use super::proposal::{Cut, adopt, check_row};
use super::session::Session;
use super::set::Plugins;
use crate::engine::{Context, Problem, Role};
use crate::tolerance::DISPROOF;
use crate::{Error, Result};

pub(in super::super) struct Attached {
    plugins: Plugins,
    pub(in super::super) projection: Arc<Projection>,
}

impl Attached {
    /// None if no plug-in needs the LP.
    pub(in super::super) fn new(plugins: &Plugins, projection: Arc<Projection>) -> Option<Self> {
        plugins.needs_lp().then(|| Self { plugins: plugins.clone(), projection })
    }

    /// Makes the LP fit for the plug-ins, and gives it the branching rows that it still lacks.
    pub(in super::super) fn enter(
        &self,
        relaxation: &mut Relaxation<'_>,
        rows: &BranchRows,
    ) -> Result<()> {
        if self.plugins.needs_simplex() {
            relaxation.use_simplex()?;
        }
        let present = relaxation.added_rows(Scope::Branching).count();
        for row in rows.rows().skip(present) {
            check_row(row, self.projection.variable_count(), "a stored node")?;
            relaxation.add_rows([ScopedRow::new(self.projection.row(row), Scope::Branching)])?;
        }
        Ok(())
    }

    /// The lazy rows that the LP's point violates, in the LP's columns.
    pub(in super::super) fn lazy_rows<P: Problem>(
        &self,
        session: &mut Session<'_, '_>,
        context: &mut Context<'_, P>,
    ) -> Result<Vec<ScopedRow>> {
        let (mut found, is_general) = (Vec::new(), session.relaxation.model.is_general);
        for (name, find) in &self.plugins.lazy {
            context.measure(Role::Separator, name, |context| {
                session.show(&self.projection, context, |point| {
                    let before = found.len();
                    for row in adopt(name, find(&point))? {
                        self.check_global(&point, &row, name)?;
                        // `LpProblem::decode` chooses the continuous values without the row.
                        if !is_general && row.terms().iter().any(|own| point.is_continuous(own.0)) {
                            return Err(Error::Plugin(format!(
                                "{name} gave a lazy row with a continuous variable, which only a `Milp` takes"
                            )));
                        }
                        if is_violated(&point, &row) {
                            found.push(ScopedRow::new(self.projection.row(&row), Scope::Global));
                        }
                    }
                    Ok((found.len() - before) as u64)
                })
            })?;
        }
        Ok(found)
    }

    /// The cuts that the LP's point violates, in the LP's columns, each with its plug-in's name.
    pub(in super::super) fn cuts<P: Problem>(
        &self,
        session: &mut Session<'_, '_>,
        context: &mut Context<'_, P>,
    ) -> Result<Vec<(&'static str, ScopedRow)>> {
        let mut found = Vec::new();
        if self.plugins.cuts.is_empty() || self.is_whole(session, context) {
            return Ok(found);
        }
        for (name, find) in &self.plugins.cuts {
            context.measure(Role::Separator, name, |context| {
                session.show(&self.projection, context, |point| {
                    let rows = self.accept_cuts(&point, adopt(name, find(&point))?, name)?;
                    let count = rows.len() as u64;
                    found.extend(rows.into_iter().map(|row| (*name, row)));
                    Ok(count)
                })
            })?;
        }
        Ok(found)
    }

    fn accept_cuts(
        &self,
        point: &Point<'_>,
        cuts: Vec<Cut>,
        name: &'static str,
    ) -> Result<Vec<ScopedRow>> {
        let Some(lp) = point.lp().filter(|_| !cuts.is_empty()) else { return Ok(Vec::new()) };
        let (incumbent, known) = (point.incumbent(), holds_known(&self.plugins, point));
        let mut rows = Vec::new();
        for Cut { row, is_local, is_in_columns } in cuts {
            let scope = if is_local { Scope::Local } else { Scope::Global };
            if is_in_columns {
                check_row(&row, lp.values().len(), name)?;
                if row.violation(lp.values()) > MIN_VIOLATION / 2.0 {
                    rows.push(ScopedRow::new(row, scope));
                }
                continue;
            }
            if is_local {
                check_row(&row, point.values().len(), name)?;
                if known.is_some_and(|known| point.cuts_off(known, &row)) {
                    return Err(self.removed("a local cut", name, &row));
                }
            } else {
                self.check_global(point, &row, name)?;
                if incumbent.as_ref().is_some_and(|solution| point.cuts_off(solution, &row)) {
                    return Err(self.plugins.invalid_cut(name, &row));
                }
            }
            if is_violated(point, &row) {
                rows.push(ScopedRow::new(self.projection.row(&row), scope));
                if !is_local {
                    self.plugins.ledger.cuts.add(name, row);
                }
            }
        }
        Ok(rows)
    }

    fn check_global(&self, point: &Point<'_>, row: &Row, name: &str) -> Result<()> {
        check_row(row, point.values().len(), name)?;
        match &self.plugins.known {
            Some(known) if point.cuts_off(known, row) => Err(self.removed("a row", name, row)),
            _ => Ok(()),
        }
    }

    fn removed(&self, what: &str, name: &str, row: &Row) -> Error {
        Error::OptimumRemoved(format!("{what} from {name}: {}", self.plugins.spell(row)))
    }

    /// Offers what the heuristics propose at the LP's point.
    pub(in super::super) fn run_heuristics<P: Problem>(
        &self,
        session: &mut Session<'_, '_>,
        context: &mut Context<'_, P>,
    ) -> Result<()> {
        for (name, propose) in &self.plugins.heuristics {
            context.measure(Role::Heuristic, name, |context| {
                let outcome = session.show(&self.projection, context, |point| propose(&point));
                let Some(values) = adopt(name, outcome)? else { return Ok(0) };
                let (given, wanted) = (values.len(), self.projection.variable_count());
                if given != wanted {
                    return Err(Error::Plugin(format!(
                        "{name} proposed {given} values, and the problem has {wanted} variables"
                    )));
                }
                if let Some(value) = values.iter().find(|value| !value.is_finite()) {
                    return Err(Error::Plugin(format!("{name} proposed the value {value}")));
                }
                let before = context.incumbent_value();
                let Some(solution) = context.problem().solution_from(&values) else {
                    context.count_rejection();
                    return Ok(0);
                };
                Ok(context.offer(solution).is_some_and(|value| value < before).into())
            })?;
        }
        Ok(())
    }

    /// Ends the work on a node whose LP is solved: runs the heuristics, and raises the context's
    /// bound by the plug-ins'. Returns the highest of those, in the LP's objective.
    pub(in super::super) fn finish_node<P: Problem>(
        &self,
        session: &mut Session<'_, '_>,
        pseudo_costs: &mut PseudoCosts,
        context: &mut Context<'_, P>,
    ) -> Result<f64> {
        self.run_heuristics(session, context)?;
        let name_of = &|variable| self.plugins.name_of(variable);
        let mut highest = f64::NEG_INFINITY;
        for &(plugin, ref bound) in &self.plugins.bounds {
            if context.should_stop() {
                break;
            }
            context.measure(Role::Bounder, plugin, |context| {
                let claimed = session.show(&self.projection, context, |point| {
                    let mut node = Node { point: point.shortened(), pseudo_costs, plugin, name_of };
                    let claimed = adopt(plugin, bound(&mut node))?.unwrap_or(f64::NEG_INFINITY);
                    self.check_bound(&node, claimed).map(|()| claimed)
                })?;
                highest = highest.max(claimed - context.offset());
                context.raise_bound(highest);
                Ok((highest >= context.cutoff()).into())
            })?;
        }
        Ok(highest)
    }

    fn check_bound(&self, node: &Node<'_>, bound: f64) -> Result<()> {
        let name = node.plugin;
        if bound.is_nan() {
            return Err(Error::Plugin(format!("{name} gave NaN as a bound")));
        }
        match self.plugins.known_value {
            Some(value)
                if bound > value + DISPROOF * value.abs()
                    && holds_known(&self.plugins, node).is_some() =>
            {
                let cause = format!("a bound of {bound} from {name}, above its value {value}");
                Err(Error::OptimumRemoved(cause))
            }
            _ => Ok(()),
        }
    }

    /// The rows of each child, in the user's variables, if a branching rule has any to give.
    pub(in super::super) fn branch<P: Problem>(
        &self,
        session: &mut Session<'_, '_>,
        pseudo_costs: &mut PseudoCosts,
        context: &mut Context<'_, P>,
    ) -> Result<Option<Vec<Vec<Row>>>> {
        let name_of = &|variable| self.plugins.name_of(variable);
        let mut children = None;
        for &(plugin, ref choose) in &self.plugins.branching {
            if children.is_some() || context.should_stop() || self.is_whole(session, context) {
                break;
            }
            context.measure(Role::Branching, plugin, |context| {
                children = session.show(&self.projection, context, |point| {
                    let mut node = Node { point: point.shortened(), pseudo_costs, plugin, name_of };
                    let branch = adopt(plugin, choose(&mut node))?;
                    branch.map(|branch| children_of(&self.plugins, &node, branch)).transpose()
                })?;
                Ok(children.as_ref().map_or(0, Vec::len) as u64)
            })?;
        }
        Ok(children)
    }

    /// A point may be fractional in the LP's columns alone.
    fn is_whole<P: Problem>(
        &self,
        session: &mut Session<'_, '_>,
        context: &mut Context<'_, P>,
    ) -> bool {
        session.show(&self.projection, context, |point| point.is_whole())
    }
}

/// Whether a row is worth adding. At a whole point that is whatever would reject it as a solution.
fn is_violated(point: &Point<'_>, row: &Row) -> bool {
    if point.is_whole() {
        return point.breaks(point.values(), row);
    }
    // A plug-in's own sums may differ in their last digits.
    row.violation(point.values()) > point.tolerance() - MIN_VIOLATION / 2.0
}
