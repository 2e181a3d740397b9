//! That the facilities, demands and lengths make a problem that can be solved.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::ops::RangeInclusive;

use super::spec::Facilities;
use crate::graph::Role;
use crate::solve::digest;
use crate::{Error, Network, Result};

/// Within this range, no product or quotient of lengths and demands overflows or vanishes.
const SIZES: RangeInclusive<f64> = 1e-75..=1e75;

/// How a checkpoint names the method that the caller has picked.
pub(super) fn method_in_words(method: Option<impl Display>) -> String {
    method.map_or("the default method".into(), |method| format!("the method {method}"))
}

impl Facilities {
    pub(super) fn validate(&self, network: &Network) -> Result<()> {
        let checked = self.check_facilities(network).and_then(|()| self.check_numbers(network));
        checked.and_then(|()| self.check_opening_costs(network)).map_err(Error::Invalid)
    }

    /// The digest of the parameters in a checkpoint of version 1.
    pub(super) fn digest(&self) -> u64 {
        let set = |vertices: &[usize]| digest(vertices.iter().collect::<BTreeSet<_>>());
        let demands = self.demands.as_ref().map(|all| digest(all.iter().map(|own| own + 0.0)));
        digest([(self.p(), demands, set(&self.fixed), self.sites.as_deref().map(set))])
    }

    fn check_facilities(&self, network: &Network) -> Result<(), String> {
        let (p, vertices) = (self.p(), network.vertex_count());
        if p == 0 {
            return Err("p is 0; there must be at least one facility".into());
        }
        let mut named = self.fixed.iter().chain(self.sites.as_deref().into_iter().flatten());
        if let Some(vertex) = named.find(|&&vertex| vertex >= vertices) {
            let last = vertices - 1;
            return Err(format!("there is no vertex {vertex}; the network's are 0 to {last}"));
        }
        self.fixed.check_sites(network)?;
        self.sites.iter().try_for_each(|sites| sites.check_sites(network))?;
        let mut fixed = self.fixed.to_vec();
        fixed.sort_unstable();
        if let Some(pair) = fixed.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(format!(
                "the vertex {:?} is fixed twice; give it once",
                id(network, pair[0])
            ));
        }
        if fixed.len() > p {
            return Err(format!(
                "{} facilities are fixed, but p is {p}; p counts the fixed facilities too",
                fixed.len()
            ));
        }
        Ok(())
    }

    fn check_numbers(&self, network: &Network) -> Result<(), String> {
        // The distances of a point set are never negative, and may be too many to look at.
        let looked_at =
            if network.metric().is_some() { 2 * network.vertex_count() } else { usize::MAX };
        for edge in network.edges().take(looked_at) {
            if let Some(fault) = fault("length", edge.weight) {
                let (u, v) = (id(network, edge.u), id(network, edge.v));
                return Err(format!("the edge {u:?}-{v:?} has {fault}"));
            }
        }
        let Some(demands) = &self.demands else { return Ok(()) };
        let clients = network.members(Role::Client);
        let (count, [_, noun]) = (clients.range().len(), clients.nouns());
        if demands.len() != count {
            return Err(format!("there are {} demands for {count} {noun}", demands.len()));
        }
        demands.iter().enumerate().try_for_each(|(vertex, &demand)| match fault("demand", demand) {
            Some(fault) => Err(format!("the vertex {:?} has {fault}", id(network, vertex))),
            None => Ok(()),
        })
    }

    /// A vertex that is named as a site must have an opening cost, unless it is fixed.
    fn check_opening_costs(&self, network: &Network) -> Result<(), String> {
        let Some(costs) = &self.opening_costs else { return Ok(()) };
        let members = network.members(Role::Site);
        let (all, [_, noun]) = (members.range(), members.nouns());
        if costs.len() != all.len() {
            return Err(format!(
                "there are {} opening costs for {} {noun}",
                costs.len(),
                all.len()
            ));
        }
        for (vertex, &cost) in
            all.clone().zip(costs.iter()).filter(|(_, cost)| **cost != f64::INFINITY)
        {
            if let Some(fault) = fault("opening cost", cost) {
                return Err(format!("the vertex {:?} has {fault}", id(network, vertex)));
            }
        }
        let mut sites = self.sites.as_deref().into_iter().flatten();
        match sites
            .find(|site| costs[**site - all.start].is_infinite() && !self.fixed.contains(site))
        {
            Some(&site) => Err(format!(
                "the site {:?} has no opening cost; give it one, which may be 0, or take it off the sites",
                id(network, site)
            )),
            None => Ok(()),
        }
    }
}

/// What is wrong with a length, a demand or a cost.
fn fault(what: &str, value: f64) -> Option<String> {
    if value < 0.0 {
        return Some(format!("the negative {what} {value}; {what}s must be 0 or more"));
    }
    let (least, most) = (SIZES.start(), SIZES.end());
    (value != 0.0 && !SIZES.contains(&value))
        .then(|| format!("the {what} {value:e}; {what}s must be 0, or from {least:e} to {most:e}"))
}

fn id(network: &Network, vertex: usize) -> &str {
    network.id(vertex).unwrap_or_default()
}
