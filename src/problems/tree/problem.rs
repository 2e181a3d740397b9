//! The problem as the caller states it.

use super::check::LightTree;
use super::options::{Cut, Method};
use super::spec::{Model, Options};
use crate::lp::Branching;
use crate::solve::constraint_methods;
use crate::solve::spec::Spec;
use crate::{Network, Result};

/// The lightest spanning tree that meets some side constraints.
#[derive(Clone, Debug)]
#[must_use]
#[doc(alias("minimum spanning tree", "degree-constrained", "budgeted"))]
pub struct SpanningTree<'a> {
    pub(super) network: &'a Network,
    pub(super) model: Model,
    pub(super) options: Options,
}

impl<'a> SpanningTree<'a> {
    /// Asks for a minimum spanning tree. The other methods add constraints.
    pub fn new(network: &'a Network) -> Self {
        Self { network, model: Model::default(), options: Options::default() }
    }

    constraint_methods!(LightTree);

    /// Picks the method.
    pub fn method(mut self, method: Method) -> Self {
        self.options.method = method;
        self
    }

    /// Picks the branching rule of [`Method::BranchAndCut`].
    pub fn branching(mut self, branching: Branching) -> Self {
        self.options.branching = Some(branching);
        self
    }

    /// Picks the optional cuts of [`Method::BranchAndCut`]. All are on by default.
    pub fn cuts(mut self, cuts: impl IntoIterator<Item = Cut>) -> Self {
        self.options.cuts = Some(cuts.into_iter().collect());
        self
    }

    pub(crate) fn into_spec(self) -> Result<Spec<Model, Options>> {
        Ok(Spec { model: self.model, options: self.options })
    }
}
