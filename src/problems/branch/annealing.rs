//! Simulated annealing on edge exchanges, started from the relaxation.
//!
//! A move takes in a random edge and drops the best edge of the cycle that it closes. The walk is
//! steered by a shaped cost: a vertex that the relaxation lets branch gets its fixed charge
//! reduced, and each excess edge costs a little, so that a branch vertex of high degree can still
//! be drained. Side constraints add [surcharges](super::surcharges) to it.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, RngExt, SeedableRng};

use super::construction::long_paths;
use super::costs::Penalty;
use super::kernel::{Kernel, Subproblem, Tree};
use super::rooted_tree::RootedTree;
use super::surcharges::{Prices, Surcharges};
use crate::Result;
use crate::engine::{Context, Heuristic};
use crate::graph::ExactSum;
use crate::solve::Tally;
use crate::tolerance::REAL_GAP;

/// Temperatures, relative to the typical penalty. At the first, a vertex branches now and then;
/// at the last, hardly ever.
const INITIAL_TEMPERATURE: f64 = 0.25;
const FINAL_TEMPERATURE: f64 = 0.07;
/// The temperature is lowered after these many moves.
const MOVES_PER_STAGE: usize = 128;
/// The shaped cost of an excess edge, relative to the typical penalty.
const EXCESS_SLOPE: f64 = 0.12;
/// A fixed charge is lowered by this fraction where the relaxation pays it, and raised where it
/// does not.
const GUIDE_WEIGHT: f64 = 0.6;
/// The first cooling tries each outside edge this often. Later ones are longer.
const FIRST_SWEEPS: f64 = 30.0;
/// An edge that makes both its ends branch is almost never taken, so only this fraction is looked
/// at.
const DOUBLE_BRANCH_FRACTION: f64 = 0.1;
/// The surcharges move after one stage, and one more for each so many edges.
const EDGES_PER_STAGE: usize = 512;

pub(super) struct Annealing {
    coolings: u32,
    /// As measured in the last cooling.
    work_per_move: u64,
    prices: Option<Prices>,
}

impl Default for Annealing {
    fn default() -> Self {
        Self { coolings: 0, work_per_move: u64::MAX, prices: None }
    }
}

impl<P: Subproblem> Heuristic<P> for Annealing {
    fn search(&mut self, guide: Option<&[f64]>, context: &mut Context<'_, P>) -> Result<()> {
        let kernel = context.problem().kernel();
        let mut random = Xoshiro256PlusPlus::seed_from_u64(context.next_seed());
        let scale = kernel.typical_penalty();
        let mut shaped: Vec<Penalty> = kernel.penalties.clone();
        shaped
            .iter_mut()
            .for_each(|penalty| penalty.unit_cost = penalty.unit_cost.max(EXCESS_SLOPE * scale));
        let order = match (guide, context.incumbent()) {
            (Some(guide), _) => {
                let (edges, vertices) = context.problem().read_guide(guide);
                for (penalty, indicator) in shaped.iter_mut().zip(vertices) {
                    penalty.fixed_charge *= 1.0 + GUIDE_WEIGHT * (1.0 - 2.0 * indicator);
                }
                let noisy: Vec<f64> =
                    edges.iter().map(|value| 0.1 * random.random::<f64>() - value).collect();
                let mut order: Vec<usize> = (0..edges.len()).collect();
                order.sort_by(|&a, &b| noisy[a].total_cmp(&noisy[b]));
                order
            }
            (None, Some(incumbent)) => incumbent.to_vec(),
            (None, None) => long_paths(kernel),
        };
        let start = kernel.anchored_tree(order.into_iter());
        let mut walk = Walk::new(kernel, shaped, &start, random);
        if walk.tree.outside.is_empty() {
            if kernel.allows(&start) {
                context.offer(start);
            }
            return Ok(());
        }
        if let Some(restrictions) = &kernel.restrictions {
            let prices = self.prices.take().unwrap_or_else(|| Prices::new(restrictions));
            walk.surcharges =
                Some(Surcharges { tally: Tally::new(restrictions, &start), prices, scale });
        }
        self.coolings += 1;
        let least_moves =
            FIRST_SWEEPS * f64::from(self.coolings).sqrt() * walk.tree.outside.len() as f64;
        // Most of the allowance is kept for the better guides to come.
        let moves = (least_moves as u64).max(context.allowance() / 8 / self.work_per_move);
        let best = walk.cool(moves as usize, scale, context.cutoff(), || context.should_stop());
        self.work_per_move = (walk.work / moves.max(1)).max(20);
        context.spend(walk.work + 100 * kernel.links.len() as u64);
        self.prices = walk.surcharges.map(|surcharges| surcharges.prices);
        if let Some(tree) = best.filter(|tree| kernel.allows(tree)) {
            context.offer(tree);
        }
        Ok(())
    }

    fn share(&self) -> f64 {
        0.4
    }

    fn name(&self) -> &'static str {
        "annealing"
    }
}

struct Walk<'k> {
    kernel: &'k Kernel,
    shaped: Vec<Penalty>,
    surcharges: Option<Surcharges<'k>>,
    /// The ends of each edge, and its shaped cost, packed closer than the kernel has them.
    edges: Vec<(u32, u32, f64)>,
    tree: RootedTree,
    degrees: Vec<usize>,
    /// For each vertex, the shaped cost that it saves by losing an edge.
    marginal_costs: Vec<f64>,
    /// The tree's true value. A plain running sum would lose it once a huge penalty had passed.
    value: ExactSum,
    random: Xoshiro256PlusPlus,
    work: u64,
}

impl<'k> Walk<'k> {
    fn new(
        kernel: &'k Kernel,
        shaped: Vec<Penalty>,
        start: &[usize],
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
        Self {
            kernel,
            shaped,
            surcharges: None,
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
            work: 0,
        }
    }

    /// Returns the best tree on the way that is worth less than `target`.
    fn cool(
        &mut self,
        moves: usize,
        scale: f64,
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
            let temperature = scale
                * (INITIAL_TEMPERATURE
                    + (FINAL_TEMPERATURE - INITIAL_TEMPERATURE) * stage as f64 / stages as f64);
            for _ in 0..MOVES_PER_STAGE {
                let value = self.value.value();
                if value < target && self.work >= next_copy && self.is_allowed() {
                    let tree = self.kernel.groups.anchor_edges().chain(self.tree.edges());
                    (best, target) = (Some(tree.collect()), value - REAL_GAP * value.abs());
                    next_copy = self.work + copy_work;
                }
                if best.is_some() && target < proven || should_stop() {
                    return best;
                }
                self.try_move(temperature);
            }
        }
        best
    }

    fn is_allowed(&self) -> bool {
        self.surcharges.as_ref().is_none_or(|own| own.tally.violation() == 0.0)
    }

    fn update_surcharges(&mut self) {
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

    fn try_move(&mut self, temperature: f64) {
        let place = self.random.random_range(0..self.tree.outside.len());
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
            return;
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
        if rise <= 0.0 || self.random.random::<f64>() < (-rise / temperature).exp() {
            let (end, other_end, top) = best;
            self.tree.exchange(place, end, other_end, top);
            self.count(entering, 1);
            self.count(self.tree.outside[place], -1);
        }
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
