//! From the caller's problem to facilities: a phase for the root, and a search of its kernel.
//!
//! That search is the run's stage, with the kernel as its premise, so a resumed run skips the root.

use std::sync::OnceLock;

use crossbeam::atomic::AtomicCell;

use super::super::Placement;
use super::super::check::method_in_words;
use super::super::feasibility::first_sites;
use super::super::instance::Instance;
use super::super::plugged::after_relaxation;
use super::super::service::Service;
use super::benders::Program;
use super::branching::SiteOrBall;
use super::check::MedianCandidate;
use super::cutting;
use super::groups::WholeLists;
use super::kernel::Kernel;
use super::lagrangian::LagrangianBounder;
use super::plan::{Plan, wants_cuts};
use super::plugged::optimise_plugged;
use super::relaxed::MedianSearch;
use super::root::{Rooted, bound_root};
use super::seeding::first_solution;
use super::spec;
use super::{Median, MedianMethod};
use crate::engine::{Bound, Fate, Toolkit};
use crate::lp::Plugins;
use crate::solve::version1::{Numbering, OldStage, PartNumbering};
use crate::solve::{
    Candidate, Interrupt, Run, SearchSetup, Solvable, Statement, misfit, solve_methods,
};
use crate::{Network, Result, Start};

impl Median<'_> {
    solve_methods!(Placement);
}

impl Solvable for Median<'_> {
    type Model = spec::Model;
    type Solution = Placement;
    type Plan = Plan;

    fn method_names() -> impl Iterator<Item = &'static str> {
        MedianMethod::ALL.iter().map(|method| method.name())
    }

    fn model(&self) -> &spec::Model {
        &self.model
    }

    fn network(&self) -> &Network {
        self.network
    }

    fn plan(&self) -> Result<Plan> {
        self.plan_with(&Plugins::new())
    }

    fn plan_with(&self, plugins: &Plugins) -> Result<Plan> {
        Plan::new(self, plugins)
    }

    fn method_of(plan: &Plan) -> &'static str {
        plan.name()
    }

    fn statement(&self) -> Statement {
        let (parameters, method) =
            (self.model.facilities.digest(), method_in_words(self.options.method));
        Statement { parameters, method }
    }

    fn version_1_numbering(&self, _: &OldStage<'_>) -> Result<Numbering, Interrupt> {
        let vertices = Instance::new(self.network, &self.model.facilities, false).clients;
        let part = PartNumbering { vertices, ..PartNumbering::default() };
        Ok(Numbering { parts: vec![part], ..Numbering::default() })
    }

    fn check_start(&self, start: &Start) -> Result<(Placement, f64), String> {
        MedianCandidate(Service::adopted(
            &Instance::new(self.network, &self.model.facilities, false),
            start,
        )?)
        .check()
    }

    fn execute(&self, plan: Plan, run: &mut Run<'_, Placement>) -> Result<(), Interrupt> {
        let instance = &Instance::new(self.network, &self.model.facilities, false);
        if let Plan::Plugged = plan {
            return after_relaxation(self, run, |near, run| {
                optimise_plugged(instance, (near, None), run)
            });
        }
        // A checkpoint's default method may be another than today's.
        let was_benders = run.resumed_method() == Some(Plan::Benders.name());
        let plan = if was_benders { Plan::Benders } else { plan };
        let sites = first_sites(instance, run)?;
        optimise(instance, (sites, None), plan, run)
    }
}

/// Solves the median of an instance in which these `sites` give every client a finite cost. It
/// makes its own lists unless it is given `whole` ones.
pub(in super::super) fn optimise(
    instance: &Instance<'_>,
    (sites, whole): (Vec<usize>, Option<WholeLists>),
    plan: Plan,
    run: &mut Run<'_, Placement>,
) -> Result<(), Interrupt> {
    run.raise_bound(instance.opening_cost(instance.fixed.iter().copied()));
    if run.is_proven() {
        return Ok(());
    }
    let first = first_solution(instance, sites, run);
    let start = placed_sites(&first);
    if let Some(premise) = run.resumed_premise()? {
        let kernel = Kernel::read(&premise.common, instance, first.total_with_opening())
            .ok_or_else(misfit)?;
        let relaxed = MedianSearch::new(instance, kernel.prohibitive, run.bound());
        return Ok(search(plan, relaxed, &kernel, start, run)?);
    }
    let relaxed = MedianSearch::new(instance, 2.0 * first.total_with_opening(), run.bound());
    match reduce(&relaxed, (start, whole), run)? {
        (Some(Rooted::Solved), _) => run.count_root(Fate::Closed),
        (Some(_), _) if run.is_proven() => run.count_root(Fate::Pruned),
        (Some(Rooted::Reduced(kernel)), best) => {
            run.count_root(Fate::Branched);
            if let Some(best) = best.filter(|_| run.stopped_by.is_none()) {
                search(plan, MedianSearch { bound: run.bound(), ..relaxed }, &kernel, best, run)?;
            }
        }
        (Some(Rooted::Stopped) | None, _) => {}
    }
    Ok(())
}

fn placed_sites(service: &Service<'_>) -> Vec<u32> {
    service.placed().iter().map(|site| site.nearest_vertex() as u32).collect()
}

/// The root's phase. Returns how it has ended if it was needed, and its best sites.
fn reduce(
    relaxed: &MedianSearch<'_>,
    (start, whole): (Vec<u32>, Option<WholeLists>),
    run: &mut Run<'_, Placement>,
) -> Result<(Option<Rooted>, Option<Vec<u32>>)> {
    let (pool, whole, rooted) = (run.pool.clone(), AtomicCell::new(whole), OnceLock::new());
    let mut setup = SearchSetup::new(relaxed, start);
    // One thread leads, and hands the passes over the lists to the pool.
    setup.max_threads = 1;
    let postsolve = |best: &[&Vec<u32>]| MedianCandidate::at(relaxed.instance, best[0]);
    let outcome = run.phase(setup, postsolve, |_, context| {
        let end = bound_root(whole.take(), &pool, context)?;
        let is_solved = matches!(rooted.get_or_init(|| end), Rooted::Solved);
        Ok(if is_solved { Bound::Closed } else { Bound::AtLeast(0.0) })
    })?;
    Ok((rooted.into_inner(), outcome.solution().cloned()))
}

fn search(
    plan: Plan,
    relaxed: MedianSearch<'_>,
    kernel: &Kernel,
    start: Vec<u32>,
    run: &mut Run<'_, Placement>,
) -> Result<()> {
    let relaxed = &MedianSearch { clients: &kernel.groups.clients, ..relaxed };
    let postsolve = |best: &[&Vec<u32>]| MedianCandidate::at(relaxed.instance, best[0]);
    let premise = || kernel.describe(relaxed.instance);
    // Branch-and-cut holds the kernel once more, beside each worker's copy.
    let has_room =
        run.limits.has_room_for((2 * cutting::BYTES_PER_ENTRY * kernel.table.size()) as u64);
    match plan {
        Plan::LagrangianBounder if has_room && wants_cuts(kernel, run.objective(), run.bound()) => {
            let pool = run.pool.clone();
            let base = cutting::Base::new(kernel, relaxed.granularity, &run.settings, &pool);
            let setup = SearchSetup::new(relaxed, start).stage_under(premise);
            run.search(setup, postsolve, |_| Ok(cutting::toolkit(&base))).map(drop)
        }
        Plan::LagrangianBounder => {
            let setup = SearchSetup::new(relaxed, start).stage_under(premise);
            let equip = |_| Ok(Toolkit::new(LagrangianBounder::new(kernel), SiteOrBall));
            run.search(setup, postsolve, equip).map(drop)
        }
        Plan::Benders | Plan::Plugged => {
            let program = Program::new(relaxed, kernel);
            let setup = SearchSetup::new(&program, start).stage_under(premise);
            run.search(setup, postsolve, |program| Ok(program.toolkit(&Plugins::new()))).map(drop)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Hooks, Metric, Settings};

    #[test]
    fn an_incumbent_names_the_method_that_the_default_has_become() {
        let points = (0..48).map(|at| [f64::from(at * at % 31), f64::from(at)]);
        let network = Network::from_points(points, Metric::Euclidean).unwrap();
        for (p, expected) in [(3, "lagrangian"), (12, "benders")] {
            let mut methods = Vec::new();
            let hooks = Hooks::new().on_incumbent_of_method(|_, _, method| methods.push(method));
            let report = Median::new(&network, p).solve_with(&Settings::default(), hooks).unwrap();
            methods.dedup();
            assert_eq!((report.method, methods), (expected, vec![expected]));
        }
    }
}
