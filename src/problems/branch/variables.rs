//! A program in the variables of the caller's plug-ins, which are the network's edges.

use std::sync::Arc;

use super::kernel::Tree;
use super::program::{Program, Surroundings};
use crate::lp::Projection;

impl Program {
    /// Each edge of the network as the sum of its arcs, or as a constant.
    pub(super) fn projection(&self) -> Option<Arc<Projection>> {
        let Surroundings { edge_count, fixed, projection } = self.surroundings.as_ref()?;
        let build = || {
            let links = &self.kernel.links;
            let arcs = links.iter().enumerate().flat_map(|(edge, link)| {
                self.formulation().arcs_of(edge).map(|column| (link.original, column))
            });
            let anchors = self.kernel.groups.anchor_edges().map(|edge| links[edge].original);
            Arc::new(Projection::new(*edge_count, arcs, anchors.chain(fixed.iter().copied())))
        };
        Some(projection.get_or_init(build).clone())
    }

    pub(super) fn edge_variables(&self, tree: &Tree) -> Option<Vec<f64>> {
        let Surroundings { edge_count, fixed, .. } = self.surroundings.as_ref()?;
        let mut values = vec![0.0; *edge_count];
        let own = tree.iter().map(|&edge| self.kernel.links[edge].original);
        own.chain(fixed.iter().copied()).for_each(|index| values[index] = 1.0);
        Some(values)
    }

    /// The inverse of [`edge_variables`](Self::edge_variables).
    pub(super) fn tree_with(&self, values: &[f64]) -> Option<Tree> {
        let links = &self.kernel.links;
        let tree = (0..links.len()).filter(|&edge| values[links[edge].original] > 0.5).collect();
        let own = self.edge_variables(&tree)?;
        own.iter().zip(values).all(|(&own, &value)| (own > 0.5) == (value > 0.5)).then_some(tree)
    }
}
