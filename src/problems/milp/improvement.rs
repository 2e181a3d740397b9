//! The heuristics of a search, and when each runs.
//!
//! Rounding and diving work in the node's own LP. The others search a neighbourhood of its point
//! on the engine, with the lazy rows. RENS (Berthold, 2014) fixes the columns that are whole at
//! the point, and RINS (Danna, Rothberg and Le Pape, 2005) those that also agree with the
//! incumbent. Both leave the columns of least reduced cost free.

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
const CALL_ALLOWANCE: f64 = 3.0;
/// It may do this much in any case, which is a few hundredths of a second.
const LEAST_ALLOWANCE: u64 = 30_000_000;
/// For each column that has a value, a neighbourhood has this many that are cheap to raise.
const CHEAP_COLUMNS: f64 = 1.0;
/// A neighbourhood that leaves more than this part of the integer columns free is no easier.
const LARGEST_NEIGHBOURHOOD: f64 = 0.7;
/// A smaller program is searched in the time that a heuristic takes to start.
const FEW_COLUMNS: usize = 20;

type Here<'c, 'm> = Context<'c, Subproblem<'m>>;

/// One worker's heuristics. Turns go by counted work, so that a run can be repeated.
pub(super) struct Heuristics<'p> {
    plugins: &'p Plugins,
    /// What diving and the neighbourhoods have done.
    diving_work: u64,
    neighbourhood_work: u64,
    /// The neighbourhoods since the last that had a better solution.
    failures: u32,
    allowance: Option<u64>,
}

impl<'p> Heuristics<'p> {
    pub(super) fn new(plugins: &'p Plugins) -> Self {
        Self { plugins, diving_work: 0, neighbourhood_work: 0, failures: 0, allowance: None }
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
        let first = LEAST_ALLOWANCE.max((CALL_ALLOWANCE * node_work) as u64);
        let allowance = *self.allowance.get_or_insert(first);
        if self.diving_work as f64 <= DIVING_SHARE * node_work {
            let before = lp.work();
            dive(node, lp, allowance, context)?;
            self.diving_work += lp.work() - before;
        }
        let share = NEIGHBOURHOOD_SHARE / f64::from(1 + self.failures);
        if self.neighbourhood_work as f64 <= share * node_work
            && let Some(solved) = lp.solved_lp()
        {
            let is_first = self.neighbourhood_work == 0;
            self.neighbourhood_work += 1;
            if is_first || context.incumbent().is_none() {
                self.search_around(None, lp.values(), &solved, allowance, context)?;
            }
            if let Some(incumbent) = context.incumbent() {
                let target = context.problem().columns_of(&incumbent);
                self.search_around(Some(&target), lp.values(), &solved, allowance, context)?;
            }
        }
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
        let whole = context.problem();
        let domain = neighbourhood(whole, point, target, solved);
        let Some(domain) = domain.filter(|_| !context.should_stop()) else { return Ok(()) };
        let name = if target.is_some() { "rins" } else { "rens" };
        measured(name, context, |context| {
            let before = context.incumbent_value();
            if let Some(part) = Subproblem::new(whole.milp, whole.narrowed(&domain, &solved.cuts)) {
                self.neighbourhood_work += search(&part, self.plugins, allowance, context)?;
            }
            self.neighbourhood_work += SETUP_WORK * whole.milp.column_count() as u64;
            self.failures = if context.incumbent_value() < before { 0 } else { self.failures + 1 };
            Ok(())
        })
    }
}

/// What it costs to set up a search, for each column of the whole program.
const SETUP_WORK: u64 = 200;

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
    measured("rounding", context, |context| lp.round(node, context))?;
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
) -> Option<Domain> {
    let columns = &whole.model.columns;
    let mut domain = Domain::of(columns);
    let integers = (0..columns.len()).filter(|&column| columns[column].is_integer);
    let mut resting = Vec::new();
    for column in integers.clone() {
        let (value, (lower, upper)) = (point[column], columns[column].range());
        let other = target.map_or(value, |target| target[column].clamp(lower, upper));
        domain.lower[column] = (value.min(other) + 1e-6).floor().max(lower);
        domain.upper[column] = (value.max(other) - 1e-6).ceil().min(upper) + 0.0;
        if domain.upper[column] == lower {
            resting.push(column);
        }
    }
    let count = integers.clone().count();
    let cheap = (CHEAP_COLUMNS * (count - resting.len()) as f64) as usize;
    resting.sort_by(|&a, &b| solved.reduced_cost(a).total_cmp(&solved.reduced_cost(b)));
    for &column in &resting[..cheap.min(resting.len() / 3)] {
        domain.upper[column] += 1.0;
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

/// Dives at the root of a neighbourhood, and ends its search when the work is used up.
struct Allowance<'w> {
    work: &'w AtomicU64,
    allowance: u64,
}

impl<'m> NodeStep<'m> for Allowance<'_> {
    fn visit(
        &mut self,
        node: &mut LpNode,
        lp: &mut Lp<'_, 'm>,
        context: &mut Here<'_, 'm>,
    ) -> Result<()> {
        if context.depth() == 0 {
            dive(node, lp, self.allowance, context)?;
        }
        self.work.store(lp.work(), Relaxed);
        if lp.work() > self.allowance {
            context.stop(Stop::Nodes);
        }
        Ok(())
    }
}
