//! The most that a client can pay in a solution that beats the incumbent.
//!
//! A solution exceeds the Lagrangian bound by at least `Σ_k max(0, paid_k - λ_k)`, so no client pays
//! more than the gap above its multiplier. Under the triangle inequality its neighbours pay with it:
//! if no facility is nearer than `D` to a vertex `a`, none is nearer than `D - d(a, k)` to `k`. So for
//! any set `S` of clients with the demands `w`,
//!
//! ```text
//! D ≤ (gap + Σ_S (λ_k + w_k d(a, k))) / Σ_S w_k.
//! ```
//!
//! That is worked out for a few anchors `a`, and a client `i` then has a facility within
//! `d(i, a) + D`. It holds in directed networks too, and under rounding with a unit for each step.

use super::super::instance::Instance;
use super::super::service::Service;
use super::nearest::LOOKS_PER_ENTRY;
use crate::engine::Limits;
use crate::graph::PathSearch;
use crate::solve::{Facility, ThreadPool};
use crate::tolerance::{SAFETY_MARGIN, TRIANGLE_MARGIN, WIDE_MARGIN};

/// Up to these many entries, the kernel's lists reach every cost that a better solution may pay.
pub(super) const EXACT_ENTRIES: usize = 4_000_000;
/// With fewer clients, the lists are too short for the anchors to pay.
const MIN_CLIENTS: usize = if cfg!(test) { 2 } else { 1000 };
/// An anchor is then at most about a fifth of a multiplier away from its clients.
const ANCHORS_PER_FACILITY: usize = 8;
/// The set of an anchor is among the clients of these many facilities ...
const REGIONS_PER_ANCHOR: usize = 2;
/// ... and these many more.
const EXTRA_CLIENTS: usize = 8;
/// The limits are checked once in these many anchors.
const ANCHORS_PER_CHECK: usize = 16;

/// The limit that a client's own multiplier gives, at any distances.
pub(super) fn own_limit(multiplier: f64, gap: f64) -> f64 {
    (multiplier + gap * (1.0 + WIDE_MARGIN)) * (1.0 + SAFETY_MARGIN)
}

/// For each vertex, a cost that it stays below. The `multipliers` are by vertex too, and their bound
/// is `gap` below the cutoff.
pub(super) fn payment_limits(
    instance: &Instance<'_>,
    multipliers: &[f64],
    gap: f64,
    pool: &ThreadPool,
    limits: &Limits,
) -> Vec<f64> {
    let mut payments: Vec<f64> = multipliers.iter().map(|&own| own_limit(own, gap)).collect();
    let slack = match instance.network.metric() {
        _ if instance.coverage.is_some() || instance.clients.len() < MIN_CLIENTS => None,
        Some(metric) => metric.triangle_slack(),
        None => instance.graph.as_ref().map(|_| 0.0),
    };
    let Some(slack) = slack else { return payments };
    let region = instance.clients.len().div_ceil(instance.budget + instance.fixed.len());
    let anchors = instance.clients.iter().copied().step_by(region.div_ceil(ANCHORS_PER_FACILITY));
    let anchors: Vec<usize> = anchors.collect();
    let count = REGIONS_PER_ANCHOR * region + EXTRA_CLIENTS;
    let parts =
        pool.map(pool.ranges(anchors.len(), LOOKS_PER_ENTRY * anchors.len() * count), |range| {
            let (mut search, mut reaches) = (PathSearch::new(instance.vertex_count()), Vec::new());
            for some in anchors[range].chunks(ANCHORS_PER_CHECK) {
                limits.reached().is_none().then_some(())?;
                for &anchor in some {
                    let is_client = |vertex: usize| instance.demands[vertex] > 0.0;
                    let near = instance.around(anchor, (f64::MAX, count), is_client, &mut search);
                    let terms = near.into_iter().map(|(client, distance)| {
                        let demand = instance.demands[client as usize];
                        (multipliers[client as usize] / demand + distance + slack, demand)
                    });
                    reaches.push(least_reach(terms.collect(), gap));
                }
            }
            Some(reaches)
        });
    let Some(parts) = parts.into_iter().collect::<Option<Vec<_>>>() else { return payments };
    // A fixed facility is an anchor with a facility at its own place.
    let reaches = [vec![0.0; instance.fixed.len()], parts.concat()].concat();
    let nearest = Service::new(instance, anchors.into_iter().map(Facility::Vertex));
    for &client in &instance.clients {
        if let Some((anchor, _)) = nearest.server(client) {
            let distance = nearest.label(client).distance + reaches[anchor] + slack;
            let payment = instance.demands[client] * distance * (1.0 + TRIANGLE_MARGIN);
            payments[client] = payments[client].min(payment.next_up());
        }
    }
    payments
}

/// The least `D` at which `Σ w max(0, D - t)` reaches the gap, for these pairs `(t, w)`.
fn least_reach(mut terms: Vec<(f64, f64)>, gap: f64) -> f64 {
    terms.sort_unstable_by_key(|&(threshold, _)| threshold.to_bits());
    let (mut sum, mut demands, mut least) = (gap, 0.0, f64::INFINITY);
    for (threshold, demand) in terms {
        sum += demand * threshold;
        demands += demand;
        least = least.min(sum / demands);
    }
    least
}
