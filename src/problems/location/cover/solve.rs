//! From the caller's problem to facilities.

use super::super::coverage::work_on_share;
use super::super::instance::Instance;
use super::super::placement::{LocationRun, Placement};
use super::super::plugged::after_relaxation;
use super::super::service::Service;
use super::check::{CoverCandidate, ExactCandidate};
use super::counts::{CountSearch, budget_below};
use super::greedy::Greedy;
use super::plan::Plan;
use super::problem::Cover;
use super::spec::Model;
use super::{plugged, weighted};
use crate::lp::Plugins;
use crate::solve::{Candidate, Interrupt, Solvable, solve_methods};
use crate::{Network, Result, Start};

impl<'a> Cover<'a> {
    solve_methods!(Placement);

    fn instance(&self) -> Instance<'a> {
        let Model { facilities, vertex_only, .. } = &self.model;
        Instance::new(self.network, &facilities.unlimited(), !vertex_only)
            .with_own_vertices(facilities, *vertex_only)
            .unweighted()
    }
}

impl Solvable for Cover<'_> {
    type Model = Model;
    type Solution = Placement;
    type Plan = Plan;

    fn method_names() -> impl Iterator<Item = &'static str> {
        Plan::ALL.into_iter().map(Plan::name)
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
        Plan::new(self, plugins)
    }

    fn method_of(plan: &Plan) -> &'static str {
        plan.name()
    }

    fn check_start(&self, start: &Start) -> Result<(Placement, f64), String> {
        let (instance, radius) = (&self.instance(), self.model.radius);
        let service = Service::adopted(instance, start)?;
        match instance.is_absolute {
            true => CoverCandidate(service, radius).check(),
            false => ExactCandidate(service, radius).check(),
        }
    }

    fn execute(&self, plan: Plan, run: &mut LocationRun<'_>) -> Result<(), Interrupt> {
        let (instance, radius) = (&self.instance(), self.model.radius);
        if run.is_share() && matches!(plan, Plan::SetCover) {
            return Ok(work_on_share(instance, |count| budget_below(count, instance), run)?);
        }
        let greedy = Greedy::new(instance, radius).map_err(Interrupt::Infeasible)?;
        match plan {
            Plan::SetCover => Ok(CountSearch::run(instance, radius, &greedy, run)?),
            Plan::Weighted => Ok(weighted::solve(instance, radius, &greedy, run)?),
            Plan::Plugged => {
                after_relaxation(self, run, |_, run| plugged::solve(instance, radius, run))
            }
        }
    }
}
