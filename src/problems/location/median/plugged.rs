//! The median under plug-ins: the Benders LP on whole lists, with every free site.
//!
//! The Lagrangian root is left out, as it ends with solutions that it takes to be allowed. Only its
//! multipliers are used, to choose the first cuts.

use super::super::instance::Instance;
use super::super::placement::LocationRun;
use super::super::plugged::{conclude, settle, setup};
use super::augmented::Iterate;
use super::benders::Program;
use super::check::MedianCandidate;
use super::dual::LagrangianDual;
use super::groups::{Groups, WholeLists};
use super::kernel::{Kernel, NODE_PENALTY};
use super::nearest::NearestLists;
use super::relaxed::MedianSearch;
use super::table::{List, Table};
use crate::engine::Role;
use crate::solve::{Interrupt, misfit};

/// After these many batches, the multipliers lie between about the right two costs.
const BATCHES: usize = 8;

/// Searches for the best solution that the plug-ins allow. `near` are the sites of a good solution
/// without them. It makes its own lists unless it is given `whole` ones.
pub(in super::super) fn optimise_plugged(
    instance: &Instance<'_>,
    (near, whole): (Vec<usize>, Option<WholeLists>),
    run: &mut LocationRun<'_>,
) -> Result<(), Interrupt> {
    if run.is_proven() || run.should_stop() {
        return Ok(());
    }
    let kernel = match run.resumed_premise()? {
        Some(own) => Kernel::read(&own.common, instance, run.objective()).ok_or_else(misfit)?,
        None => {
            let build = |run: &mut LocationRun<'_>| whole_kernel(instance, &near, whole, run);
            run.measure((Role::Reduction, "near-sites"), build, |_| 0)
        }
    };
    if run.should_stop() {
        return Ok(());
    } else if kernel.table.free.is_empty() {
        return settle(MedianCandidate::at(instance, &[]), run);
    }
    let relaxed = MedianSearch::new(instance, kernel.prohibitive, run.bound());
    let (program, plugins) = (Program::new(&relaxed, &kernel), run.plugins().clone());
    let setup = setup((&program, 0.0), instance, |site| site as u32, run);
    let outcome = run.search(
        setup.stage_under(|| kernel.describe(instance)),
        |best| MedianCandidate::at(instance, best[0]),
        |program| Ok(program.toolkit(&plugins)),
    )?;
    conclude(outcome.status, instance, run)
}

/// A kernel that has lost no site, and no entry that a better solution could use.
fn whole_kernel(
    instance: &Instance<'_>,
    near: &[usize],
    whole: Option<WholeLists>,
    run: &mut LocationRun<'_>,
) -> Kernel {
    let (pool, incumbent) = (run.pool.clone(), run.objective());
    let mut table = Table::of_free_sites(instance);
    let mut nearest = NearestLists::new(instance, 2.0 * incumbent, &pool, run.limits.clone());
    let count = table.free.len().min(nearest.capacity / instance.clients.len().max(1));
    let groups = match whole {
        Some(whole) => nearest.adopt(&mut table, whole),
        None => nearest.start(&mut table, count),
    };
    let prohibitive = if incumbent.is_finite() { 2.0 * incumbent } else { above_all(&table) };
    table.lists.iter_mut().for_each(|list| list.fallback = list.fallback.min(prohibitive));
    let iterate = first_multipliers(&table, &groups, near, run);
    Kernel { table, groups, iterate, prohibitive, incumbent }
}

/// More than the table values any solution that serves every client.
fn above_all(table: &Table) -> f64 {
    let most_paid = |list: &List| match list.fallback.is_finite() {
        true => list.fallback,
        false => list.costs.last().copied().unwrap_or(0.0),
    };
    let most = table.lists.iter().map(most_paid).sum::<f64>() + table.opening_total(&table.free);
    if most > 0.0 { 2.0 * most } else { 1.0 }
}

fn first_multipliers(
    table: &Table,
    groups: &Groups,
    near: &[usize],
    run: &mut LocationRun<'_>,
) -> Iterate {
    let mut site_values = vec![0.0; table.states.len()];
    near.iter().for_each(|&site| site_values[site] = 1.0);
    if table.is_decided() {
        let multipliers = table.lists.iter().map(List::least_cost).collect();
        return Iterate { multipliers, site_values, penalty: NODE_PENALTY, ..Iterate::default() };
    }
    let (mut dual, pool, limits) =
        (LagrangianDual::new(groups), run.pool.clone(), run.limits.clone());
    dual.start(table, &table.rounded(&site_values), &pool);
    for _ in (0..BATCHES).take_while(|_| !run.should_stop()) {
        dual.ascend(table, &pool, || limits.reached().is_some());
    }
    dual.iterate
}
