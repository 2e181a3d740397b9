//! The center's solutions and proofs, as the run takes them.
//!
//! A method values a solution by its floating-point radius. The check may value it a little
//! differently, as an exact fraction, or lower, since it tidies the facilities.

use super::super::placement::LocationRun;
use super::super::service::Service;
use super::check::CenterCandidate;
use crate::tolerance::RADIUS_TOLERANCE;
use crate::{Error, Result};

/// Offers a solution, which the check must find as good as the method does.
pub(super) fn offer(
    service: &Service<'_>,
    source: &'static str,
    run: &mut LocationRun<'_>,
) -> Result<()> {
    let (own, checked) = (service.radius(), run.offer(CenterCandidate(service.clone()), source)?);
    if checked > own * (1.0 + 10.0 * RADIUS_TOLERANCE) {
        let fault = format!("the search put a radius at {own}, and the check at {checked}");
        return Err(Error::Internal(fault));
    }
    Ok(())
}

/// The better of `own` and the solution that the caller or a checkpoint has given.
pub(super) fn warm_start<'i>(
    own: Service<'i>,
    source: &'static str,
    run: &mut LocationRun<'_>,
) -> Result<Service<'i>> {
    if let Some(known) = run.incumbent().filter(|_| run.objective() <= own.radius()) {
        let known = Service::new(own.instance, known.placed(own.instance));
        run.announce(run.objective(), "start");
        return Ok(known);
    }
    offer(&own, source, run)?;
    Ok(own)
}

/// Raises the bound to the incumbent if the two count as equal. The method values that at `radius`.
pub(super) fn close_gap(radius: f64, run: &mut LocationRun<'_>) {
    if run.bound() >= radius.min(run.objective()) * (1.0 - 2.0 * RADIUS_TOLERANCE) {
        run.raise_bound(run.objective());
    }
}
