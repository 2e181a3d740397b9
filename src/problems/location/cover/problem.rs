//! The problem as the caller states it.

use super::super::radius::Radius;
use super::super::spec::{Facilities, facility_methods};
use super::spec::{Model, Options};
use crate::solve::spec::Spec;
use crate::{Network, Result};

/// Place the fewest facilities so that every client is within a radius of one.
///
/// They may lie anywhere on the edges of an edge list, and on the points of a point set or matrix.
/// The radius is a plain distance: a demand above 0 only makes its vertex a client. Fixed
/// facilities count in the objective.
///
/// ```
/// use spanwright::{Cover, Network, Settings};
///
/// let path = Network::new(4, [(0, 1, 4.0), (1, 2, 9.0), (2, 3, 4.0)])?;
/// let anywhere = Cover::new(&path, 2.0);
/// assert_eq!(anywhere.solve(&Settings::default())?.objective, Some(2.0));
/// assert_eq!(anywhere.vertex_only(true).solve(&Settings::default())?.objective, Some(4.0));
/// # Ok::<(), spanwright::Error>(())
/// ```
#[derive(Clone, Debug)]
#[doc(alias = "LSCP")]
#[must_use]
pub struct Cover<'a> {
    pub(super) network: &'a Network,
    pub(super) model: Model,
}

impl<'a> Cover<'a> {
    /// Asks for a facility within `radius` of every vertex.
    pub fn new(network: &'a Network, radius: f64) -> Self {
        let (radius, facilities) = (Radius::new(radius), Facilities::default());
        Self { network, model: Model { radius, facilities, vertex_only: false } }
    }

    facility_methods!();

    /// Whether facilities must lie at vertices. With [`sites`](Self::sites) they always do.
    pub fn vertex_only(mut self, vertex_only: bool) -> Self {
        self.model.vertex_only = vertex_only;
        self
    }

    /// Gives each vertex the cost of a facility there, 0 or more. The objective is then the sum of
    /// the facilities' costs, and they lie at vertices. A vertex with an infinite cost is no site.
    /// A fixed facility pays its cost too, or nothing if that is infinite.
    pub fn opening_costs(mut self, costs: impl IntoIterator<Item = f64>) -> Self {
        self.model.facilities.opening_costs = Some(costs.into_iter().collect());
        self
    }

    pub(crate) fn into_spec(self) -> Result<Spec<Model, Options>> {
        Ok(Spec { model: self.model, options: Options {} })
    }
}
