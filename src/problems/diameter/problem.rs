//! The problem as the caller states it.

use super::layered::Thresholds;
use super::options::{Method, PathRule};
use super::spec::{Model, Options};
use crate::lp::Branching;
use crate::solve::{side_data::Vertex, spec::Spec};
use crate::{Network, Result};

/// A minimum spanning tree under a limit on its diameter, or on its depth below a root. Both are
/// counted in edges.
#[derive(Clone, Debug)]
#[must_use]
pub struct BoundedDiameter<'a> {
    pub(super) network: &'a Network,
    pub(super) model: Model,
    pub(super) options: Options,
    pub(super) thresholds: Thresholds,
}

impl<'a> BoundedDiameter<'a> {
    /// Asks for the lightest tree with at most `max_diameter` edges on any path.
    pub fn new(network: &'a Network, max_diameter: usize) -> Self {
        Self::of(network, Model::diameter(max_diameter), Options::default())
    }

    /// Asks for the lightest tree with at most `max_hops` edges from `root` to any vertex.
    pub fn from_root(network: &'a Network, root: usize, max_hops: usize) -> Self {
        Self::of(network, Model::hops(Vertex::ByNumber(root), max_hops), Options::default())
    }

    /// Picks the method.
    pub fn method(mut self, method: Method) -> Self {
        self.options.method = method;
        self
    }

    /// Picks the branching rule of [`Method::Kruskal`].
    pub fn path_rule(mut self, rule: PathRule) -> Self {
        self.options.path_rule = Some(rule);
        self
    }

    /// Picks the branching rule of [`Method::Mtz`].
    pub fn branching(mut self, branching: Branching) -> Self {
        self.options.branching = Some(branching);
        self
    }

    /// Says whether [`Method::Mtz`] adds subtour cuts, as it does by default.
    pub fn subtour_cuts(mut self, is_on: bool) -> Self {
        self.options.subtour_cuts = Some(is_on);
        self
    }

    pub(super) fn of(network: &'a Network, model: Model, options: Options) -> Self {
        Self { network, model, options, thresholds: Thresholds::default() }
    }

    pub(crate) fn into_spec(self) -> Result<Spec<Model, Options>> {
        Ok(Spec { model: self.model, options: self.options })
    }
}
