//! What a request does with a spec of this family.

use super::super::placement::Placement;
use super::plan::Plan;
use super::problem::Cover;
use super::spec::{Model, Options};
use crate::solve::spec::{Family, Spec};
use crate::{Hooks, Network, Report, Result, Settings};

impl Family for Spec<Model, Options> {
    type Solution = Placement;

    fn method(&self) -> &'static str {
        Plan::of(&self.model).name()
    }

    fn solve(
        &self,
        network: &Network,
        settings: &Settings,
        hooks: Hooks<'_, Placement>,
    ) -> Result<Report<Placement>> {
        Cover { network, model: self.model.clone() }.solve_with(settings, hooks)
    }
}
