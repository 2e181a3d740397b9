//! What a request does with a spec of this family.

use super::check::BranchTree;
use super::papers::{Heuristic, Relaxation, Strengthening};
use super::problem::BranchVertices;
use super::spec::{Model, Options};
use crate::solve::spec::{Family, Spec};
use crate::{Hooks, Network, Report, Result, Settings, lp};

impl Family for Spec<Model, Options> {
    type Solution = BranchTree;

    fn method(&self) -> &'static str {
        self.options.method.name()
    }

    fn solve(
        &self,
        network: &Network,
        settings: &Settings,
        hooks: Hooks<'_, BranchTree>,
    ) -> Result<Report<BranchTree>> {
        BranchVertices::of(network, self.model.clone(), self.options.clone())
            .solve_with(settings, hooks)
    }

    fn export(&self, network: &Network) -> Result<lp::Model> {
        BranchVertices::of(network, self.model.clone(), self.options.clone()).model()
    }
}

impl Family for Spec<Model, Relaxation> {
    type Solution = BranchTree;

    fn method(&self) -> &'static str {
        self.options.name()
    }

    fn solve(
        &self,
        network: &Network,
        settings: &Settings,
        mut hooks: Hooks<'_, BranchTree>,
    ) -> Result<Report<BranchTree>> {
        let problem = BranchVertices::of(network, self.model.clone(), Options::default());
        problem.bound_with(self.options, Strengthening::ALL, settings, &mut hooks.take_observer())
    }
}

impl Family for Spec<Model, Heuristic> {
    type Solution = BranchTree;

    fn method(&self) -> &'static str {
        self.options.name()
    }

    fn solve(
        &self,
        network: &Network,
        settings: &Settings,
        _: Hooks<'_, BranchTree>,
    ) -> Result<Report<BranchTree>> {
        BranchVertices::of(network, self.model.clone(), Options::default())
            .heuristic(self.options, settings)
    }
}
