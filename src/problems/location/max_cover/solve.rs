//! From the caller's problem to facilities.

use super::super::instance::Instance;
use super::super::median::spec::MedianMethod;
use super::super::median::{MedianCandidate, Plan, optimise};
use super::super::placement::{LocationRun, Placement};
use super::super::service::Service;
use super::plan::{plan, useful_sites};
use super::problem::MaxCover;
use super::spec::Model;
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
        plan(self)
    }

    fn method_of(plan: &Plan) -> &'static str {
        plan.name()
    }

    fn check_start(&self, start: &Start) -> Result<(Placement, f64), String> {
        MedianCandidate(Service::adopted(&self.instance(), start)?).check()
    }

    fn execute(&self, plan: Plan, run: &mut LocationRun<'_>) -> Result<(), Interrupt> {
        let mut instance = self.instance();
        // A resumed stage lists its own sites.
        if run.resumed_method().is_none()
            && let Some(is_useful) = useful_sites(self, run)
        {
            instance.is_site = is_useful;
        }
        // No client has to be served, so the first solution needs no site.
        optimise(&instance, Vec::new(), plan, run)
    }
}
