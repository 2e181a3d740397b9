//! What the two problems have in common, as the caller states it.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::ops::RangeInclusive;

use super::spec::Facilities;
use crate::solve::digest;
use crate::solve::side_data::{VertexSet, VertexValues};
use crate::{Error, Network, Result};

/// Within this range, no product or quotient of lengths and demands overflows or vanishes.
const SIZES: RangeInclusive<f64> = 1e-75..=1e75;

#[derive(Clone, Debug)]
pub(super) struct Statement<'a> {
    pub(super) network: &'a Network,
    pub(super) p: usize,
    pub(super) demands: Option<Vec<f64>>,
    pub(super) fixed: Vec<usize>,
    pub(super) sites: Option<Vec<usize>>,
}

/// Gives a problem with a `statement` field the methods that fill it.
macro_rules! statement_methods {
    () => {
        /// Gives each vertex a demand of 0 or more, by which its distance is multiplied. The
        /// default is 1. A vertex without demand need not be served.
        pub fn demands(mut self, demands: impl IntoIterator<Item = f64>) -> Self {
            self.statement.demands = Some(demands.into_iter().collect());
            self
        }

        /// Puts facilities at these vertices, whether they are sites or not. They count towards `p`.
        pub fn fixed(mut self, vertices: impl IntoIterator<Item = usize>) -> Self {
            self.statement.fixed = vertices.into_iter().collect();
            self
        }

        /// Allows new facilities at these vertices only.
        pub fn sites(mut self, vertices: impl IntoIterator<Item = usize>) -> Self {
            self.statement.sites = Some(vertices.into_iter().collect());
            self
        }
    };
}

pub(super) use statement_methods;

/// How a checkpoint names the method that the caller has picked.
pub(super) fn method_in_words(method: Option<impl Display>) -> String {
    method.map_or("the default method".into(), |method| format!("the method {method}"))
}

impl<'a> Statement<'a> {
    pub(super) fn new(network: &'a Network, p: usize) -> Self {
        Self { network, p, demands: None, fixed: Vec::new(), sites: None }
    }

    pub(super) fn of(network: &'a Network, model: &Facilities) -> Self {
        let (demands, sites) = (model.demands.as_deref(), model.sites.as_deref());
        let (demands, sites) = (demands.map(Vec::from), sites.map(Vec::from));
        Self {
            network,
            p: model.p.unwrap_or_default(),
            demands,
            fixed: model.fixed.to_vec(),
            sites,
        }
    }

    pub(super) fn into_model(self) -> Facilities {
        Facilities {
            p: Some(self.p),
            demands: self.demands.map(VertexValues::ByNumber),
            fixed: VertexSet::ByNumber(self.fixed),
            sites: self.sites.map(VertexSet::ByNumber),
        }
    }

    pub(super) fn validate(&self) -> Result<()> {
        self.check_facilities().and_then(|()| self.check_numbers()).map_err(Error::Invalid)
    }

    /// A digest of all but the network, the same for any order of the fixed vertices and the sites.
    pub(super) fn digest(&self) -> u64 {
        let set = |vertices: &Vec<usize>| digest(vertices.iter().collect::<BTreeSet<_>>());
        let demands = self.demands.as_ref().map(|all| digest(all.iter().map(|own| own + 0.0)));
        digest([(self.p, demands, set(&self.fixed), self.sites.as_ref().map(set))])
    }

    fn id(&self, vertex: usize) -> &str {
        self.network.id(vertex).unwrap_or_default()
    }

    fn check_facilities(&self) -> Result<(), String> {
        let (p, vertices) = (self.p, self.network.vertex_count());
        if p == 0 {
            return Err("p is 0; there must be at least one facility".into());
        }
        let mut named = self.fixed.iter().chain(self.sites.iter().flatten());
        if let Some(vertex) = named.find(|&&vertex| vertex >= vertices) {
            let last = vertices - 1;
            return Err(format!("there is no vertex {vertex}; the network's are 0 to {last}"));
        }
        let mut fixed = self.fixed.clone();
        fixed.sort_unstable();
        if let Some(pair) = fixed.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(format!("the vertex {:?} is fixed twice; give it once", self.id(pair[0])));
        }
        if fixed.len() > p {
            return Err(format!(
                "{} facilities are fixed, but p is {p}; p counts the fixed facilities too",
                fixed.len()
            ));
        }
        Ok(())
    }

    fn check_numbers(&self) -> Result<(), String> {
        let fault = |what: &str, value: f64| {
            if value < 0.0 {
                Some(format!("the negative {what} {value}; {what}s must be 0 or more"))
            } else {
                let (least, most) = (SIZES.start(), SIZES.end());
                (value != 0.0 && !SIZES.contains(&value)).then(|| {
                    format!(
                        "the {what} {value:e}; {what}s must be 0, or from {least:e} to {most:e}"
                    )
                })
            }
        };
        // The distances of a point set are never negative, and may be too many to look at.
        let looked_at = if self.network.metric().is_some() {
            2 * self.network.vertex_count()
        } else {
            usize::MAX
        };
        for edge in self.network.edges().take(looked_at) {
            if let Some(fault) = fault("length", edge.weight) {
                let (u, v) = (self.id(edge.u), self.id(edge.v));
                return Err(format!("the edge {u:?}-{v:?} has {fault}"));
            }
        }
        let (Some(demands), vertices) = (&self.demands, self.network.vertex_count()) else {
            return Ok(());
        };
        if demands.len() != vertices {
            return Err(format!("there are {} demands for {vertices} vertices", demands.len()));
        }
        demands.iter().enumerate().try_for_each(|(vertex, &demand)| match fault("demand", demand) {
            Some(fault) => Err(format!("the vertex {:?} has {fault}", self.id(vertex))),
            None => Ok(()),
        })
    }
}
