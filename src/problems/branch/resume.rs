//! What ties a kernel to the work of earlier runs: their best tree, and their open nodes.

use std::collections::HashSet;

use super::BranchTree;
use super::kernel::{Kernel, Tree};
use crate::Edge;
use crate::solve::{Session, digest};

/// For each of the network's edges, whether the best tree so far joins its ends.
pub(super) struct KnownTree(Option<Vec<bool>>);

impl KnownTree {
    pub(super) fn new(session: &Session<'_, BranchTree>, edges: &[Edge]) -> Self {
        let ends = |edge: &Edge| (edge.u.min(edge.v), edge.u.max(edge.v));
        Self(session.best().map(|(tree, _)| {
            let known: HashSet<_> = tree.edges.iter().map(ends).collect();
            edges.iter().map(|edge| known.contains(&ends(edge))).collect()
        }))
    }

    /// The better of `other` and what the kernel has of the known tree, made whole by `other`.
    pub(super) fn or_better(&self, kernel: &Kernel, other: Tree) -> Tree {
        let Some(is_known) = &self.0 else { return other };
        let own = (0..kernel.links.len()).filter(|&edge| is_known[kernel.links[edge].original]);
        let own = kernel.greedy_tree(own.chain(other.iter().copied()));
        if kernel.evaluate(&own).ok() < kernel.evaluate(&other).ok() { own } else { other }
    }
}

/// Nodes and trees name a kernel's vertices and edges by number, so they fit only this very one.
pub(super) fn kernel_digest(kernel: &Kernel) -> u64 {
    let penalties = kernel
        .paying()
        .map(|(vertex, own)| (vertex, own.threshold, own.fixed_charge, own.unit_cost));
    let links = kernel.links.iter().map(|link| (link.u, link.v, link.cost, link.original));
    digest([digest(penalties), digest(links)])
}
