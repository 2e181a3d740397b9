//! The cover under plug-ins: one LP with every free site, at its opening cost or else at 1.
//!
//! Only dominated rows are dropped, which holds whichever sets of sites are allowed.

use super::super::coverage::SiteColumns;
use super::super::instance::Instance;
use super::super::placement::LocationRun;
use super::super::plugged::{conclude, settle, setup};
use super::super::radius::Radius;
use super::super::service::Service;
use super::super::set_cover::{SetCover, Sets};
use super::check::ExactCandidate;
use super::program::Program;
use crate::engine::Role;
use crate::solve::{Facility, Interrupt};

pub(super) fn solve(
    instance: &Instance<'_>,
    radius: Radius,
    run: &mut LocationRun<'_>,
) -> Result<(), Interrupt> {
    if run.is_proven() || run.should_stop() {
        return Ok(());
    }
    let candidate = |sites: &[usize]| {
        ExactCandidate(Service::new(instance, sites.iter().copied().map(Facility::Vertex)), radius)
    };
    let sites = instance.free_sites();
    if sites.is_empty() {
        return settle(candidate(&[]), run);
    }
    let Some(columns) = columns(instance, &sites, radius, run) else { return Ok(()) };
    let cost = |&site: &usize| instance.opening_costs.as_ref().map_or(1.0, |costs| costs[site]);
    let (costs, offset) = (sites.iter().map(cost).collect(), instance.fixed.iter().map(cost));
    let offset = offset.fold(0.0, |sum, cost| sum + cost);
    let mut program = Program::new(instance, sites, costs, columns);
    program.keeps_redundant = true;
    program.bound = (run.bound() - offset).max(0.0);
    let plugins = run.plugins().clone();
    let setup = setup((&program, offset), instance, |site| site, run).stage();
    let outcome =
        run.search(setup, |best| candidate(best[0]), |program| Ok(program.toolkit(&plugins)))?;
    conclude(outcome.status, instance, run)
}

/// For each of the `sites`, the rows that it covers, which may be none. None if the run is stopped.
fn columns(
    instance: &Instance<'_>,
    sites: &[usize],
    radius: Radius,
    run: &mut LocationRun<'_>,
) -> Option<Sets> {
    let useful = SiteColumns::new(instance, radius.checked_reach(), usize::MAX, run)?;
    let mut all = Sets::new(useful.clients.len());
    for site in sites {
        let rows = useful.sites.binary_search(site).map(|column| useful.columns.get(column));
        all.push(rows.unwrap_or_default().iter().copied());
    }
    let mut cover = SetCover::new(all);
    let reduce = |run: &mut LocationRun<'_>| cover.drop_dominated_rows(&mut || run.should_stop());
    run.measure((Role::Reduction, "dominance"), reduce, |&dropped| dropped);
    (!run.should_stop()).then_some(cover.columns)
}
