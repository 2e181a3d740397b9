//! The cover with opening costs, which is a weighted set cover.
//!
//! The reductions choose the sites that some client needs, and drop a site whose clients another
//! covers at no higher cost. What is left falls into components, which the engine searches as the
//! parts of one sum. The reductions depend on the input alone, so a resumed run repeats them, and
//! the stage's premise confirms that they have left the same sites.

use super::super::coverage::SiteColumns;
use super::super::instance::Instance;
use super::super::placement::LocationRun;
use super::super::radius::Radius;
use super::super::service::Service;
use super::super::set_cover::SetCover;
use super::check::CoverCandidate;
use super::greedy::Greedy;
use super::program::Program;
use crate::engine::Role;
use crate::lp::Plugins;
use crate::solve::{Facility, Quantity, SearchSetup};
use crate::{Error, Result};

pub(super) fn solve<'i>(
    instance: &'i Instance<'i>,
    radius: Radius,
    greedy: &Greedy<'_>,
    run: &mut LocationRun<'_>,
) -> Result<()> {
    run.raise_bound(instance.opening_cost(instance.fixed.iter().copied()));
    let mut first = Service::new(instance, []);
    if run.incumbent().is_none() && greedy.complete(&mut first, || run.should_stop()).is_some() {
        run.offer(CoverCandidate(first, radius), "greedy")?;
    }
    let Some((needed, parts)) = reduce(instance, radius, run)? else { return Ok(()) };
    let postsolve = |solutions: &[&Vec<usize>]| {
        let mut sites: Vec<usize> = solutions.iter().copied().flatten().copied().collect();
        sites.extend(&needed);
        sites.sort_unstable();
        CoverCandidate(Service::new(instance, sites.into_iter().map(Facility::Vertex)), radius)
    };
    if parts.is_empty() {
        let value = run.offer(postsolve(&[]), "reductions")?;
        run.raise_bound(value);
        return Ok(());
    }
    let offset = instance.opening_cost(instance.fixed.iter().chain(&needed).copied());
    let starts = parts.iter().map(|part| part.start(run.incumbent())).collect();
    let premise = || needed.iter().map(|&site| Quantity::Site(site).is(true)).collect();
    let setup = SearchSetup::sum(&parts, offset, starts).stage_under(premise);
    run.search(setup, postsolve, |part| Ok(part.toolkit(&Plugins::new()))).map(drop)
}

/// Sites that some cheapest cover has, and the components that it has yet to cover. None if the run
/// is stopped.
fn reduce<'i>(
    instance: &'i Instance<'i>,
    radius: Radius,
    run: &mut LocationRun<'_>,
) -> Result<Option<(Vec<usize>, Vec<Program<'i>>)>> {
    let Some(SiteColumns { sites, columns, .. }) =
        SiteColumns::new(instance, radius.reach(), usize::MAX, run)
    else {
        return Ok(None);
    };
    let costs: Vec<f64> = sites.iter().map(|&site| instance.opening_cost([site])).collect();
    let (mut cover, pool) = (SetCover::new(columns), run.pool.clone());
    let reduce = |run: &mut LocationRun<'_>| {
        let has_cover = cover.reduce_at_costs(Some(&costs), &pool, &mut || run.should_stop());
        has_cover.then(|| sites.len() - cover.column_names.len())
    };
    if run.measure((Role::Reduction, "dominance"), reduce, |gone| gone.unwrap_or(0)).is_none() {
        return Err(Error::Internal(format!("a client has lost its sites within {radius}")));
    }
    if run.should_stop() {
        return Ok(None);
    }
    let site = |&name: &u32| sites[name as usize];
    let program = |part: SetCover| {
        let costs = part.column_names.iter().map(|&name| costs[name as usize]).collect();
        Program::new(instance, part.column_names.iter().map(site).collect(), costs, part.columns)
    };
    let parts = cover.components().into_iter().map(program).collect();
    Ok(Some((cover.chosen.iter().map(site).collect(), parts)))
}
