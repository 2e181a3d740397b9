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

    /// The uncapacitated facility location problem: any number of facilities, each of which pays
    /// its [opening cost](Self::opening_costs).
    #[doc(alias = "uflp")]
    pub fn with_opening_costs(network: &'a Network, costs: impl IntoIterator<Item = f64>) -> Self {
        let model = Model { facilities: Facilities::default() };
        Self::of(network, model, Options::default()).opening_costs(costs)
    }

    facility_methods!();

    /// Gives each vertex the cost of a facility there, 0 or more, which is added to the objective.
    /// `p` is then an upper limit. A vertex with an infinite cost is no site. A fixed facility
    /// pays its cost too, or nothing if that is infinite.
    pub fn opening_costs(mut self, costs: impl IntoIterator<Item = f64>) -> Self {
        self.model.facilities.opening_costs = Some(costs.into_iter().collect());
        self
    }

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
