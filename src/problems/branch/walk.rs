//! A Metropolis walk over the spanning trees of a kernel, by edge exchanges.
//!
//! A move takes in an edge and drops the best edge of the cycle that it closes. The walk is steered
//! by a shaped cost: a vertex that the relaxation lets branch gets its fixed charge reduced, and
//! each excess edge costs a little, so that a branch vertex of high degree can still be drained.
//! Side constraints add [surcharges](super::surcharges) to it.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, RngExt};

use super::costs::Penalty;
use super::kernel::{Kernel, Tree};
use super::rooted_tree::{Exchange, RootedTree};
use super::surcharges::{Prices, Surcharges};
use crate::graph::ExactSum;
use crate::solve::Tally;
use crate::tolerance::REAL_GAP;

/// The temperature is lowered after these many moves.
const MOVES_PER_STAGE: usize = 128;
/// The shaped cost of an excess edge, relative to the typical penalty.
const EXCESS_SLOPE: f64 = 0.12;
/// An edge that makes both its ends branch is almost never taken, so only this fraction is looked
/// at.
const DOUBLE_BRANCH_FRACTION: f64 = 0.1;
/// The surcharges move after one stage, and one more for each so many edges.
const EDGES_PER_STAGE: usize = 512;

/// The kernel's penalties as the walk sees them, given how far the relaxation lets each vertex
/// branch. A fixed charge is lowered by the fraction `weight` where the relaxation pays it, and
/// raised where it does not.
pub(super) fn shaped_penalties(kernel: &Kernel, indicators: &[f64], weight: f64) -> Vec<Penalty> {
    let slope = EXCESS_SLOPE * kernel.typical_penalty();
    let mut shaped = kernel.penalties.clone();
    shaped.iter_mut().for_each(|penalty| penalty.unit_cost = penalty.unit_cost.max(slope));
    for (penalty, indicator) in shaped.iter_mut().zip(indicators) {
        penalty.fixed_charge *= 1.0 + weight * (1.0 - 2.0 * indicator);
    }
    shaped
}

/// A tree with every anchor that takes the edges by their falling values in the relaxation, with
/// a little noise.
pub(super) fn favourite_tree(
    kernel: &Kernel,
    values: &[f64],
    random: &mut Xoshiro256PlusPlus,
) -> Tree {
    let noisy: Vec<f64> = values.iter().map(|value| 0.1 * random.random::<f64>() - value).collect();
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by(|&a, &b| noisy[a].total_cmp(&noisy[b]));
    kernel.anchored_tree(order.into_iter())
}

pub(super) struct Walk<'k> {
    kernel: &'k Kernel,
    shaped: Vec<Penalty>,
    /// The typical penalty, to which temperatures are relative.
    pub(super) scale: f64,
    surcharges: Option<Surcharges<'k>>,
    /// The ends of each edge, and its shaped cost, packed closer than the kernel has them.
    edges: Vec<(u32, u32, f64)>,
    pub(super) tree: RootedTree,
    degrees: Vec<usize>,
    /// For each vertex, the shaped cost that it saves by losing an edge.
    marginal_costs: Vec<f64>,
    /// The tree's true value. A plain running sum would lose it once a huge penalty had passed.
    pub(super) value: ExactSum,
    pub(super) random: Xoshiro256PlusPlus,
    pub(super) work: u64,
}

impl<'k> Walk<'k> {
    /// `start` has every anchor. The `prices` of the side constraints are those of an earlier walk.
    pub(super) fn new(
        kernel: &'k Kernel,
        shaped: Vec<Penalty>,
        start: &[usize],
        prices: Option<Prices>,
        random: Xoshiro256PlusPlus,
    ) -> Self {
        let degrees = kernel.degrees(start);
        let marginal_costs = shaped
            .iter()
            .zip(&degrees)
            .map(|(&penalty, &degree)| marginal_cost(penalty, degree))
            .collect();
        let mut value = ExactSum::default();
        kernel.terms(start, &degrees).for_each(|term| value.add(term));
        let scale = kernel.typical_penalty();
        let surcharges = kernel.restrictions.as_ref().map(|restrictions| Surcharges {
            tally: Tally::new(restrictions, start),
            prices: prices.unwrap_or_else(|| Prices::new(restrictions)),
            scale,
        });
        Self {
            kernel,
            shaped,
            scale,
            surcharges,
            edges: kernel
                .links
                .iter()
                .map(|link| (link.u as u32, link.v as u32, link.cost))
                .collect(),
            tree: RootedTree::new(kernel, start),
            degrees,
            marginal_costs,
            value,
            random,
            work: 100 * kernel.links.len() as u64,
        }
    }

    /// Walks while the temperature falls from `hot` to `cold`. Returns the best tree on the way that is worth less than `target`.
    pub(super) fn cool(
        &mut self,
        moves: usize,
        [hot, cold]: [f64; 2],
        mut target: f64,
        should_stop: impl Fn() -> bool,
    ) -> Option<Tree> {
        let (stages, mut best) = (moves.div_ceil(MOVES_PER_STAGE), None);
        // Copying the tree after each gain would take quadratic time in a large kernel.
        let proven =
            self.kernel.trivial_bound + self.kernel.granularity.map_or(0.0, |step| 0.99 * step);
        let (copy_work, mut next_copy) = (self.degrees.len() as u64, 0);
        for stage in 0..stages {
            if stage % (1 + self.edges.len() / EDGES_PER_STAGE) == 0 {
                self.update_surcharges();
            }
            let temperature = self.scale * (hot + (cold - hot) * stage as f64 / stages as f64);
            for _ in 0..MOVES_PER_STAGE {
                let value = self.value.value();
                if value < target && self.work >= next_copy && self.is_allowed() {
                    (best, target) = (Some(self.edges()), value - REAL_GAP * value.abs());
                    next_copy = self.work + copy_work;
                }
                if best.is_some() && target < proven || should_stop() {
                    return best;
                }
                let place = self.random.random_range(0..self.tree.outside.len());
                self.try_move(place, temperature);
            }
        }
        best
    }

    pub(super) fn is_allowed(&self) -> bool {
        self.surcharges.as_ref().is_none_or(|own| own.tally.violation() == 0.0)
    }

    pub(super) fn update_surcharges(&mut self) {
        let Some(surcharges) = &mut self.surcharges else { return };
        surcharges.adapt();
        for (edge, link) in self.kernel.links.iter().enumerate() {
            self.edges[edge].2 = link.cost + surcharges.on_edge(edge);
        }
        for vertex in 0..self.degrees.len() {
            self.marginal_costs[vertex] = self.marginal_cost(vertex, self.degrees[vertex]);
        }
        self.work += 5 * self.edges.len() as u64;
    }

    /// The shaped cost of the last edge of a vertex with this degree.
    #[inline]
    fn marginal_cost(&self, vertex: usize, degree: usize) -> f64 {
        let own = marginal_cost(self.shaped[vertex], degree);
        self.surcharges.as_ref().map_or(own, |all| own + all.on_vertex(vertex, degree))
    }

    pub(super) fn edges(&self) -> Tree {
        self.kernel.groups.anchor_edges().chain(self.tree.edges()).collect()
    }

    /// The shaped cost of the tree.
    pub(super) fn shaped_value(&self) -> f64 {
        let vertices = self.shaped.iter().zip(&self.degrees).map(|(own, &degree)| own.at(degree));
        let edges = self.tree.edges().into_iter().map(|edge| self.kernel.links[edge].cost);
        vertices.chain(edges).sum()
    }

    pub(super) fn into_prices(self) -> Option<Prices> {
        self.surcharges.map(|surcharges| surcharges.prices)
    }

    /// Makes an edge look dearer by `amount`, or cheaper if that is negative.
    pub(super) fn surcharge(&mut self, edge: usize, amount: f64) {
        self.edges[edge].2 += amount;
    }

    /// Tries to take in the edge at `place` among the outside ones. If it does, it returns the
    /// exchange that undoes the move.
    pub(super) fn try_move(&mut self, place: usize, temperature: f64) -> Option<Exchange> {
        let entering = self.tree.outside[place];
        let (u, v) = (self.edges[entering].0 as usize, self.edges[entering].1 as usize);
        // For the scan, the two ends are valued as if they had the new edge already.
        let saved = [self.marginal_costs[u], self.marginal_costs[v]];
        for end in [u, v] {
            self.marginal_costs[end] = self.marginal_cost(end, self.degrees[end] + 1);
        }
        let entering_cost =
            self.edges[entering].2 + self.marginal_costs[u] + self.marginal_costs[v];
        let would_branch = |end: usize| self.degrees[end] == self.shaped[end].threshold;
        if would_branch(u)
            && would_branch(v)
            && self.random.random::<f64>() > DOUBLE_BRANCH_FRACTION
        {
            [self.marginal_costs[u], self.marginal_costs[v]] = saved;
            self.work += 15;
            return None;
        }
        let [first, second] = [u, v].map(|end| self.kernel.groups.of_vertex[end]);
        let common_ancestor = self.tree.common_ancestor(first, second);
        let (mut best_saving, mut best, mut noise) =
            (f64::NEG_INFINITY, (first, second, first), self.random.next_u64() | 1);
        let jitter = temperature * 1e-3 / u32::MAX as f64;
        for (end, other_end) in [(first, second), (second, first)] {
            let mut vertex = end;
            while vertex != common_ancestor {
                let (parent, edge) = self.tree.above(vertex);
                // A little noise picks evenly among the edges that tie.
                noise = noise.wrapping_mul(0xd134_2543_de82_ef95);
                let (a, b, cost) = self.edges[edge];
                let saving = cost
                    + self.marginal_costs[a as usize]
                    + self.marginal_costs[b as usize]
                    + jitter * f64::from((noise >> 32) as u32);
                if saving > best_saving {
                    (best_saving, best) = (saving, (end, other_end, vertex));
                }
                vertex = parent;
                self.work += 8;
            }
        }
        self.work += 40;
        [self.marginal_costs[u], self.marginal_costs[v]] = saved;
        let rise = entering_cost - best_saving;
        let is_taken = rise <= 0.0 || self.random.random::<f64>() < (-rise / temperature).exp();
        let (end, other_end, top) = best;
        is_taken.then(|| self.exchange(Exchange { place, end, other_end, top }))
    }

    /// Returns the inverse exchange.
    pub(super) fn exchange(&mut self, exchange: Exchange) -> Exchange {
        self.count(self.tree.outside[exchange.place], 1);
        let inverse = self.tree.exchange(exchange);
        self.count(self.tree.outside[exchange.place], -1);
        inverse
    }

    /// Books an edge in or out.
    fn count(&mut self, edge: usize, change: isize) {
        let link = &self.kernel.links[edge];
        self.value.add(change as f64 * link.cost);
        if let Some(surcharges) = &mut self.surcharges {
            surcharges.tally.count(edge, change);
        }
        for end in [link.u, link.v] {
            let (penalty, before) = (self.kernel.penalties[end], self.degrees[end]);
            let after = before.wrapping_add_signed(change);
            if after.max(before) > penalty.threshold {
                self.value.add(penalty.at(after));
                self.value.add(-penalty.at(before));
            }
            self.degrees[end] = after;
            self.marginal_costs[end] = self.marginal_cost(end, after);
        }
    }
}

/// What a vertex of this degree pays for its last edge.
fn marginal_cost(penalty: Penalty, degree: usize) -> f64 {
    penalty.at(degree) - penalty.at(degree - 1)
}
