//! A quick cover: each client that is still beyond the radius gets a facility at its nearest site.

use super::super::instance::Instance;
use super::super::radius::Radius;
use super::super::service::Service;
use crate::solve::{Facility, Infeasibility};

/// The limits are checked once in these many facilities.
const FACILITIES_PER_CHECK: usize = 64;

pub(super) struct Greedy<'i> {
    radius: Radius,
    /// The service if every site had a facility. None if every client is a site.
    by_all_sites: Option<Service<'i>>,
}

impl<'i> Greedy<'i> {
    /// Fails with the clients that no site or fixed facility can cover.
    pub(super) fn new(instance: &'i Instance<'i>, radius: Radius) -> Result<Self, Infeasibility> {
        if instance.clients.iter().all(|&client| instance.is_site[client]) {
            return Ok(Self { radius, by_all_sites: None });
        }
        let sites = (0..instance.vertex_count()).filter(|&vertex| instance.is_site[vertex]);
        let service = Service::new(instance, sites.map(Facility::Vertex));
        let clients: Vec<usize> = service.beyond(radius.reach()).collect();
        match clients.is_empty() {
            true => Ok(Self { radius, by_all_sites: Some(service) }),
            false => Err(Infeasibility::Uncovered { clients }),
        }
    }

    /// Adds facilities until `service` is a cover. Returns the clients for which they were added,
    /// or None if it is stopped.
    pub(super) fn complete(
        &self,
        service: &mut Service<'_>,
        mut should_stop: impl FnMut() -> bool,
    ) -> Option<Vec<usize>> {
        let mut picked = Vec::new();
        for &client in &service.instance.clients {
            if service.label(client).distance > self.radius.checked_reach() {
                service.extend(self.nearest_site(client));
                picked.push(client);
                if picked.len() % FACILITIES_PER_CHECK == 0 && should_stop() {
                    return None;
                }
            }
        }
        Some(picked)
    }

    fn nearest_site(&self, client: usize) -> Option<Facility> {
        match &self.by_all_sites {
            Some(service) => Some(service.facilities[service.server(client)?.0]),
            None => Some(Facility::Vertex(client)),
        }
    }
}
