//! What a request does with a spec of this family.

use super::super::median::spec::{MedianMethod, Options};
use super::super::placement::Placement;
use super::problem::MaxCover;
use super::spec::Model;
use crate::solve::spec::{Family, Spec};
use crate::{Hooks, Network, Report, Result, Settings};

impl Family for Spec<Model, Options> {
    type Solution = Placement;

    fn method(&self) -> &'static str {
        self.options.method.unwrap_or(MedianMethod::Lagrangian).name()
    }

    fn solve(
        &self,
        network: &Network,
        settings: &Settings,
        hooks: Hooks<'_, Placement>,
    ) -> Result<Report<Placement>> {
        let (model, options) = (self.model.clone(), self.options.clone());
        MaxCover { network, model, options }.solve_with(settings, hooks)
    }
}
