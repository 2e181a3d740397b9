//! Fixing by replacement costs.
//!
//! An edge outside the tree would replace the costliest one on its cycle, and an edge of the tree
//! would be replaced by the cheapest one across its cut. Where that lifts the bound to the cutoff,
//! the edge is decided. This assumes nothing but that the cutoff is that of a true solution.

use super::super::bottleneck::Bottlenecks;
use super::super::domain::{Domain, State};
use super::relaxation::{Relaxation, find};
use crate::graph::Adjacency;
use crate::tolerance::SAFETY_MARGIN;

impl Relaxation<'_> {
    /// A change that costs this much or more lifts `bound` to the cutoff, whatever the rounding.
    pub(in super::super) fn slack(&self, bound: f64, cutoff: f64) -> f64 {
        (cutoff - bound + 2.0 * self.margin) * (1.0 + SAFETY_MARGIN)
    }

    /// For each free edge, in the contraction's order, how far the bound rises if it is taken.
    pub(in super::super) fn reduced_costs(&self) -> Vec<f64> {
        let ends = |link: usize| self.links[link].groups.map(|group| group as usize);
        let tree = self.tree.iter().map(|&link| (ends(link as usize), self.costs[link as usize]));
        let bottlenecks = Bottlenecks::new(self.contraction.size, tree);
        let losses = self.stars.losses(&self.values);
        let reduced = |link: usize| {
            let [_, _, at_u, at_v] = self.links[link].slots.map(|slot| losses[slot as usize]);
            self.costs[link] - bottlenecks.between(ends(link)) + (at_u + at_v)
        };
        (0..self.links.len()).map(reduced).collect()
    }

    /// Decides what it can, and returns how many edges and vertices. The tree must be spanning.
    pub(in super::super) fn fix(&self, domain: &mut Domain, cutoff: f64) -> usize {
        let (slack, mut count) = (self.slack(self.bound, cutoff), 0);
        let mut decide = |own: &mut State, state| {
            *own = state;
            count += 1;
        };
        for (link, reduced) in self.links.iter().zip(self.reduced_costs()) {
            if reduced >= slack {
                decide(&mut domain.edges[link.place as usize], State::Out);
            }
        }
        for (&link, replacement) in self.tree.iter().zip(self.replacements(domain)) {
            let state = &mut domain.edges[self.links[link as usize].place as usize];
            if replacement - self.costs[link as usize] >= slack && *state == State::Free {
                decide(state, State::In);
            }
        }
        for star in self.stars.all.iter().filter(|star| star.may_branch()) {
            let loss = match star.branches {
                true => star.gain - self.stars.most_passed,
                false => self.stars.least_chosen - star.gain,
            };
            if loss >= slack {
                decide(&mut domain.vertices[star.vertex], State::of(star.branches));
            }
        }
        count
    }

    /// For each link of the tree, the least cost of another that is still free and crosses its
    /// cut. By rising cost, each other link serves the links of its cycle that none has served yet,
    /// and those are then contracted (Tarjan, 1979).
    fn replacements(&self, domain: &Domain) -> Vec<f64> {
        let size = self.contraction.size;
        let ends = |&link: &u32| self.links[link as usize].groups.map(|g| g as usize).into();
        let (mut depths, mut steps) = (vec![0_u32; size], vec![(0, 0); size]);
        for (group, back) in
            Adjacency::new(size, self.tree.iter().map(ends)).breadth_first(0, |_| true)
        {
            depths[group] = depths[back.neighbour] + 1;
            steps[group] = (back.neighbour as u32, back.edge);
        }
        let mut tops: Vec<_> = (0..size as u32).collect();
        let mut replacements = vec![f64::INFINITY; self.tree.len()];
        for link in self.order.iter().map(|own| own.1 as usize) {
            let own = &self.links[link];
            if self.is_in_tree[link] || domain.edges[own.place as usize] == State::Out {
                continue;
            }
            let [mut a, mut b] = own.groups.map(|group| find(&mut tops, group));
            while a != b {
                if depths[a as usize] < depths[b as usize] {
                    std::mem::swap(&mut a, &mut b);
                }
                let (parent, rank) = steps[a as usize];
                replacements[rank] = self.costs[link];
                tops[a as usize] = parent;
                a = find(&mut tops, a);
            }
        }
        replacements
    }
}
