//! The check of a solution against the input.

use super::super::coverage::tidied;
use super::super::placement::Placement;
use super::super::radius::Radius;
use super::super::service::Service;
use crate::solve::Candidate;
use crate::text::Number;

/// Facilities that are to have every client within the radius, valued by their opening costs
/// or else by their number.
pub(super) struct CoverCandidate<'i>(pub(super) Service<'i>, pub(super) Radius);

impl Candidate for CoverCandidate<'_> {
    type Solution = Placement;

    fn check(self) -> Result<(Placement, f64), String> {
        let Self(service, radius) = self;
        // Tidying may drop a facility, and the weighted search must agree with this value.
        let has_costs = service.instance.opening_costs.is_some();
        ExactCandidate(if has_costs { service } else { tidied(service) }, radius).check()
    }
}

/// The same, with every facility kept as it is. They must lie at vertices, or be tidy.
pub(super) struct ExactCandidate<'i>(pub(super) Service<'i>, pub(super) Radius);

impl Candidate for ExactCandidate<'_> {
    type Solution = Placement;

    fn check(self) -> Result<(Placement, f64), String> {
        let Self(service, radius) = self;
        let has_costs = service.instance.opening_costs.is_some();
        service.check()?;
        if let Some(client) = service.beyond(radius.checked_reach()).next() {
            let (id, distance) = (service.instance.id(client), service.label(client).distance);
            return Err(format!(
                "the vertex {id:?} is {} from its facility, and the radius is {radius}",
                Number(distance)
            ));
        }
        let value =
            if has_costs { service.opening_cost() } else { service.facilities.len() as f64 };
        Ok((Placement::new(&service), value))
    }
}
