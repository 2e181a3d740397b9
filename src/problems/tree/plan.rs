//! The choice of the method.
//!
//! Whatever the plan, the minimum spanning tree with the required and without the forbidden edges
//! comes first. It is a bound, and the answer if it meets the other constraints.
//!
//! The only reductions are those by bounds. They keep every tree that is lighter than the
//! incumbent, and an incumbent has passed the caller's lazy rows, so no constraint or plug-in turns
//! one off.

use super::kernel::Kernel;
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
/// The same if the network was too large for an exact search.
pub(super) const HEURISTICS: &str = "heuristics";

/// Larger weights could overflow when they are priced and added up.
const MAX_WEIGHT: f64 = 1e100;

/// Branch-and-cut that is asked for, by name or by a plug-in, gets a network of up to these many
/// edges as it is, so that its cuts and rules have the whole problem to work on.
const MAX_UNREDUCED_EDGES: usize = 2000;

pub(crate) struct Plan {
    pub(super) rules: Rules,
    pub(super) method: Method,
    /// Whether the only row is the one that excludes a minimum spanning tree. Some second best
    /// tree then differs from that one by a single exchange (Gabow, 1977).
    pub(super) is_exchange: bool,
    pub(super) skips_root: bool,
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
        let skips_root =
            method == Method::BranchAndCut && network.edge_count() <= MAX_UNREDUCED_EDGES;
        Ok(Self { rules, method, is_exchange, skips_root })
    }
}

/// The nodes of the Lagrangian search that `Auto` tries first, given the kernel's `free` edges. It
/// is worth about one LP root under degree rules alone, where blossoms and degree-subset cuts soon
/// close the gap. With rows the LP has no such cuts, and its nodes cost far more.
pub(super) fn trial_nodes(kernel: &Kernel, free: usize) -> u64 {
    let edges_times_nodes = if kernel.rows.is_empty() { 15_000 } else { 1_000_000 };
    edges_times_nodes / (free as u64 + 50)
}

/// What `Auto` goes on with after the trial. For rows alone, the LP has the Lagrangian bound.
pub(super) fn last_method(kernel: &Kernel, options: &Options) -> Method {
    let has_lp_options = options.branching.is_some() || options.cuts.is_some();
    if kernel.limits_degrees() || has_lp_options {
        Method::BranchAndCut
    } else {
        Method::Lagrangian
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
