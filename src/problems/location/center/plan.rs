//! The choice of a method, from the shape of the network.
//!
//! The cover and the tree method assume that each client goes to its nearest facility, so that there are no
//! capacities, and that any `p` places may be used together. So do the cover's reductions, which
//! keep some smallest cover and not all: the finite set of candidates inside the edges, dominated
//! columns and rows, and the split into components. The LP for plug-ins assumes only the first.

use super::super::plugged::{check_at_vertices, method_without_lp};
use super::spec::Model;
use super::{Center, CenterMethod};
use crate::graph::components;
use crate::lp::Plugins;
use crate::{Error, Network, Result};

#[derive(Clone, Copy)]
pub(crate) enum Plan {
    /// A search over radii, each decided as a set cover.
    Cover,
    /// Bisection, with a greedy pass from the leaves for each radius.
    Tree,
    /// Branch-and-cut on an LP with every site, which calls the plug-ins.
    Plugged,
}

impl Plan {
    pub(super) const ALL: [Self; 3] = [Self::Cover, Self::Tree, Self::Plugged];

    pub(super) fn new(problem: &Center<'_>, plugins: &Plugins) -> Result<Self> {
        problem.model.facilities.validate(problem.network)?;
        if plugins.needs_lp() {
            let Model { facilities, vertex_only } = &problem.model;
            check_at_vertices(!vertex_only && facilities.may_use_edges(problem.network))?;
            let refuse = |method: CenterMethod| Err(method_without_lp(method.name()));
            return problem.options.method.map_or(Ok(Self::Plugged), refuse);
        }
        match (problem.options.method, is_forest(problem.network)) {
            (Some(CenterMethod::Tree), false) => Err(Error::Invalid(
                "the tree method needs an undirected edge list with no cycle; use the cover method"
                    .into(),
            )),
            (Some(CenterMethod::Tree) | None, true) => Ok(Self::Tree),
            (Some(CenterMethod::Cover), _) | (None, false) => Ok(Self::Cover),
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Cover => CenterMethod::Cover.name(),
            Self::Tree => CenterMethod::Tree.name(),
            Self::Plugged => "site-lp",
        }
    }
}

fn is_forest(network: &Network) -> bool {
    let (vertices, edges) = (network.vertex_count(), network.edge_count());
    !network.is_complete()
        && !network.is_one_way()
        && edges < vertices
        && edges + components(vertices, network.edges().map(|e| (e.u, e.v))).len() == vertices
}
