//! The heuristics of a search, and when each runs.
//!
//! Rounding and diving work in the node's own LP. The others search a neighbourhood of its point
//! on the engine, with the lazy rows. RINS (Danna, Rothberg and Le Pape, 2005) fixes the columns in
//! which the point and the incumbent agree. RENS (Berthold, 2014) keeps each column next to its
//! value; here it may also fall by one, as under lazy rows the 1s of a point often fit no solution.
//!
//! Both leave some more columns free, those whose reduced costs are nearest to 0. Their number
//! grows when a neighbourhood is exhausted in vain, and shrinks when one is too large to finish.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::steering::{Lp, NodeStep};
use super::subproblem::Subproblem;
use crate::engine::{Context, Role, Search};
use crate::lp::{Domain, Effort, LpNode, Plugins, SolvedLp};
use crate::{Result, Settings, Stop};

/// The work that diving and the neighbourhoods may each do, as a part of that on nodes.
const DIVING_SHARE: f64 = 0.05;
const NEIGHBOURHOOD_SHARE: f64 = 0.15;
/// A single call may do this many times the work of the worker's first node.
const CALL_ALLOWANCE: f64 = 1.0;
/// The same after a root without cuts, which is cheap, and whose incumbent saves the most.
const OPENING_ALLOWANCE: f64 = 40.0;
/// It may do this much in any case, which is a few hundredths of a second.
const LEAST_ALLOWANCE: u64 = 30_000_000;
/// For each column that has a value, the first neighbourhood leaves this many more free.
const FIRST_BREADTH: f64 = 2.0;
/// The factor by which that grows or shrinks.
const BREADTH_STEP: f64 = 1.5;
/// The most neighbourhoods in one turn. None begins after one call's allowance is used.
const NEIGHBOURHOODS_PER_TURN: usize = 4;
/// Without an incumbent, a call may do this many times its usual work.
const URGENCY: u64 = 3;
/// A neighbourhood that leaves more than this part of the integer columns free is no easier.
const LARGEST_NEIGHBOURHOOD: f64 = 0.6;
/// A smaller program is searched in the time that a heuristic takes to start.
const FEW_COLUMNS: usize = 20;
/// What it costs to start a search, and more for each column of the whole program.
const SETUP_WORK: u64 = 2_000_000;
const SETUP_WORK_PER_COLUMN: u64 = 200;

type Here<'c, 'm> = Context<'c, Subproblem<'m>>;

/// One worker's heuristics. Turns go by counted work, so that a run can be repeated.
pub(super) struct Heuristics<'p> {
    plugins: &'p Plugins,
    /// Whether the LP has no cuts but the lazy rows. Dives in it end far from the optimum.
    is_opening: bool,
    /// What diving and the neighbourhoods have done.
    diving_work: u64,
    neighbourhood_work: u64,
    /// The turns since the last that had a better solution.
    failures: u32,
    breadth: f64,
    allowance: Option<u64>,
}

impl<'p> Heuristics<'p> {
    pub(super) fn new(plugins: &'p Plugins, is_opening: bool) -> Self {
        Self {
            plugins,
            is_opening,
            diving_work: 0,
            neighbourhood_work: 0,
            failures: 0,
            breadth: FIRST_BREADTH,
            allowance: None,
        }
    }

    /// Runs those whose turn it is.
    pub(super) fn run<'m>(
        &mut self,
        node: &LpNode,
        lp: &mut Lp<'_, 'm>,
        context: &mut Here<'_, 'm>,
    ) -> Result<()> {
        if context.problem().model.column_count() < FEW_COLUMNS {
            return Ok(());
        }
        let node_work = (lp.work() - self.diving_work) as f64;
        let factor = if self.is_opening { OPENING_ALLOWANCE } else { CALL_ALLOWANCE };
        let first = LEAST_ALLOWANCE.max((factor * node_work) as u64);
        let allowance = *self.allowance.get_or_insert(first);
        let (dives, before) = (self.diving_work as f64 <= DIVING_SHARE * node_work, lp.work());
        if dives {
            measured("rounding", context, |context| lp.round(node, context))?;
        }
        let share = NEIGHBOURHOOD_SHARE / f64::from(1 + self.failures);
        if self.neighbourhood_work as f64 <= share * node_work
            && let Some(solved) = lp.solved_lp()
        {
            let (start, before) = (self.neighbourhood_work, context.incumbent_value());
            for turn in 0..NEIGHBOURHOODS_PER_TURN {
                let used = self.neighbourhood_work - start;
                if used >= urgent(allowance, context) {
                    break;
                }
                let is_rens = turn == 0 && context.depth() == 0;
                let incumbent = context.incumbent().filter(|_| !is_rens);
                let target = incumbent.map(|values| context.problem().columns_of(&values));
                self.search_around(target.as_deref(), lp.values(), &solved, allowance, context)?;
            }
            self.failures = if context.incumbent_value() < before { 0 } else { self.failures + 1 };
        }
        if dives && (!self.is_opening || context.incumbent().is_none()) {
            dive(node, lp, urgent(allowance, context), context)?;
        }
        self.diving_work += lp.work() - before;
        Ok(())
    }

    /// RINS towards a `target`, and RENS without one.
    fn search_around(
        &mut self,
        target: Option<&[f64]>,
        point: &[f64],
        solved: &SolvedLp,
        allowance: u64,
        context: &mut Here<'_, '_>,
    ) -> Result<()> {
        let (whole, before) = (context.problem(), context.incumbent_value());
        self.neighbourhood_work +=
            SETUP_WORK + SETUP_WORK_PER_COLUMN * whole.milp.column_count() as u64;
        let Some(domain) = neighbourhood(whole, point, target, solved, self.breadth) else {
            self.breadth /= BREADTH_STEP;
            return Ok(());
        };
        measured(if target.is_some() { "rins" } else { "rens" }, context, |context| {
            let part = Subproblem::new(whole.milp, whole.narrowed(&domain, &solved.cuts));
            let work =
                part.map_or(Ok(0), |part| search(&part, self.plugins, allowance, context))?;
            self.neighbourhood_work += work;
            if work > allowance {
                self.breadth /= BREADTH_STEP;
            } else if context.incumbent_value() == before {
                self.breadth *= BREADTH_STEP;
            }
            Ok(())
        })
    }
}

fn urgent(allowance: u64, context: &Here<'_, '_>) -> u64 {
    if context.incumbent_value().is_finite() { allowance } else { URGENCY * allowance }
}

/// Runs a heuristic, and books whether it has found a better solution.
fn measured<'c, 'm>(
    name: &'static str,
    context: &mut Here<'c, 'm>,
    heuristic: impl FnOnce(&mut Here<'c, 'm>) -> Result<()>,
) -> Result<()> {
    if context.should_stop() {
        return Ok(());
    }
    context.measure(Role::Heuristic, name, |context| {
        let before = context.incumbent_value();
        heuristic(context)?;
        Ok((context.incumbent_value() < before).into())
    })
}

fn dive<'m>(
    node: &LpNode,
    lp: &mut Lp<'_, 'm>,
    allowance: u64,
    context: &mut Here<'_, 'm>,
) -> Result<()> {
    let is_guided = context.next_seed().is_multiple_of(2);
    let incumbent = context.incumbent().filter(|_| is_guided);
    let target = incumbent.map(|values| context.problem().columns_of(&values));
    measured("diving", context, |context| lp.dive(node, target.as_deref(), allowance, context))
}

/// The bounds of a neighbourhood, unless it is too large.
fn neighbourhood(
    whole: &Subproblem<'_>,
    point: &[f64],
    target: Option<&[f64]>,
    solved: &SolvedLp,
    breadth: f64,
) -> Option<Domain> {
    let columns = &whole.model.columns;
    let mut domain = Domain::of(columns);
    let integers = (0..columns.len()).filter(|&column| columns[column].is_integer);
    let mut fixed = Vec::new();
    for column in integers.clone() {
        let (value, (lower, upper)) = (point[column], columns[column].range());
        let other = target.map_or(value, |target| target[column].clamp(lower, upper));
        domain.lower[column] = (value.min(other) + 1e-6).floor().max(lower);
        domain.upper[column] = (value.max(other) - 1e-6).ceil().min(upper) + 0.0;
        if target.is_none() && domain.upper[column] > lower {
            domain.lower[column] = lower.max(domain.upper[column] - 1.0);
        }
        if domain.lower[column] == domain.upper[column] {
            fixed.push((solved.reduced_cost(column).abs(), column));
        }
    }
    let count = integers.clone().count();
    let busy = integers.clone().filter(|&column| point[column] > columns[column].lower).count();
    fixed.sort_by(|a, b| a.0.total_cmp(&b.0));
    fixed.truncate(((breadth * busy as f64) as usize).min(fixed.len() / 2));
    for (_, column) in fixed {
        let (lower, upper) = columns[column].range();
        domain.lower[column] = lower.max(domain.lower[column] - 1.0);
        domain.upper[column] = upper.min(domain.upper[column] + 1.0);
    }
    let free = integers.filter(|&column| domain.lower[column] < domain.upper[column]).count();
    (free as f64 <= LARGEST_NEIGHBOURHOOD * count as f64).then_some(domain)
}

/// Searches a neighbourhood on one thread, offers its best solution, and returns its work.
fn search(
    part: &Subproblem<'_>,
    plugins: &Plugins,
    allowance: u64,
    context: &mut Here<'_, '_>,
) -> Result<u64> {
    let settings = Settings { threads: Some(1), seed: context.next_seed(), ..Settings::default() };
    let (plugins, work) = (plugins.rows_only(), AtomicU64::new(0));
    let mut search = Search::sum(std::slice::from_ref(part), context.offset(), &settings)
        .limits(&context.limits())
        .start([context.incumbent().map(|values| values.to_vec())]);
    if plugins.has_lazy() {
        search = search.screen(&plugins);
    }
    let outcome = search.run(|part| {
        Ok(part.toolkit(&plugins, Some(Effort::HASTY), Allowance { work: &work, allowance }))
    })?;
    context.absorb(&outcome.statistics);
    if let Some(values) = outcome.solution() {
        context.offer(values.clone());
    }
    Ok(work.into_inner())
}

/// Ends the search of a neighbourhood when its work is used up.
struct Allowance<'w> {
    work: &'w AtomicU64,
    allowance: u64,
}

impl<'m> NodeStep<'m> for Allowance<'_> {
    fn visit(
        &mut self,
        _: &mut LpNode,
        lp: &mut Lp<'_, 'm>,
        context: &mut Here<'_, 'm>,
    ) -> Result<()> {
        self.work.store(lp.work(), Relaxed);
        if lp.work() > urgent(self.allowance, context) {
            context.stop(Stop::Nodes);
        }
        Ok(())
    }
}
