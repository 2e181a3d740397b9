//! What a request does with a spec of this family.

use super::super::placement::Placement;
use super::problem::Center;
use super::spec::{CenterMethod, Model, Options};
use super::trees::{BestTree, TreeFamily};
use crate::solve::spec::{Family, Spec};
use crate::{Hooks, Network, Report, Result, Settings};

impl Family for Spec<Model, Options> {
    type Solution = Placement;

    fn method(&self) -> &'static str {
        self.options.method.unwrap_or(CenterMethod::Cover).name()
    }

    fn solve(
        &self,
        network: &Network,
        settings: &Settings,
        hooks: Hooks<'_, Placement>,
    ) -> Result<Report<Placement>> {
        Center::of(network, self.model.clone(), self.options.clone()).solve_with(settings, hooks)
    }
}

impl Family for Spec<Model, TreeFamily> {
    type Solution = BestTree;

    fn method(&self) -> &'static str {
        self.options.name()
    }

    fn solve(
        &self,
        network: &Network,
        settings: &Settings,
        mut hooks: Hooks<'_, BestTree>,
    ) -> Result<Report<BestTree>> {
        let problem = Center::of(network, self.model.clone(), Options::default());
        problem.best_tree_observed(self.options, settings, &mut hooks.take_observer())
    }
}
