//! The problem as the caller states it.

use super::instance::Limit;
use super::spec::{Model, Options};
use super::{Method, PathRule};
use crate::lp::Branching;
use crate::solve::side_data::Vertex;
use crate::solve::spec::Spec;
use crate::{Network, Result};

/// A minimum spanning tree under a limit on its diameter, or on its depth below a root. Both are
/// counted in edges.
#[derive(Clone, Debug)]
#[must_use]
pub struct BoundedDiameter<'a> {
    pub(super) network: &'a Network,
    pub(super) limit: Limit,
    pub(super) method: Method,
    pub(super) path_rule: Option<PathRule>,
    pub(super) branching: Option<Branching>,
    pub(super) subtour_cuts: Option<bool>,
}

impl<'a> BoundedDiameter<'a> {
    /// Asks for the lightest tree with at most `max_diameter` edges on any path.
    pub fn new(network: &'a Network, max_diameter: usize) -> Self {
        let limit = Limit::Diameter(max_diameter);
        Self {
            network,
            limit,
            method: Method::default(),
            path_rule: None,
            branching: None,
            subtour_cuts: None,
        }
    }

    /// Asks for the lightest tree with at most `max_hops` edges from `root` to any vertex.
    pub fn from_root(network: &'a Network, root: usize, max_hops: usize) -> Self {
        Self { limit: Limit::Hops { root, hops: max_hops }, ..Self::new(network, 0) }
    }

    /// Picks the method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Picks the branching rule of [`Method::Kruskal`].
    pub fn path_rule(self, rule: PathRule) -> Self {
        Self { path_rule: Some(rule), ..self }
    }

    /// Picks the branching rule of [`Method::Mtz`].
    pub fn branching(self, branching: Branching) -> Self {
        Self { branching: Some(branching), ..self }
    }

    /// Says whether [`Method::Mtz`] adds subtour cuts, as it does by default.
    pub fn subtour_cuts(self, is_on: bool) -> Self {
        Self { subtour_cuts: Some(is_on), ..self }
    }
}

impl<'a> BoundedDiameter<'a> {
    pub(super) fn of(network: &'a Network, model: &Model, options: &Options) -> Self {
        let limit = match model {
            Model::Diameter { max_diameter } => Limit::Diameter(*max_diameter),
            Model::Hops { root, max_hops } => Limit::Hops { root: **root, hops: *max_hops },
        };
        let Options { method, path_rule, branching, subtour_cuts } = *options;
        Self { network, limit, method, path_rule, branching, subtour_cuts }
    }

    pub(crate) fn into_spec(self) -> Result<Spec<Model, Options>> {
        let Self { network: _, limit, method, path_rule, branching, subtour_cuts } = self;
        let model = match limit {
            Limit::Diameter(max_diameter) => Model::Diameter { max_diameter },
            Limit::Hops { root, hops } => {
                Model::Hops { root: Vertex::ByNumber(root), max_hops: hops }
            }
        };
        Ok(Spec { model, options: Options { method, path_rule, branching, subtour_cuts } })
    }
}
