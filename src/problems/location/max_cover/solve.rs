//! From the caller's problem to facilities.

use super::super::coverage::SiteColumns;
use super::super::instance::Instance;
use super::super::median::spec::MedianMethod;
use super::super::median::{
    MedianCandidate, Plan, WholeLists, bound_by, capacity, optimise, optimise_plugged,
};
use super::super::placement::{LocationRun, Placement};
use super::super::plugged::after_relaxation;
use super::super::service::Service;
use super::lists;
use super::plan::{Levels, plan, useful_sites};
use super::problem::MaxCover;
use super::spec::Model;
use crate::engine::Role;
use crate::lp::Plugins;
use crate::solve::{Candidate, Interrupt, Solvable, solve_methods};
use crate::{Network, Result, Start};

impl<'a> MaxCover<'a> {
    solve_methods!(Placement);

    fn instance(&self) -> Instance<'a> {
        let mut instance = Instance::new(self.network, &self.model.facilities, false);
        instance.coverage = Some(self.model.radius.reach());
        instance
    }
}

impl Solvable for MaxCover<'_> {
    type Model = Model;
    type Solution = Placement;
    type Plan = Plan;

    fn method_names() -> impl Iterator<Item = &'static str> {
        MedianMethod::ALL.iter().map(|method| method.name())
    }

    fn model(&self) -> &Model {
        &self.model
    }

    fn network(&self) -> &Network {
        self.network
    }

    fn plan(&self) -> Result<Plan> {
        self.plan_with(&Plugins::new())
    }

    fn plan_with(&self, plugins: &Plugins) -> Result<Plan> {
        plan(self, plugins)
    }

    fn method_of(plan: &Plan) -> &'static str {
        plan.name()
    }

    fn check_start(&self, start: &Start) -> Result<(Placement, f64), String> {
        MedianCandidate(Service::adopted(&self.instance(), start)?).check()
    }

    fn execute(&self, plan: Plan, run: &mut LocationRun<'_>) -> Result<(), Interrupt> {
        let (mut instance, reach) = (self.instance(), self.model.radius.reach());
        if let Plan::Plugged = plan {
            return after_relaxation(self, run, |near, run| {
                let is_needed = run.resumed_method().is_none() && !run.is_proven();
                let columns = is_needed.then(|| site_columns(&instance, reach, run)).flatten();
                let lists = columns.and_then(|columns| lists::of_clients(&instance, columns, run));
                optimise_plugged(&instance, (near, lists), run)
            });
        }
        // A resumed stage lists its own sites.
        let lists = match run.resumed_method() {
            Some(_) => None,
            None => whole_lists(&mut instance, reach, run)?,
        };
        // No client has to be served, so the first solution needs no site.
        optimise(&instance, (Vec::new(), lists), plan, run)
    }
}

/// The lists to search, after any relaxations have had their turn. The instance loses its dominated
/// sites. None if the lists would not fit, or the run is over.
fn whole_lists(
    instance: &mut Instance<'_>,
    reach: f64,
    run: &mut LocationRun<'_>,
) -> Result<Option<WholeLists>> {
    let most_pairs = capacity(&run.limits, SiteColumns::BYTES_PER_PAIR);
    let Levels { cell_counts, are_final } = Levels::new(instance, reach, most_pairs);
    for &count in &cell_counts {
        let list = |run: &mut LocationRun<'_>| lists::of_cells(instance, reach, count, run);
        let Some(lists) = run.measure((Role::Reduction, "cells"), list, |_| count) else {
            return Ok(None);
        };
        if are_final && cell_counts.last() == Some(&count) {
            return Ok(Some(lists));
        }
        bound_by(instance, lists, run)?;
        if run.is_proven() {
            return Ok(None);
        }
    }
    let Some(columns) = site_columns(instance, reach, run) else { return Ok(None) };
    instance.is_site = useful_sites(instance, &columns, run);
    Ok(lists::of_clients(instance, columns, run))
}

/// None if they would not fit, or the run is stopped.
fn site_columns(
    instance: &Instance<'_>,
    reach: f64,
    run: &mut LocationRun<'_>,
) -> Option<SiteColumns> {
    let most_pairs = capacity(&run.limits, SiteColumns::BYTES_PER_PAIR);
    let list = |run: &mut LocationRun<'_>| SiteColumns::new(instance, reach, most_pairs, run);
    run.measure((Role::Reduction, "near-sites"), list, |_| 0)
}
