//! What ties a kernel to the work of earlier runs: their best tree, and their open nodes.

use super::BranchTree;
use super::kernel::{Kernel, Subproblem, Tree};
use crate::solve::version1::PartNumbering;
use crate::solve::{Decision, Quantity, SolutionTranslation, digest, required};

/// The indices of the best tree's edges so far, in rising order.
pub(super) struct WarmStart(Option<Vec<usize>>);

impl WarmStart {
    pub(super) fn new(best: Option<&BranchTree>) -> Self {
        Self(best.map(|tree| tree.edge_indices.clone()))
    }

    /// The better of `other` and what the kernel has of the known tree, made whole by `other`.
    /// None if neither is there and meets the side constraints.
    pub(super) fn or_better(&self, kernel: &Kernel, other: Option<Tree>) -> Option<Tree> {
        let Some(known) = &self.0 else { return other };
        let is_known = |edge: &usize| known.binary_search(&kernel.links[*edge].original).is_ok();
        let edges = 0..kernel.links.len();
        let rest = other.iter().flatten().copied().chain(edges.clone());
        let own = kernel.greedy_tree(edges.filter(is_known).chain(rest));
        let value = |tree: &Tree| kernel.evaluate(tree).unwrap_or(f64::INFINITY);
        if value(&own) < other.as_ref().map_or(f64::INFINITY, value) { Some(own) } else { other }
    }
}

impl Kernel {
    /// Its edges, the vertices that may pay, the root and the anchors, from which
    /// [`Reduction::restore`](super::reductions::Reduction::restore) builds it again.
    pub(super) fn premise(&self) -> Vec<Decision> {
        let mut decisions = vec![
            Decision::Edges(self.links.iter().map(|link| link.original).collect()),
            Decision::Penalised(self.paying().map(|(vertex, _)| self.originals[vertex]).collect()),
            Decision::Root(self.originals[self.root()]),
        ];
        decisions.extend(self.groups.anchor_edges().map(|edge| self.edge(edge).is(true)));
        decisions
    }

    /// The statement that the tree has one of the kernel's edges.
    pub(super) fn edge(&self, edge: usize) -> Quantity {
        Quantity::Edge(self.links[edge].original)
    }

    /// How far the degree of a paying vertex is above its threshold. Both count the bridges at it, or
    /// neither does, so this is the same in the kernel and in the network.
    pub(super) fn excess(&self, vertex: usize) -> Quantity {
        Quantity::Excess(self.originals[vertex])
    }

    /// The inverse of [`edge`](Self::edge) and [`excess`](Self::excess).
    pub(super) fn number_of(&self, quantity: Quantity) -> Option<usize> {
        let numbers = self.numbers.get_or_init(|| {
            let edges = (0..self.links.len()).map(|edge| (self.edge(edge), edge));
            edges.chain(self.paying().map(|(vertex, _)| (self.excess(vertex), vertex))).collect()
        });
        numbers.get(&quantity).copied()
    }

    pub(super) fn describe_tree(&self, tree: &Tree) -> Vec<Decision> {
        tree.iter().map(|&edge| self.edge(edge).is(true)).collect()
    }

    pub(super) fn read_tree(&self, decisions: &[Decision]) -> Option<Tree> {
        required(decisions).map(|edge| self.number_of(edge)).collect()
    }
}

impl<P: Subproblem> SolutionTranslation for P {
    fn describe_solution(&self, tree: &Tree) -> Vec<Decision> {
        self.kernel().describe_tree(tree)
    }

    fn read_solution(&self, decisions: &[Decision]) -> Option<Tree> {
        self.kernel().read_tree(decisions)
    }
}

/// The digest by which a checkpoint of version 1 knew a kernel, and the kernel's numbering.
pub(super) fn kernel_numbering(kernel: &Kernel) -> (u64, PartNumbering) {
    let penalties = kernel
        .paying()
        .map(|(vertex, own)| (vertex, own.threshold, own.fixed_charge, own.unit_cost));
    let links = kernel.links.iter().map(|link| (link.u, link.v, link.cost, link.original));
    let numbering = PartNumbering {
        vertices: kernel.originals.clone(),
        edges: kernel.links.iter().map(|link| link.original).collect(),
        ..PartNumbering::default()
    };
    (digest([digest(penalties), digest(links)]), numbering)
}
