//! Splitting a node of the Lagrangian search.
//!
//! Where a few hubs serve most clients, it is best to open or close one site. In the plane, closing
//! one gains little, as its neighbour takes its place. There it is better to take a ball around a
//! client: either a facility in the ball serves it, or every site there stays closed. The search
//! tries both, and keeps mostly to the kind that has raised the bound more.

use super::lagrangian::LagrangianBounder;
use super::relaxed::{Decisions, MedianSearch};
use super::split::Split;
use super::table::Table;
use crate::Result;
use crate::engine::{BranchingRule, Children, Context};

/// A ball that holds more of a facility than this is not worth splitting on.
const NEARLY_INTEGRAL: f64 = 0.9;

pub(super) struct SiteOrBall;

impl BranchingRule<MedianSearch<'_>, LagrangianBounder<'_>> for SiteOrBall {
    fn branch(
        &mut self,
        node: &Decisions,
        LagrangianBounder { table, dual, history, .. }: &mut LagrangianBounder<'_>,
        children: &mut Children<Decisions>,
        _: &mut Context<'_, MedianSearch<'_>>,
    ) -> Result<()> {
        let (split, site_values) = (history.pick(), &dual.iterate.site_values);
        let start = Some(std::sync::Arc::new(dual.iterate.clone()));
        let mut with = Decisions { start, origin: Some((split, dual.bound)), ..node.clone() };
        let mut without = with.clone();
        let value = if let Split::Ball = split
            && let Some((client, count, value)) = undecided_ball(table, site_values)
        {
            let list = &table.lists[client];
            with.limits.push((client as u32, list.costs[count]));
            without.sites.extend(list.sites[..count].iter().map(|&site| (site, false)));
            value
        } else if let Some(site) = undecided_site(table, site_values) {
            with.sites.push((site, true));
            without.sites.push((site, false));
            site_values[site as usize]
        } else {
            return Ok(());
        };
        let (first, second) = if value >= 0.5 { (with, without) } else { (without, with) };
        children.push(first);
        children.push(second);
        Ok(())
    }

    fn name(&self) -> &'static str {
        "site-or-ball"
    }
}

/// The site whose value is nearest to a half. With opening costs, `y (1 - y)` is weighted by what
/// is at stake: what the site saves its clients over their fallbacks, each client counting the more
/// the fewer sites it has left.
fn undecided_site(table: &Table, site_values: &[f64]) -> Option<u32> {
    let sites = table.free.iter().copied();
    if table.opening_costs.is_none() {
        let distance_to_half = |site: u32| (site_values[site as usize] - 0.5).abs();
        return sites.min_by(|&a, &b| distance_to_half(a).total_cmp(&distance_to_half(b)));
    }
    let mut stakes = vec![0.0; site_values.len()];
    for list in &table.lists {
        let weight = 1.0 / list.sites.len() as f64;
        list.entries().for_each(|(site, cost)| stakes[site] += weight * (list.fallback - cost));
    }
    let score = |site: usize| site_values[site] * (1.0 - site_values[site]) * stakes[site];
    sites.max_by(|&a, &b| score(a as usize).total_cmp(&score(b as usize)))
}

/// A wide ball that holds about half a facility: its client, its number of sites, and their summed
/// value.
fn undecided_ball(table: &Table, site_values: &[f64]) -> Option<(usize, usize, f64)> {
    let (mut best, mut best_score) = (None, 0.0);
    for (client, list) in table.lists.iter().enumerate() {
        let mut value = 0.0;
        for (count, (site, cost)) in list.entries().enumerate() {
            let score = value * (1.0 - value) * cost;
            if score > best_score && cost > list.costs[count - 1] {
                (best, best_score) = (Some((client, count, value)), score);
            }
            value += site_values[site];
            if value > NEARLY_INTEGRAL {
                break;
            }
        }
    }
    best
}
