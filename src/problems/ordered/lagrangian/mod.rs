//! The method for side constraints: a search on the tree's counts and edges, with a Lagrangian bound.
//!
//! The objective is a sum of one function of each boundary's count, and each count is linear in the
//! edges. Within a node's limits on the counts, each function is replaced by its convex envelope
//! ([`envelope`]), as in the method of Falk and Soland (1969) for separable nonconvex programs. The
//! counts, the budgets and the degree rules are then priced, which leaves a minimum spanning tree
//! ([`dual`]). Branching on a count tightens the envelopes, and branching on an edge or a vertex
//! closes the gap that the side constraints leave.

mod bounder;
mod branching;
mod dual;
mod envelope;
mod fixing;
mod node;
mod propagation;

use self::bounder::Subgradient;
use self::branching::CountOrEdge;
use self::envelope::Profile;
pub(super) use self::node::Lagrangian;
use self::node::{Node, Tables};
use super::classes::Classes;
use super::counts::CountLimits;
use super::exchange::offer_repaired;
use super::instance::Instance;
use super::plan::Algorithm;
use crate::engine::{Context, Heuristic, Limits, Toolkit};
use crate::solve::Interrupt;
use crate::{Error, Result};

impl<'a> Lagrangian<'a> {
    pub(super) fn new(instance: &'a Instance, limits: &Limits) -> Result<Self, Interrupt> {
        let missing = || Error::Internal("the Lagrangian method has no restrictions".into());
        let restrictions = instance.restrictions.as_ref().ok_or_else(missing)?;
        let (classes, profile) = (Classes::new(instance, limits)?, Profile::new(instance));
        let corners = classes.open_levels().min(classes.len() * profile.convex_kinks.len());
        Algorithm::Lagrangian.check_size(instance.edges.len() + corners, limits)?;
        let root = Node {
            counts: CountLimits::root(&classes),
            edges: restrictions.is_required.iter().map(|&own| own.then_some(true)).collect(),
            vertices: Vec::new(),
            multipliers: None,
        };
        Ok(Self { instance, root, data: Tables { classes, profile, restrictions } })
    }

    pub(super) fn toolkit(&'a self) -> Toolkit<'a, Self, Subgradient<'a>> {
        Toolkit::new(Subgradient::new(self), CountOrEdge).heuristic(GuidedRepair)
    }
}

/// Repairs the tree of the Lagrangian costs. The guide has each edge's cost, which is infinite if
/// the node excludes the edge.
struct GuidedRepair;

impl<'a> Heuristic<Lagrangian<'a>> for GuidedRepair {
    fn search(
        &mut self,
        guide: Option<&[f64]>,
        context: &mut Context<'_, Lagrangian<'a>>,
    ) -> Result<()> {
        let Some(costs) = guide else { return Ok(()) };
        let mut order: Vec<_> = (0..costs.len()).filter(|&e| costs[e] < f64::INFINITY).collect();
        order.sort_by(|&a, &b| costs[a].total_cmp(&costs[b]));
        offer_repaired(&order, context);
        Ok(())
    }

    fn share(&self) -> f64 {
        0.25
    }

    fn name(&self) -> &'static str {
        "repair"
    }
}
