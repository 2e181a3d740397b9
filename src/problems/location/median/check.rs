//! The check of a solution against the input.

use super::super::instance::Instance;
use super::super::service::Service;
use super::super::{Facility, Placement};
use crate::{Error, Result};

/// A solution as the caller gets it, checked against the input, and its value.
pub(super) fn checked(instance: &Instance<'_>, mut sites: Vec<u32>) -> Result<(Placement, f64)> {
    sites.sort_unstable();
    let service =
        Service::new(instance, sites.into_iter().map(|site| Facility::Vertex(site as usize)));
    service.check().map_err(Error::Internal)?;
    Ok((Placement::new(&service), service.total()))
}
