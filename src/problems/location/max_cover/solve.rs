//! From the caller's problem to facilities.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

use super::super::coverage::SiteColumns;
use super::super::instance::Instance;
use super::super::median::spec::MedianMethod;
use super::super::median::{MedianCandidate, Plan, capacity, optimise, optimise_plugged};
use super::super::placement::{LocationRun, Placement};
use super::super::plugged::after_relaxation;
use super::super::service::Service;
use super::incidence::Incidence;
use super::plan::{Levels, plan, useful_sites};
use super::problem::MaxCover;
use super::program::MaximalCover;
use super::residual::Residual;
use super::rows;
use super::search::{LagrangianBounder, LargeSite};
use super::spec::Model;
use super::swaps::SwapSearch;
use crate::engine::{Problem, Role, Toolkit};
use crate::lp::Plugins;
use crate::solve::{Candidate, Decision, Interrupt, SearchSetup, Solvable, misfit, solve_methods};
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
                let incidence = columns.and_then(|own| rows::of_clients(&instance, own, run));
                optimise_plugged(&instance, (near, incidence.map(Incidence::into_lists)), run)
            });
        }
        run.raise_bound(0.0);
        if run.is_proven() {
            return Ok(());
        }
        let is_lagrangian = matches!(plan, Plan::LagrangianBounder);
        let incidence = match run.resumed_premise()? {
            Some(premise) if is_lagrangian => {
                let incidence = Incidence::read(&premise.common, &instance).ok_or_else(misfit)?;
                return Ok(search(&instance, &incidence, Some(&|| premise.common.clone()), run)?);
            }
            // The median lists the sites of its resumed stage itself.
            Some(_) => None,
            None => whole_incidence(&mut instance, reach, run)?,
        };
        match incidence {
            Some(incidence) if is_lagrangian => {
                Ok(search(&instance, &incidence, Some(&|| incidence.describe(&instance)), run)?)
            }
            // No client has to be served, so the first solution needs no site.
            _ => optimise(&instance, (Vec::new(), incidence.map(Incidence::into_lists)), plan, run),
        }
    }
}

/// Searches a matrix as the run's stage under this `premise`, or with none bounds its root alone.
pub(super) fn search(
    instance: &Instance<'_>,
    incidence: &Incidence,
    premise: Option<&dyn Fn() -> Vec<Decision>>,
    run: &mut LocationRun<'_>,
) -> Result<()> {
    let problem = MaximalCover { instance, incidence, bound: run.bound().max(0.0) };
    let mut setup = SearchSetup::new(&problem, first_solution(&problem, run));
    match premise {
        Some(premise) => setup = setup.stage_under(premise),
        None => setup.node_limit = 1,
    }
    let postsolve = |best: &[&Vec<u32>]| MedianCandidate(problem.serve(best[0]));
    let equip = |_| Ok(Toolkit::new(LagrangianBounder::default(), LargeSite));
    run.search(setup, postsolve, equip).map(drop)
}

/// The run's incumbent, or else a greedy solution that swaps have improved.
fn first_solution(problem: &MaximalCover<'_>, run: &mut LocationRun<'_>) -> Vec<u32> {
    if let Some(known) = run.incumbent() {
        let placed = known.placed(problem.instance);
        return placed.map(|facility| facility.nearest_vertex() as u32).collect();
    }
    let free = problem.root().free;
    let residual = Residual::new(problem.incidence, &[], &free, f64::INFINITY);
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(run.settings.seed);
    let values = vec![0.0; free.len()];
    let mut swaps = SwapSearch::new(&residual);
    problem.solution(swaps.run(problem.budget(), &values, random, || run.should_stop()).0)
}

/// The matrix to search, after any relaxations have had their turn. The instance loses its
/// dominated sites. None if the matrix would not fit, or the run is over.
fn whole_incidence(
    instance: &mut Instance<'_>,
    reach: f64,
    run: &mut LocationRun<'_>,
) -> Result<Option<Incidence>> {
    let most_pairs = capacity(&run.limits, SiteColumns::BYTES_PER_PAIR);
    let Levels { cell_counts, are_final } = Levels::new(instance, reach, most_pairs);
    for &count in &cell_counts {
        let list = |run: &mut LocationRun<'_>| rows::of_cells(instance, reach, count, run);
        let Some(incidence) = run.measure((Role::Reduction, "cells"), list, |_| count) else {
            return Ok(None);
        };
        if are_final && cell_counts.last() == Some(&count) {
            return Ok(Some(incidence));
        }
        search(instance, &incidence, None, run)?;
        if run.is_proven() {
            return Ok(None);
        }
    }
    let Some(columns) = site_columns(instance, reach, run) else { return Ok(None) };
    instance.is_site = useful_sites(instance, &columns, run);
    Ok(rows::of_clients(instance, columns, run))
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
