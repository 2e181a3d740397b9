//! The problem as the caller states it.

use super::super::median::spec::{MedianMethod, Options};
use super::super::radius::Radius;
use super::super::spec::{Facilities, facility_methods};
use super::spec::Model;
use crate::solve::spec::Spec;
use crate::{Network, Result};

/// Place `p` facilities at vertices so that the least demand is beyond a radius of all of them.
///
/// The radius is a plain distance, which demands do not weight. The objective is the demand that is
/// not covered, and the solution has the rest as its `covered_demand`.
///
/// ```
/// use spanwright::{MaxCover, Network, Settings};
///
/// let path = Network::new(4, [(0, 1, 4.0), (1, 2, 9.0), (2, 3, 4.0)])?;
/// let problem = MaxCover::new(&path, 4.0, 1).demands([1.0, 2.0, 3.0, 4.0]);
/// let report = problem.solve(&Settings::default())?;
/// assert_eq!(report.objective, Some(3.0));
/// assert_eq!(report.solution.and_then(|placement| placement.covered_demand), Some(7.0));
/// # Ok::<(), spanwright::Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias = "MCLP")]
#[must_use]
pub struct MaxCover<'a> {
    pub(super) network: &'a Network,
    pub(super) model: Model,
    pub(super) options: Options,
}

impl<'a> MaxCover<'a> {
    /// Asks for `p` facilities that each cover `radius`, with a demand of 1 at each vertex.
    pub fn new(network: &'a Network, radius: f64, p: usize) -> Self {
        let model = Model { radius: Radius::new(radius), facilities: Facilities::new(p) };
        Self { network, model, options: Options::default() }
    }

    facility_methods!();

    /// Picks the method, which is one of the median's.
    pub fn method(mut self, method: MedianMethod) -> Self {
        self.options.method = Some(method);
        self
    }

    pub(crate) fn into_spec(self) -> Result<Spec<Model, Options>> {
        Ok(Spec { model: self.model, options: self.options })
    }
}
