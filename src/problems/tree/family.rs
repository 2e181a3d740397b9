//! What a request does with a spec of this family.

use super::check::LightTree;
use super::problem::SpanningTree;
use super::spec::{Model, Options};
use crate::solve::spec::{Family, Spec};
use crate::{Hooks, Network, Report, Result, Settings, lp};

impl Family for Spec<Model, Options> {
    type Solution = LightTree;

    fn method(&self) -> &'static str {
        self.options.method.name()
    }

    fn solve(
        &self,
        network: &Network,
        settings: &Settings,
        hooks: Hooks<'_, LightTree>,
    ) -> Result<Report<LightTree>> {
        builder(self, network).solve_with(settings, hooks)
    }

    fn export(&self, network: &Network) -> Result<lp::Model> {
        builder(self, network).model()
    }
}

fn builder<'a>(spec: &Spec<Model, Options>, network: &'a Network) -> SpanningTree<'a> {
    SpanningTree { network, model: spec.model.clone(), options: spec.options.clone() }
}
