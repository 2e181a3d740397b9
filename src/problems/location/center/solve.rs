//! From the caller's problem to facilities.

use super::super::check::method_in_words;
use super::super::coverage::work_on_share;
use super::super::feasibility::first_sites;
use super::super::instance::Instance;
use super::super::placement::LocationRun;
use super::super::plugged::after_relaxation;
use super::super::service::Service;
use super::super::{Facility, Placement};
use super::check::{CenterCandidate, ExactCandidate};
use super::plan::Plan;
use super::radii::RadiusSearch;
use super::spec;
use super::{Center, forest, lp};
use crate::lp::Plugins;
use crate::solve::version1::{Numbering, OldStage, PartNumbering};
use crate::solve::{Candidate, Interrupt, Solvable, Statement, digest, solve_methods};
use crate::{Network, Result, Start};

impl<'a> Center<'a> {
    solve_methods!(Placement);

    pub(in super::super) fn instance(&self) -> Instance<'a> {
        let spec::Model { facilities, vertex_only } = &self.model;
        Instance::new(self.network, facilities, !vertex_only)
            .with_own_vertices(facilities, *vertex_only)
    }
}

impl Solvable for Center<'_> {
    type Model = spec::Model;
    type Solution = Placement;
    type Plan = Plan;

    fn method_names() -> impl Iterator<Item = &'static str> {
        Plan::ALL.into_iter().map(Plan::name)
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
        Statement {
            parameters: digest([(self.model.facilities.digest(), self.model.vertex_only)]),
            method: method_in_words(self.options.method),
        }
    }

    fn version_1_numbering(&self, stage: &OldStage<'_>) -> Result<Numbering, Interrupt> {
        let instance = &self.instance();
        let mut vertices = stage.critical_clients.to_vec();
        if vertices.is_empty() {
            // No client had yet been added to the first ones.
            vertices = first_solution(instance)?.fill_farthest(|| false);
        }
        vertices.retain(|&vertex| vertex < instance.vertex_count());
        let by_fixed = Service::new(instance, []);
        let fixed_costs = vertices.iter().map(|&client| by_fixed.cost(client)).collect();
        let part = PartNumbering { vertices, fixed_costs, ..PartNumbering::default() };
        Ok(Numbering { parts: vec![part], ..Numbering::default() })
    }

    fn check_start(&self, start: &Start) -> Result<(Placement, f64), String> {
        let instance = &self.instance();
        let service = Service::adopted(instance, start)?;
        match instance.is_absolute {
            true => CenterCandidate(service).check(),
            false => ExactCandidate(service).check(),
        }
    }

    fn execute(&self, plan: Plan, run: &mut LocationRun<'_>) -> Result<(), Interrupt> {
        let instance = &self.instance();
        if let Plan::Plugged = plan {
            return after_relaxation(self, run, |_, run| lp::solve(instance, run));
        }
        let first =
            Service::new(instance, first_sites(instance, run)?.into_iter().map(Facility::Vertex));
        run.raise_bound(0.0);
        match plan {
            Plan::Tree => forest::solve(first, run)?,
            _ if run.is_share() => work_on_share(instance, |_| instance.budget, run)?,
            _ => RadiusSearch::run(first, run)?,
        }
        Ok(())
    }
}

/// A facility in each component that needs one.
fn first_solution<'i>(instance: &'i Instance<'i>) -> Result<Service<'i>, Interrupt> {
    let sites = instance.first_sites().map_err(Interrupt::Infeasible)?;
    Ok(Service::new(instance, sites.into_iter().map(Facility::Vertex)))
}
