//! The check of a solution against the input.

use super::super::coverage::tidied;
use super::super::placement::Placement;
use super::super::service::Service;
use super::fraction;
use crate::solve::Candidate;

/// Facilities that are to serve every client, valued by the largest of the clients' costs.
pub(super) struct CenterCandidate<'i>(pub(super) Service<'i>);

impl Candidate for CenterCandidate<'_> {
    type Solution = Placement;

    fn check(self) -> Result<(Placement, f64), String> {
        let service = tidied(self.0);
        service.check()?;
        let exact_radius = fraction::exact_radius(&service);
        let radius =
            exact_radius.map_or(service.radius(), |(above, below)| above as f64 / below as f64);
        Ok((Placement { exact_radius, ..Placement::new(&service) }, radius))
    }
}
