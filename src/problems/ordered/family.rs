//! What a request does with a spec of this family.

use super::check::OrderedTree;
use super::problem::OrderedSpanningTree;
use super::spec::{Model, Options};
use crate::solve::spec::{Family, Spec};
use crate::{Hooks, Network, Report, Result, Settings, lp};

impl Family for Spec<Model, Options> {
    type Solution = OrderedTree;

    fn method(&self) -> &'static str {
        self.options.method.name()
    }

    fn solve(
        &self,
        network: &Network,
        settings: &Settings,
        hooks: Hooks<'_, OrderedTree>,
    ) -> Result<Report<OrderedTree>> {
        OrderedSpanningTree::of(network, self.model.clone(), self.options.clone())
            .solve_with(settings, hooks)
    }

    fn export(&self, network: &Network) -> Result<lp::Model> {
        OrderedSpanningTree::of(network, self.model.clone(), self.options.clone()).model()
    }
}
