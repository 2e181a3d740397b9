//! The first multipliers, from any solution.

use super::super::super::service::Service;
use crate::graph::PathSearch;

/// In the plane, one more facility saves this part of what the clients of one pay.
const MARGINAL_SAVING: f64 = 0.5;
/// The first solution is drawn at random, and a good one costs about this part of it.
const DISCOUNT: f64 = 0.85;

/// For each vertex a multiplier, at which each facility has about the same profit, and that profit.
pub(super) fn first_multipliers(service: &Service<'_>) -> (Vec<f64>, f64) {
    let (instance, facilities) = (service.instance, service.facilities.len());
    let profit = MARGINAL_SAVING * service.total() / facilities as f64;
    let server = |client: usize| service.server(client).map_or(0, |(facility, _)| facility);
    let (mut paid, mut demands) = (vec![profit; facilities], vec![0.0; facilities]);
    for &client in &instance.clients {
        paid[server(client)] += service.cost(client);
        demands[server(client)] += instance.demands[client];
    }
    let spacings = spacings(service);
    let mut multipliers = vec![0.0; instance.vertex_count()];
    for &client in &instance.clients {
        let (facility, distance) = (server(client), service.label(client).distance);
        // A facility with few clients would have them reach far beyond the next one.
        let radius =
            (paid[facility] / demands[facility]).clamp(distance, distance + spacings[facility]);
        multipliers[client] = DISCOUNT * instance.demands[client] * radius;
    }
    (multipliers, DISCOUNT * profit)
}

/// For each facility, the distance to the nearest other one.
fn spacings(service: &Service<'_>) -> Vec<f64> {
    let (instance, count) = (service.instance, service.instance.vertex_count());
    let sites = || service.facilities.iter().map(|facility| facility.nearest_vertex());
    let (mut is_open, mut search) = (vec![false; count], PathSearch::new(count));
    sites().for_each(|site| is_open[site] = true);
    let spacing = |site: usize| {
        let is_other = |vertex: usize| is_open[vertex] && vertex != site;
        let near = instance.around(site, (f64::MAX, 1), is_other, &mut search);
        near.first().map_or(f64::INFINITY, |&(_, distance)| distance)
    };
    sites().map(spacing).collect()
}
