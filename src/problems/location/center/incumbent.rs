//! The center's solutions and proofs, as the run takes them.
//!
//! A method values a solution by its floating-point radius. The check may value it a little
//! differently, as an exact fraction, or lower, since it tidies the facilities.

use super::super::instance::Instance;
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

/// Raises the bound, since no solution is better than `radius`.
pub(super) fn refute(radius: f64, instance: &Instance<'_>, run: &mut LocationRun<'_>) {
    let is_on_grid =
        radius_step(instance).is_some_and(|step| radius * RADIUS_TOLERANCE < step / 4.0);
    run.raise_bound(if is_on_grid { radius } else { radius * (1.0 - RADIUS_TOLERANCE) });
    log::debug!("{:.3} s: no radius below {radius}", run.seconds());
}

/// A number of which the optimum is a multiple. With equal demands, an intersection point lies halfway along a route.
pub(super) fn radius_step(instance: &Instance<'_>) -> Option<f64> {
    let demand = instance.demands[*instance.clients.first()?];
    let is_even = instance.clients.iter().all(|&client| instance.demands[client] == demand);
    match (instance.is_absolute, is_even) {
        (true, true) => Some(demand * instance.length_step()? / 2.0),
        (true, false) => None,
        (false, _) => Some(instance.demand_step()? * instance.length_step()?),
    }
}
