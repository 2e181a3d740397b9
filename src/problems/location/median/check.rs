//! The check of a solution against the input.

use super::super::instance::Instance;
use super::super::placement::Placement;
use super::super::service::Service;
use crate::solve::{Candidate, Facility};

/// Facilities that are to serve every client, valued by their own and the clients' costs.
pub(in super::super) struct MedianCandidate<'i>(pub(in super::super) Service<'i>);

impl<'i> MedianCandidate<'i> {
    /// The fixed facilities, and others at these sites.
    pub(super) fn at(instance: &'i Instance<'i>, sites: &[u32]) -> Self {
        let mut sites = sites.to_vec();
        sites.sort_unstable();
        Self(Service::new(instance, sites.into_iter().map(|site| Facility::Vertex(site as usize))))
    }
}

impl Candidate for MedianCandidate<'_> {
    type Solution = Placement;

    fn check(self) -> Result<(Placement, f64), String> {
        let service = self.0;
        service.check()?;
        let mut placement = Placement::new(&service);
        if service.instance.opening_costs.is_some() {
            placement.opening_cost = Some(service.opening_cost());
            placement.service_cost = Some(service.total());
        }
        Ok((placement, service.total_with_opening()))
    }
}
