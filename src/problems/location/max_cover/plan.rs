//! The choice of a method, and of the sites that it need look at.
//!
//! Dominance between sites keeps some optimum and not all. It assumes that there are no capacities
//! or opening costs, and that any `p` sites may be open together.

use super::super::coverage::SiteColumns;
use super::super::instance::Instance;
use super::super::median::Plan;
use super::super::median::spec::MedianMethod;
use super::super::placement::LocationRun;
use super::super::set_cover::dominated_columns;
use super::problem::MaxCover;
use crate::Result;
use crate::engine::Role;

/// With more pairs of a site and a client that it covers, dominance is not looked for.
const MOST_PAIRS: usize = 20_000_000;

pub(super) fn plan(problem: &MaxCover<'_>) -> Result<Plan> {
    problem.model.radius.validate()?;
    problem.model.facilities.validate(problem.network)?;
    Ok(match problem.options.method {
        Some(MedianMethod::Benders) => Plan::Benders,
        Some(MedianMethod::Lagrangian) | None => Plan::LagrangianBounder,
    })
}

/// For each vertex, whether it is a site that no other one dominates, or one of the incumbent's.
/// None if there are too many pairs, or the run is stopped.
pub(super) fn useful_sites(problem: &MaxCover<'_>, run: &mut LocationRun<'_>) -> Option<Vec<bool>> {
    let instance = Instance::new(problem.network, &problem.model.facilities, false).unweighted();
    let SiteColumns { sites, columns } =
        SiteColumns::new(&instance, problem.model.radius.reach(), MOST_PAIRS, run)?;
    let pool = run.pool.clone();
    let dominate = |run: &mut LocationRun<'_>| {
        dominated_columns(&columns, None, &pool, &mut || run.should_stop())
    };
    let dominated = run.measure((Role::Reduction, "dominance"), dominate, Vec::len);
    let mut is_useful = vec![false; instance.vertex_count()];
    sites.iter().for_each(|&site| is_useful[site] = true);
    dominated.iter().for_each(|&(column, _)| is_useful[sites[column as usize]] = false);
    for facility in run.incumbent().into_iter().flat_map(|known| known.placed(&instance)) {
        is_useful[facility.nearest_vertex()] = true;
    }
    Some(is_useful)
}
