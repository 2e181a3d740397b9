//! The cutting-plane loop of one node: solve the LP, separate, fix by reduced costs, and repeat
//! until no cut is found or the bound tails off.

use std::collections::HashSet;
use std::sync::Arc;

use spanwright_cuts::{MIN_VIOLATION, Row};

use super::branch_rows::BranchRows;
use super::debug_solution::DebugSolution;
use super::effort::{Rounds, TailingOff};
use super::node::LpNode;
use super::plugins::{Attached, Session};
use super::relaxation::{LpStatus, Relaxation};
use super::safe_bound::BoundChange;
use super::scope::{Scope, ScopedRow};
use super::separator::{Point, Purpose, Separator};
use crate::engine::{Context, Problem, Role};
use crate::{Error, Result};

/// The last-resort separators are called when the others find no more rows than this,
const FEW_CUTS: usize = 10;
/// ... or when the last round has closed less than this fraction of the gap.
const SLOW_ROUND: f64 = 0.05;
/// How often the first-order method may go on with an LP that has not converged and gets no new
/// row.
const EXTRA_SOLVES: u32 = 3;
/// A frugal round calls no separator if the pool has given this many rows,
const ENOUGH_FROM_POOL: usize = 5;
/// ... and seeks no cuts if it has this many with the lazy ones.
const ENOUGH_LAZY_ROWS: usize = 3;
/// While lazy rows alone fill a root's rounds, it may stall this many times as long: a node below
/// would need the same rows.
const LAZY_PATIENCE: usize = 3;
/// A frugal loop takes the gap to be at most this part of the bound, as its incumbent may be poor.
const GUESSED_GAP: f64 = 0.02;
/// A heuristic asks for lazy rows at a fractional point in no more rounds than this.
const HEURISTIC_ROUNDS: u32 = 2;

pub(super) struct CutLoop<'l, 'm> {
    pub(super) relaxation: &'l mut Relaxation<'m>,
    separators: &'l mut [Box<dyn Separator + 'm>],
    debug_solution: &'l DebugSolution,
    tailing_off: TailingOff,
    rounds: Rounds,
    plugins: Option<&'l Attached>,
    /// The bound after each round.
    bounds: Vec<f64>,
    /// The rounds in a row that have had enough rows without any new cut.
    lazy_rounds: usize,
}

impl<'l, 'm> CutLoop<'l, 'm> {
    pub(super) fn new(
        relaxation: &'l mut Relaxation<'m>,
        separators: &'l mut [Box<dyn Separator + 'm>],
        debug_solution: &'l DebugSolution,
        tailing_off: TailingOff,
    ) -> Self {
        Self {
            relaxation,
            separators,
            debug_solution,
            tailing_off,
            rounds: Rounds::PLAIN,
            plugins: None,
            bounds: Vec::new(),
            lazy_rounds: 0,
        }
    }

    pub(super) fn plugins(self, plugins: Option<&'l Attached>) -> Self {
        Self { plugins, ..self }
    }

    pub(super) fn rounds(self, rounds: Rounds) -> Self {
        Self { rounds, ..self }
    }

    /// For a heuristic: sets bounds, and solves the LP with the lazy rows and no new cut. Returns
    /// whether it has a point below the cutoff. Nothing is proven of the node.
    pub(super) fn solve_within<P: Problem>(
        &mut self,
        bounds: &[BoundChange],
        node: &LpNode,
        context: &mut Context<'_, P>,
    ) -> Result<bool> {
        self.relaxation.set_bounds(bounds)?;
        for round in 0.. {
            if self.relaxation.solve(u32::MAX, context)? != LpStatus::Solved {
                return Ok(false);
            }
            if round >= HEURISTIC_ROUNDS && !self.is_integral() {
                break;
            }
            self.relaxation.mark_slack_cuts();
            let mut cuts = Cuts::default();
            self.find_lazy_rows(&node.rows, &mut cuts, context)?;
            cuts.remove(self.relaxation.rows());
            if cuts.rows.is_empty() {
                break;
            }
            if round == 0 {
                self.relaxation.purge_cuts(1)?;
            }
            self.relaxation.add_rows(cuts.rows)?;
        }
        Ok(!context.should_stop())
    }

    /// For a heuristic: one round of separation at the current point.
    pub(super) fn add_violated_rows<P: Problem>(
        &mut self,
        node: &LpNode,
        context: &mut Context<'_, P>,
    ) -> Result<()> {
        let mut cuts = Cuts::default();
        self.find_lazy_rows(&node.rows, &mut cuts, context)?;
        self.separate(Purpose::Tightening, &mut cuts, context)?;
        cuts.remove(self.relaxation.rows());
        self.relaxation.add_rows(cuts.rows)
    }

    /// Raises the context's bound as it goes, and returns the status of the last LP. `visit` is
    /// shown each round's point, and told whether it is integral and violates no lazy constraint.
    /// It returns false if such a point has turned out to be no solution.
    pub(super) fn run<P: Problem>(
        &mut self,
        node: &mut LpNode,
        context: &mut Context<'_, P>,
        mut visit: impl FnMut(&[f64], bool, &mut Context<'_, P>) -> Result<bool>,
    ) -> Result<LpStatus> {
        if let Some(plugins) = self.plugins {
            plugins.enter(self.relaxation, &node.rows)?;
        }
        let (mut purged_at, mut extra_solves) = (f64::NEG_INFINITY, 0);
        loop {
            let known_cost = self.known_cost(context.cutoff());
            let status = self.relaxation.solve(u32::MAX, context)?;
            let bound = self.relaxation.safe_bound.bound;
            DebugSolution::check_bound(known_cost, bound)?;
            context.raise_bound(bound);
            log::trace!(
                "depth {}: bound {bound} with {} rows",
                context.depth(),
                self.relaxation.rows().count()
            );
            if status != LpStatus::Solved {
                return Ok(status);
            }
            // An approximate bound may fall back a little.
            self.bounds.push(self.bounds.last().map_or(bound, |last| last.max(bound)));
            let violates_own_cuts = self.relaxation.mark_slack_cuts();
            let mut cuts = self.find_cuts(&node.rows, context)?;
            // Adding a row that the LP has already would change nothing, round after round.
            if violates_own_cuts || !self.relaxation.is_exact() || self.plugins.is_some() {
                cuts.remove(self.relaxation.rows());
            }
            if !(cuts.rows.is_empty() && self.is_integral()) {
                visit(&self.relaxation.values, false, context)?;
            } else if !visit(&self.relaxation.rounded_point(), true, context)? {
                // The model lacks a row, which a separator may have without saying so.
                self.separate(Purpose::Tightening, &mut cuts, context)?;
                self.separate(Purpose::LastResort, &mut cuts, context)?;
                cuts.remove(self.relaxation.rows());
            }
            let cuts = cuts.rows;
            if let Some(plugins) = self.plugins
                && self.tailing_off.is_cold
                && self.bounds.len() == 1
                && !cuts.is_empty()
            {
                plugins.run_heuristics(&mut self.session(&node.rows), context)?;
            }
            if context.should_stop() {
                return Ok(status);
            }
            self.fix_by_reduced_costs(node, context)?;
            if context.depth() == 0 && self.is_ready_for_restart() {
                return Ok(status);
            }
            let is_out_of_solves = extra_solves >= EXTRA_SOLVES;
            if self.needs_simplex(cuts.is_empty(), is_out_of_solves, context.cutoff()) {
                self.relaxation.use_simplex()?;
                self.bounds.clear();
            } else if cuts.is_empty() && (self.relaxation.has_converged() || is_out_of_solves) {
                return Ok(status);
            } else if cuts.is_empty() {
                extra_solves += 1;
                continue;
            }
            // Rows leave only after progress, so the loop cannot go round in circles.
            if bound > purged_at + 1e-9 * bound.abs()
                && (self.relaxation.is_exact() || !self.is_integral())
            {
                self.relaxation.remove_idle_columns(context)?;
                self.relaxation.purge_cuts(self.rounds.purge_age)?;
                purged_at = bound;
            }
            self.relaxation.add_rows(cuts)?;
        }
    }

    /// Whether the first-order method can neither close the node nor give a point to branch on.
    fn needs_simplex(&self, has_no_cuts: bool, is_out_of_solves: bool, cutoff: f64) -> bool {
        // Without a cutoff, only the simplex method can close a node whose LP has no point.
        let accepts_rough = self.rounds.accepts_rough_points && cutoff.is_finite();
        let approximation = self.relaxation.approximation;
        let is_final = has_no_cuts && (approximation.has_converged || is_out_of_solves);
        !self.relaxation.is_exact()
            && (approximation.is_too_close
                || is_final && (approximation.is_rough && !accepts_rough || self.is_integral()))
    }

    fn is_ready_for_restart(&self) -> bool {
        let (domain, part) = (&self.relaxation.domain, self.rounds.restart_at);
        part.is_finite()
            && domain.fixed_count() as f64 >= part * domain.lower.len() as f64
            && !self.is_integral()
    }

    fn is_integral(&self) -> bool {
        self.relaxation.is_integral()
    }

    fn session<'s>(&'s mut self, rows: &'s BranchRows) -> Session<'s, 'm> {
        Session { relaxation: self.relaxation, rows, is_cold: self.tailing_off.is_cold }
    }

    /// Whether the last `rounds` rounds have closed less than `fraction` of the gap.
    fn is_tailing_off(&self, rounds: usize, fraction: f64, cutoff: f64) -> bool {
        let Some(earlier) = self.bounds.len().checked_sub(rounds + 1) else { return false };
        let (then, now) = (self.bounds[earlier], self.bounds[earlier + rounds]);
        let gap = if cutoff.is_finite() { cutoff - then } else { now - self.bounds[0] };
        let is_guessed = self.rounds.is_frugal && now != 0.0;
        let gap = if is_guessed { gap.min(GUESSED_GAP * now.abs()) } else { gap };
        now - then <= fraction * gap || !(now - then).is_finite()
    }

    /// The rows for the next round. None ends the loop.
    fn find_cuts<P: Problem>(
        &mut self,
        rows: &BranchRows,
        context: &mut Context<'_, P>,
    ) -> Result<Cuts> {
        let mut cuts = Cuts::default();
        let TailingOff { rounds, fraction, is_cold } = self.tailing_off;
        let rounds =
            if is_cold && self.lazy_rounds >= rounds { LAZY_PATIENCE * rounds } else { rounds };
        let is_integral = self.is_integral();
        if !is_integral && self.is_tailing_off(rounds, fraction, context.cutoff()) {
            return Ok(cuts);
        }
        self.find_lazy_rows(rows, &mut cuts, context)?;
        if is_integral || self.rounds.is_frugal && cuts.rows.len() >= ENOUGH_LAZY_ROWS {
            self.lazy_rounds += usize::from(self.rounds.is_frugal);
            return Ok(cuts);
        }
        self.lazy_rounds = 0;
        self.separate(Purpose::Tightening, &mut cuts, context)?;
        if let Some(plugins) = self.plugins {
            for (name, cut) in plugins.cuts(&mut self.session(rows), context)? {
                if cut.scope == Scope::Global || self.known_cost(context.cutoff()).is_some() {
                    self.debug_solution.check_row(&cut.row, name)?;
                }
                cuts.extend([cut]);
            }
        }
        if cuts.rows.len() <= FEW_CUTS || self.is_tailing_off(1, SLOW_ROUND, context.cutoff()) {
            self.separate(Purpose::LastResort, &mut cuts, context)?;
        }
        Ok(cuts)
    }

    /// The violated rows of the pool, and those that the model needs.
    fn find_lazy_rows<P: Problem>(
        &mut self,
        rows: &BranchRows,
        cuts: &mut Cuts,
        context: &mut Context<'_, P>,
    ) -> Result<()> {
        if self.rounds.is_frugal || !self.is_integral() {
            let values = &self.relaxation.values;
            let tolerance = self.relaxation.tolerance();
            context.measure(Role::Separator, "pool", |_| {
                let violated = self.relaxation.pool.take_violated(values, tolerance);
                Ok(cuts.extend(violated.into_iter().map(ScopedRow::global)))
            })?;
        }
        if self.rounds.is_frugal {
            cuts.remove(self.relaxation.rows());
            if cuts.rows.len() >= if self.is_integral() { 1 } else { ENOUGH_FROM_POOL } {
                return Ok(());
            }
        }
        self.separate(Purpose::Needed, cuts, context)?;
        if let Some(plugins) = self.plugins {
            cuts.extend(plugins.lazy_rows(&mut self.session(rows), context)?);
        }
        Ok(())
    }

    fn separate<P: Problem>(
        &mut self,
        purpose: Purpose,
        cuts: &mut Cuts,
        context: &mut Context<'_, P>,
    ) -> Result<()> {
        let (relaxation, is_cold) = (&*self.relaxation, self.tailing_off.is_cold);
        for separator in
            self.separators.iter_mut().filter(|separator| separator.purpose() == purpose)
        {
            let name = separator.name();
            context.measure(Role::Separator, name, |context| {
                let rows = separator.separate(&Point::new(relaxation, is_cold, context))?;
                let scope = if separator.is_local() { Scope::Local } else { Scope::Global };
                let must_keep_known = scope == Scope::Global
                    || self.debug_solution.cost_within(relaxation, context.cutoff()).is_some();
                for row in &rows {
                    relaxation.model.check_row(row, name)?;
                    if must_keep_known {
                        self.debug_solution.check_row(row, name)?;
                    }
                }
                // A separator's own sums may differ in their last digits.
                let least = relaxation.tolerance() - MIN_VIOLATION / 2.0;
                let is_violated = |row: &Row| row.violation(&relaxation.values) > least;
                Ok(cuts.extend(
                    rows.into_iter().filter(is_violated).map(|row| ScopedRow::new(row, scope)),
                ))
            })?;
        }
        Ok(())
    }

    fn fix_by_reduced_costs<P: Problem>(
        &mut self,
        node: &mut LpNode,
        context: &mut Context<'_, P>,
    ) -> Result<()> {
        context.measure(Role::Reduction, "reduced-cost", |context| {
            let cutoff = context.cutoff();
            let had_known_point = self.known_cost(cutoff).is_some();
            let Relaxation { model, domain, safe_bound, .. } = &*self.relaxation;
            let bound_changes = safe_bound.fixings(model, domain, cutoff);
            self.relaxation.set_bounds(&bound_changes)?;
            if had_known_point && self.known_cost(cutoff).is_none() {
                return Err(Error::OptimumRemoved("reduced-cost fixing".into()));
            }
            let count = bound_changes.len() as u64;
            node.tighten(bound_changes);
            Ok(count)
        })
    }

    fn known_cost(&self, cutoff: f64) -> Option<f64> {
        self.debug_solution.cost_within(self.relaxation, cutoff)
    }
}

/// The rows of one round, in the order found and without repeats.
#[derive(Default)]
struct Cuts {
    rows: Vec<ScopedRow>,
    seen: HashSet<Arc<Row>>,
}

impl Cuts {
    /// Returns how many were new.
    fn extend(&mut self, rows: impl IntoIterator<Item = ScopedRow>) -> u64 {
        let before = self.rows.len();
        self.rows.extend(rows.into_iter().filter(|cut| self.seen.insert(cut.row.clone())));
        (self.rows.len() - before) as u64
    }

    fn remove<'r>(&mut self, rows: impl Iterator<Item = &'r Row>) {
        if !self.rows.is_empty() {
            // Most rows differ in length from all of these, and need not be hashed.
            let lengths: HashSet<usize> = self.seen.iter().map(|row| row.terms().len()).collect();
            let rows = rows.filter(|row| lengths.contains(&row.terms().len()));
            rows.for_each(|row| _ = self.seen.remove(row));
            self.rows.retain(|cut| self.seen.contains(&cut.row));
        }
    }
}
