//! The problem as the caller states it.

use super::instance::Limit;
use super::{Method, PathRule};
use crate::Network;
use crate::lp::Branching;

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
