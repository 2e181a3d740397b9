//! The problem as the caller states it.

use super::super::spec::{Facilities, facility_methods};
use super::spec::{MedianMethod, Model, Options};
use crate::solve::spec::Spec;
use crate::{Network, Result};

/// Place `p` facilities at vertices so that the sum of the demand-weighted distances to the
/// nearest one is least. No point inside an edge would do better.
#[derive(Clone, Debug)]
#[must_use]
pub struct Median<'a> {
    pub(super) network: &'a Network,
    pub(super) model: Model,
    pub(super) options: Options,
}

impl<'a> Median<'a> {
    /// Asks for `p` facilities, with a demand of 1 at each vertex.
    pub fn new(network: &'a Network, p: usize) -> Self {
        let model = Model { facilities: Facilities::new(p) };
        Self::of(network, model, Options::default())
    }

    facility_methods!();

    /// Picks the method.
    pub fn method(mut self, method: MedianMethod) -> Self {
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
