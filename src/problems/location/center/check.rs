//! The check of a solution against the input.

use super::super::Placement;
use super::super::service::Service;
use super::{fraction, slide};

/// A solution as the caller gets it, checked against the input, and its radius.
pub(super) fn checked(service: Service<'_>) -> Result<(Placement, f64), String> {
    let service = slide::tidied(service);
    service.check()?;
    let exact_radius = fraction::exact_radius(&service);
    let radius =
        exact_radius.map_or(service.radius(), |(above, below)| above as f64 / below as f64);
    Ok((Placement { exact_radius, ..Placement::new(&service) }, radius))
}
