//! Splitting a node on a ball of sites around a client, or else on one site.
//!
//! Either a facility in the ball serves the client, or every site there stays closed. Many
//! fractional values come from ties, and a split on those gains nothing. The gap lies where cuts
//! have multipliers, so a site counts the more, the more the cuts refund it.

use std::sync::Arc;

use super::super::relaxed::Decisions;
use super::relaxation::Relaxation;
use super::warm_start::WarmStart;
use crate::engine::Children;

/// A ball that holds more of a facility than this is not worth splitting on, ...
const NEARLY_INTEGRAL: f64 = 0.9;
/// ... nor one that holds less than this.
const NEARLY_EMPTY: f64 = 0.05;
/// A site's weight is its refund, plus this part of its profit.
const PROFIT_WEIGHT: f64 = 0.03;

/// Returns the warm start that the children have.
pub(super) fn branch(
    relaxation: &Relaxation,
    node: &Decisions,
    children: &mut Children<Decisions>,
) -> Arc<WarmStart> {
    let model = &relaxation.model;
    let start = Arc::new(WarmStart::for_children(&relaxation.iterate, model));
    let mut with = Decisions { warm_start: Some(start.clone()), ..node.clone() };
    let mut without = with.clone();
    let value = if let Some((client, end, value)) = undecided_ball(relaxation) {
        let sites = &model.sites[model.starts[client] as usize..end];
        with.limits.push((model.origin.clients[client], model.costs[end]));
        without.sites.extend(sites.iter().map(|&site| (model.origin.sites[site as usize], false)));
        value
    } else {
        let site = undecided_site(relaxation);
        with.sites.push((model.origin.sites[site], true));
        without.sites.push((model.origin.sites[site], false));
        relaxation.iterate.site_values[site]
    };
    let order = if value >= 0.5 { [with, without] } else { [without, with] };
    order.into_iter().for_each(|child| children.push(child));
    start
}

fn weight(Relaxation { pricing, .. }: &Relaxation, site: usize) -> f64 {
    pricing.refunds[site] + PROFIT_WEIGHT * pricing.profits[site]
}

/// The site of the highest weight times `y (1 - y)`, and among equals of the highest value.
fn undecided_site(relaxation: &Relaxation) -> usize {
    let values = &relaxation.iterate.site_values;
    let score = |site: usize| values[site] * (1.0 - values[site]) * weight(relaxation, site);
    let by_score = |&a: &usize, &b: &usize| {
        score(a).total_cmp(&score(b)).then(values[a].total_cmp(&values[b]))
    };
    (0..values.len()).max_by(by_score).expect("a node that is split has a free site")
}

/// A wide and heavy ball that holds about half a facility: its client, the first entry beyond it,
/// and the sum of its sites' values.
fn undecided_ball(relaxation: &Relaxation) -> Option<(usize, usize, f64)> {
    let Relaxation { model, iterate, .. } = relaxation;
    let (mut best, mut best_score) = (None, 0.0);
    for client in 0..model.client_count() {
        let (mut value, mut weighted) = (0.0, 0.0);
        for entry in model.entries_of(client) {
            let (site, cost) = (model.sites[entry] as usize, model.costs[entry]);
            let score = weighted * (1.0 - value) * cost;
            if score > best_score && value > NEARLY_EMPTY && cost > model.costs[entry - 1] {
                (best, best_score) = (Some((client, entry, value)), score);
            }
            value += iterate.site_values[site];
            weighted += iterate.site_values[site] * weight(relaxation, site);
            if value > NEARLY_INTEGRAL {
                break;
            }
        }
    }
    best
}
