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
        ExactCandidate(tidied(self.0)).check()
    }
}

/// The same, with every facility kept as it is. They must lie at vertices, or be tidy.
pub(super) struct ExactCandidate<'i>(pub(super) Service<'i>);

impl Candidate for ExactCandidate<'_> {
    type Solution = Placement;

    fn check(self) -> Result<(Placement, f64), String> {
        let service = self.0;
        service.check()?;
        let exact_radius = fraction::exact_radius(&service);
        let radius =
            exact_radius.map_or(service.radius(), |(above, below)| above as f64 / below as f64);
        Ok((Placement { exact_radius, ..Placement::new(&service) }, radius))
    }
}
