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

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::super::formulation::Formulation;
    use super::super::options::Reduce;
    use super::super::program::Program;
    use super::*;
    use crate::Settings;
    use crate::engine::Limits;
    use crate::graph::testing::{connected, seeded};
    use crate::graph::{Adjacency, tree_degrees};
    use crate::lp::LpNode;

    const THRESHOLD: usize = 2;

    /// A graph with many bridges and blocks, under one of the three objectives with vertex costs.
    fn stated(seed: u64) -> Reduction {
        let random = &mut seeded(seed);
        let (size, extra) = (random.random_range(8..60), random.random_range(3..40));
        let link = |(original, (u, v))| Link::new(original, u, v);
        let links = connected(random, size, extra).into_iter().enumerate().map(link).collect();
        let (fixed, unit) = [(1.0, 0.0), (2.0, 1.0), (0.0, 1.0)][seed as usize % 3];
        let penalty = |_| {
            let cost = f64::from(random.random_range(0..6));
            Penalty { threshold: THRESHOLD, fixed_charge: fixed * cost, unit_cost: unit * cost }
        };
        Reduction::new(0.0, (0..size).map(penalty).collect(), links, None)
    }

    /// By all rules, or with one of them left out.
    fn reduced(seed: u64) -> (Reduction, Vec<Kernel>) {
        let mut rules = Reduce::ALL.to_vec();
        rules.retain(|rule| Reduce::ALL.get(1 + seed as usize % 8) != Some(rule));
        let mut reduction = stated(seed);
        let kernels = reduction.run(&rules, &Limits::start(&Settings::default())).unwrap().unwrap();
        (reduction, kernels)
    }

    fn content(kernel: &Kernel) -> String {
        let Kernel { penalties, links, groups, trivial_bound, .. } = kernel;
        format!("{:?}", (penalties, links, &groups.anchors, kernel.root(), trivial_bound))
    }

    #[test]
    fn a_premise_gives_back_the_very_kernels_of_the_reductions() {
        let mut sums = 0;
        for seed in 0..600 {
            let (reduction, kernels) = reduced(seed);
            let contents: Vec<_> = kernels.iter().map(content).collect();
            let programs: Vec<_> = kernels.into_iter().map(Program::new).collect();
            let (premise, mut restored) =
                (Premise::new(reduction.decisions(), &programs), stated(seed));
            let kernels = restored.restore(&premise).unwrap();
            assert_eq!(kernels.iter().map(content).collect::<Vec<_>>(), contents, "seed {seed}");
            assert_eq!(kernels.iter().map(Kernel::premise).collect::<Vec<_>>(), premise.parts);
            assert_eq!(
                (restored.constant, restored.decisions()),
                (reduction.constant, premise.common)
            );
            sums += usize::from(kernels.len() > 1);
        }
        assert!(sums > 10, "only {sums} had several kernels");
    }

    #[test]
    fn the_decisions_of_a_tree_s_point_are_true_of_that_tree_in_the_network() {
        for seed in 0..200 {
            let (network, (reduction, kernels)) = (stated(seed), reduced(seed));
            let trees: Vec<_> =
                kernels.iter().map(|own| own.with_anchors(&own.cheapest_tree)).collect();
            let mut chosen = reduction.fixed.clone();
            for (kernel, tree) in kernels.iter().zip(&trees) {
                chosen.extend(tree.iter().map(|&edge| kernel.links[edge].original));
            }
            let ends = || chosen.iter().map(|&edge| (network.links[edge].u, network.links[edge].v));
            let degrees = tree_degrees(network.penalties.len(), ends()).unwrap();
            let graph = Adjacency::new(degrees.len(), ends());
            for (kernel, tree) in kernels.iter().zip(&trees) {
                let descent = graph.breadth_first(kernel.originals[kernel.root()], |_| true);
                let value = |quantity| match quantity {
                    Quantity::Excess(vertex) => degrees[vertex] as i64 - THRESHOLD as i64,
                    Quantity::Arc { edge, is_forward } => {
                        let head =
                            if is_forward { network.links[edge].v } else { network.links[edge].u };
                        descent.iter().any(|(to, by)| (*to, chosen[by.edge]) == (head, edge)).into()
                    }
                    other => panic!("{other:?}"),
                };
                let formulation = Formulation::new(kernel);
                let point = (0..).zip(formulation.encode(kernel, tree));
                let node =
                    LpNode::from(point.map(|(column, x)| (column, x, x)).collect::<Vec<_>>());
                let decisions = formulation.columns(kernel).describe(&node);
                assert!(decisions.len() >= formulation.model.column_count());
                for decision in decisions {
                    let holds = match decision {
                        Decision::AtLeast(quantity, least) => value(quantity) >= least,
                        Decision::AtMost(quantity, most) => value(quantity) <= most,
                        _ => false,
                    };
                    assert!(holds, "seed {seed}: {decision:?}");
                }
            }
        }
    }
}
