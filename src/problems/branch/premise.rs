//! What the reductions have decided, in the network's terms, and the kernels that follow from it.
//!
//! Several rules keep one optimum of many, and the open nodes of a checkpoint hold only that one.
//! So a resumed search takes its kernels from the checkpoint, and applies no rule again.

use petgraph::unionfind::UnionFind;

use super::anchors::Groups;
use super::costs::{Link, Penalty};
use super::kernel::Kernel;
use super::reductions::Reduction;
use crate::graph::Incidence;
use crate::solve::{Decision, Premise, Quantity, required};

impl Reduction {
    /// The vertices that pay for certain, and the edges that are in the tree.
    pub(super) fn decisions(&self) -> Vec<Decision> {
        let settled = self.settled.iter();
        let settled = settled.map(|&(v, least)| Decision::AtLeast(Quantity::Excess(v), least));
        settled.chain(self.fixed.iter().map(|&edge| Quantity::Edge(edge).is(true))).collect()
    }

    /// In place of [`run`](Self::run): the kernels of a premise. None if it does not fit.
    pub(super) fn restore(&mut self, premise: &Premise) -> Option<Vec<Kernel>> {
        let unit_costs = self.settle(&premise.common)?;
        self.links.iter_mut().for_each(|link| link.cost = unit_costs[link.u] + unit_costs[link.v]);
        let stated = std::mem::replace(&mut self.penalties, vec![Penalty::FREE; unit_costs.len()]);
        for decision in premise.parts.iter().flatten() {
            if let Decision::Penalised(vertices) = decision {
                for &vertex in vertices {
                    *self.penalties.get_mut(vertex)? = stated[vertex];
                }
            }
        }
        let contracted = self.fix(&premise.common)?;
        let groups = premise.parts.iter().map(|part| self.links_of(part, &contracted));
        let kernels = self.kernels_of(groups.collect::<Option<_>>()?).into_iter();
        kernels.zip(&premise.parts).map(|(own, part)| directed(own, part, &contracted)).collect()
    }

    /// Books the fixed charges that are certain, and returns the unit cost that each vertex puts on its edges.
    fn settle(&mut self, decisions: &[Decision]) -> Option<Vec<f64>> {
        let mut unit_costs = vec![0.0; self.penalties.len()];
        for decision in decisions {
            if let Decision::AtLeast(Quantity::Excess(vertex), least) = *decision {
                let Penalty { threshold, fixed_charge, unit_cost } = *self.penalties.get(vertex)?;
                self.constant += fixed_charge - unit_cost * threshold as f64;
                self.settled.push((vertex, least));
                unit_costs[vertex] = unit_cost;
            }
        }
        Some(unit_costs)
    }

    /// Books the edges that are in the tree. One at a paying vertex is a bridge, and lowers
    /// its threshold. The others are contracted, and the sets that they join are returned.
    fn fix(&mut self, decisions: &[Decision]) -> Option<UnionFind<usize>> {
        let mut contracted = UnionFind::new(self.penalties.len());
        for quantity in required(decisions) {
            let Quantity::Edge(edge) = quantity else { continue };
            let Link { u, v, cost, .. } = *self.links.get(edge)?;
            self.constant += cost;
            self.fixed.push(edge);
            if self.penalties[u].is_free() && self.penalties[v].is_free() {
                contracted.union(u, v);
            }
            for end in [u, v] {
                let penalty = &mut self.penalties[end];
                penalty.threshold =
                    penalty.threshold.checked_sub(usize::from(!penalty.is_free()))?;
            }
        }
        Some(contracted)
    }

    fn links_of(&self, part: &[Decision], contracted: &UnionFind<usize>) -> Option<Vec<Link>> {
        let Some(Decision::Edges(edges)) = part.first() else { return None };
        let links = edges.iter().map(|&edge| {
            let link = self.links.get(edge)?;
            Some(Link { u: contracted.find(link.u), v: contracted.find(link.v), ..*link })
        });
        links.collect::<Option<Vec<_>>>().filter(|links| !links.is_empty())
    }
}

/// The kernel with the anchors and the root of its premise.
fn directed(
    mut kernel: Kernel,
    part: &[Decision],
    contracted: &UnionFind<usize>,
) -> Option<Kernel> {
    let mut anchors = vec![None; kernel.vertex_count()];
    for anchor in required(part) {
        let edge = kernel.number_of(anchor)?;
        let Link { u, v, .. } = *kernel.links.get(edge)?;
        let (paying, free) = if kernel.penalties[u].is_free() { (v, u) } else { (u, v) };
        anchors[paying] = Some(Incidence { neighbour: free, edge });
    }
    kernel.groups = Groups::new(anchors.len(), &kernel.links, |vertex| anchors[vertex]);
    for decision in part {
        if let Decision::Root(root) = *decision {
            let set = contracted.try_find(root)?;
            let vertex = kernel.originals.iter().position(|&original| original == set)?;
            kernel.originals[vertex] = root;
            kernel.given_root = Some(vertex);
        }
    }
    Some(kernel)
}
