//! The choice of the method.
//!
//! Whatever the plan, the minimum spanning tree with the required and without the forbidden edges
//! comes first. It is a bound, and the answer if it meets the other constraints.

use super::options::Method;
use super::spec::{Model, Options};
use crate::graph::Links;
use crate::lp::Plugins;
use crate::message::option_as;
use crate::solve::Rules;
use crate::{Error, Network, Result};

/// What a report gives as its method if the minimum spanning tree was the answer,
pub(super) const MINIMUM_TREE: &str = "minimum-tree";
/// ... and if that tree was excluded, and the answer differs from it by one edge.
pub(super) const EXCHANGE: &str = "exchange";

/// Larger weights could overflow when they are priced and added up.
const MAX_WEIGHT: f64 = 1e100;

pub(crate) struct Plan {
    pub(super) rules: Rules,
    pub(super) method: Method,
    /// Whether the only row is the one that excludes a minimum spanning tree. Some second best
    /// tree then differs from that one by a single exchange (Gabow, 1977).
    pub(super) is_exchange: bool,
}

impl Plan {
    pub(super) fn new(
        network: &Network,
        model: &Model,
        options: &Options,
        plugins: &Plugins,
    ) -> Result<Self> {
        check_weights(network)?;
        let rules = model.constraints.rules(network)?;
        let has_lp_options = options.branching.is_some() || options.cuts.is_some();
        let method = match options.method {
            Method::Lagrangian if has_lp_options || plugins.needs_lp() => {
                return Err(Error::option(format!(
                    "{} has no LP for cuts, a branching rule or plug-ins to work on; choose {}",
                    option_as("method", Method::Lagrangian),
                    option_as("method", Method::BranchAndCut)
                )));
            }
            Method::Auto if plugins.needs_lp() => Method::BranchAndCut,
            method => method,
        };
        let has_degree_rules =
            !rules.degree_limits.is_empty() || rules.max_branch_vertices.is_some();
        let is_exchange = rules.excluded.is_some() && rules.rows.len() == 1 && !has_degree_rules;
        Ok(Self { rules, method, is_exchange })
    }
}

fn check_weights(network: &Network) -> Result<()> {
    // The coordinates of a point set have a limit of their own.
    let is_stored = !matches!(network.links, Links::Points(..));
    match network.edges().take_while(|_| is_stored).find(|edge| edge.weight.abs() > MAX_WEIGHT) {
        Some(edge) => Err(Error::Invalid(format!(
            "the edge {} has the weight {:e}; at most {MAX_WEIGHT:e} fits",
            network.pair_name(edge.u, edge.v),
            edge.weight
        ))),
        None => Ok(()),
    }
}
