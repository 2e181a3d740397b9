//! The problem as the caller states it.

use super::objective::Objective;
use super::options::{Cut, Method, Transform};
use super::spec::{Model, Options};
use crate::lp::Branching;
use crate::solve::Constraints;
use crate::solve::spec::Spec;
use crate::{Network, Result};

/// A spanning tree problem whose objective depends on the sorted weights of the tree.
#[derive(Clone, Debug)]
#[must_use]
pub struct OrderedSpanningTree<'a> {
    pub(super) network: &'a Network,
    pub(super) model: Model,
    pub(super) options: Options,
}

impl<'a> OrderedSpanningTree<'a> {
    /// Asks for the spanning tree that minimises `objective`. Parallel edges all count, so
    /// [read](crate::io::ReadOptions::keep_parallel_edges) the network with them.
    pub fn new(network: &'a Network, objective: Objective) -> Self {
        let constraints = Constraints::default();
        let model = Model { objective, coefficient_file: None, transform: None, constraints };
        Self::of(network, model, Options::default())
    }

    /// Applies a function to each weight in the objective.
    pub fn transform(mut self, transform: Transform) -> Self {
        self.model.transform = Some(transform);
        self
    }

    /// Picks the method.
    pub fn method(mut self, method: Method) -> Self {
        self.options.method = method;
        self
    }

    /// Picks the branching rule of the subtour, flow and MTZ models.
    pub fn branching(mut self, branching: Branching) -> Self {
        self.options.branching = Some(branching);
        self
    }

    /// Picks the cut families of the subtour, flow and MTZ models. By default all are on.
    pub fn cuts(mut self, cuts: impl IntoIterator<Item = Cut>) -> Self {
        self.options.cuts = Some(cuts.into_iter().collect());
        self
    }

    pub(super) fn of(network: &'a Network, model: Model, options: Options) -> Self {
        Self { network, model, options }
    }

    pub(crate) fn into_spec(self) -> Result<Spec<Model, Options>> {
        Ok(Spec { model: self.model, options: self.options })
    }
}
