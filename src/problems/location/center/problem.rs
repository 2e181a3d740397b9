//! The problem as the caller states it.

use super::super::spec::{Facilities, facility_methods};
use super::spec::{CenterMethod, Model, Options};
use crate::solve::spec::Spec;
use crate::{Network, Result};

/// Place `p` facilities so that the largest demand-weighted distance to the nearest one is least.
///
/// They may lie anywhere on the edges of an edge list, and on the points of a point set or matrix.
#[derive(Clone, Debug)]
#[must_use]
pub struct Center<'a> {
    pub(super) network: &'a Network,
    pub(super) model: Model,
    pub(super) options: Options,
}

impl<'a> Center<'a> {
    /// Asks for `p` facilities, with a demand of 1 at each vertex.
    pub fn new(network: &'a Network, p: usize) -> Self {
        let model = Model { facilities: Facilities::new(p), vertex_only: false };
        Self::of(network, model, Options::default())
    }

    facility_methods!();

    /// Whether facilities must lie at vertices. With [`sites`](Self::sites) they always do.
    pub fn vertex_only(mut self, vertex_only: bool) -> Self {
        self.model.vertex_only = vertex_only;
        self
    }

    /// Picks the method.
    pub fn method(mut self, method: CenterMethod) -> Self {
        self.options.method = Some(method);
        self
    }

    pub(super) fn of(network: &'a Network, model: Model, options: Options) -> Self {
        Self { network, model, options }
    }

    pub(crate) fn into_spec(self) -> Result<Spec<Model, Options>> {
        Ok(Spec { model: self.model, options: self.options })
    }
}
