//! The problem as the caller states it.

use super::spec::{Model, Options};
use super::{Cut, Method, Objective, Transform};
use crate::lp::Branching;
use crate::solve::spec::Spec;
use crate::{Network, Result};

/// A spanning tree problem whose objective depends on the sorted weights of the tree.
#[derive(Clone, Debug)]
#[must_use]
pub struct OrderedSpanningTree<'a> {
    pub(super) network: &'a Network,
    pub(super) objective: Objective,
    pub(super) transform: Option<Transform>,
    pub(super) method: Method,
    pub(super) branching: Option<Branching>,
    pub(super) cuts: Option<Vec<Cut>>,
}

impl<'a> OrderedSpanningTree<'a> {
    /// Asks for the spanning tree that minimises `objective`. Parallel edges all count, so
    /// [read](crate::io::ReadOptions::keep_parallel_edges) the network with them.
    pub fn new(network: &'a Network, objective: Objective) -> Self {
        let method = Method::default();
        Self { network, objective, transform: None, method, branching: None, cuts: None }
    }

    /// Applies a function to each weight in the objective.
    pub fn transform(self, transform: Transform) -> Self {
        Self { transform: Some(transform), ..self }
    }

    /// Picks the method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Picks the branching rule of the flow and MTZ models.
    pub fn branching(self, branching: Branching) -> Self {
        Self { branching: Some(branching), ..self }
    }

    /// Picks the cut families of the flow and MTZ models. By default all are on.
    pub fn cuts(self, cuts: impl IntoIterator<Item = Cut>) -> Self {
        Self { cuts: Some(cuts.into_iter().collect()), ..self }
    }
}

impl<'a> OrderedSpanningTree<'a> {
    pub(super) fn of(network: &'a Network, model: &Model, options: &Options) -> Self {
        let Options { method, branching, cuts } = options.clone();
        let (objective, transform) = (model.objective.clone(), model.transform);
        Self { network, objective, transform, method, branching, cuts }
    }

    pub(crate) fn into_spec(self) -> Result<Spec<Model, Options>> {
        let Self { network: _, objective, transform, method, branching, cuts } = self;
        let model = Model { objective, coefficient_file: None, transform };
        Ok(Spec { model, options: Options { method, branching, cuts } })
    }
}
