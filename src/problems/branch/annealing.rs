//! Simulated annealing on edge exchanges, started from the relaxation.
//!
//! A move takes in a random edge and drops the best edge of the cycle that it closes. The walk is
//! steered by a shaped cost: a vertex that the relaxation lets branch gets its fee reduced, and
//! each excess edge costs a little, so that a branch vertex of high degree can still be drained.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, RngExt, SeedableRng};

use super::kernel::{Kernel, Penalty, Posed, Tree};
use super::rooted_tree::RootedTree;
use crate::engine::{Context, Heuristic};
use crate::{Result, tune};

/// The temperature is lowered, and the limits checked, after these many moves.
const MOVES_PER_STAGE: usize = 128;

#[derive(Default)]
pub(super) struct Annealing {
    calls: usize,
}

impl<P: Posed> Heuristic<P> for Annealing {
    fn search(&mut self, guide: Option<&[f64]>, context: &mut Context<'_, P>) -> Result<()> {
        let kernel = context.problem().kernel();
        let mut random = Xoshiro256PlusPlus::seed_from_u64(context.next_seed());
        let scale = kernel.typical_penalty();
        self.calls += 1;
        let slope = tune("SL", 0.12) * scale;
        let mut shaped: Vec<Penalty> = kernel.penalties.clone();
        shaped.iter_mut().for_each(|penalty| penalty.rate = penalty.rate.max(slope));
        let (start, sweeps, hot) = match (guide, context.incumbent()) {
            (Some(guide), _) => {
                let (edges, vertices) = context.problem().read_guide(guide);
                let pull = tune("PULL", 0.6);
                shaped
                    .iter_mut()
                    .zip(vertices)
                    .for_each(|(penalty, share)| penalty.fee *= 1.0 + pull * (1.0 - 2.0 * share));
                let noisy: Vec<f64> =
                    edges.iter().map(|value| 0.1 * random.random::<f64>() - value).collect();
                (
                    kernel.lightest_tree(|edge| noisy[edge]),
                    tune("GS", 30.0) * (self.calls as f64).powf(tune("GG", 0.5)),
                    tune("GT", 0.2),
                )
            }
            (None, Some(incumbent)) => (incumbent.to_vec(), tune("US", 30.0), tune("UT", 0.25)),
            (None, None) => return Ok(()),
        };
        let mut walk = Walk::new(kernel, shaped, &start, random);
        let stages = (sweeps as usize * walk.tree.outside.len()).div_ceil(MOVES_PER_STAGE);
        let cold = tune("COLD", 0.05);
        let mut best: Option<Tree> = None;
        let mut target = context.cutoff();
        'cooling: for stage in 0..stages {
            let temperature = scale * (hot + (cold - hot) * stage as f64 / stages as f64);
            for _ in 0..MOVES_PER_STAGE {
                if walk.value < target {
                    (best, target) = (Some(walk.tree.edges()), walk.value - 1e-9 * scale);
                }
                if target <= kernel.trivial_bound || context.should_stop() {
                    break 'cooling;
                }
                walk.try_move(temperature);
            }
        }
        context.spend(walk.work + 100 * kernel.links.len() as u64);
        if let Some(tree) = best {
            context.offer(tree);
        }
        Ok(())
    }

    fn share(&self) -> f64 {
        tune("ASH", 0.5)
    }

    fn name(&self) -> &'static str {
        "annealing"
    }
}

struct Walk<'k> {
    kernel: &'k Kernel,
    shaped: Vec<Penalty>,
    tree: RootedTree,
    degrees: Vec<usize>,
    /// For each vertex, the shaped cost that it saves by losing an edge.
    relief: Vec<f64>,
    /// The tree's true value.
    value: f64,
    random: Xoshiro256PlusPlus,
    work: u64,
    skip: f64,
}

impl<'k> Walk<'k> {
    fn new(
        kernel: &'k Kernel,
        shaped: Vec<Penalty>,
        start: &[usize],
        random: Xoshiro256PlusPlus,
    ) -> Self {
        let degrees = kernel.degrees(start);
        let relief = shaped
            .iter()
            .zip(&degrees)
            .map(|(&penalty, &degree)| last_edge(penalty, degree))
            .collect();
        let value = kernel.evaluate(start).unwrap_or(f64::INFINITY);
        Self {
            kernel,
            shaped,
            tree: RootedTree::new(kernel, start),
            degrees,
            relief,
            value,
            random,
            work: 0,
            skip: tune("SK", 0.9),
        }
    }

    fn try_move(&mut self, temperature: f64) {
        let links = &self.kernel.links;
        let place = self.random.random_range(0..self.tree.outside.len());
        let entering = self.tree.outside[place];
        let (u, v) = (links[entering].u, links[entering].v);
        // For the scan, the two ends are valued as if they had the new edge already.
        let saved = [self.relief[u], self.relief[v]];
        for end in [u, v] {
            self.relief[end] = last_edge(self.shaped[end], self.degrees[end] + 1);
        }
        let price = links[entering].cost + self.relief[u] + self.relief[v];
        // An edge that makes both its ends branch is almost never taken, so it is seldom looked at.
        let would_branch = |end: usize| self.degrees[end] == self.shaped[end].room;
        if would_branch(u) && would_branch(v) && self.random.random::<f64>() < self.skip {
            [self.relief[u], self.relief[v]] = saved;
            self.work += 15;
            return;
        }
        let meeting_point = self.tree.meeting_point(u, v);
        let (mut best_saving, mut best, mut noise) =
            (f64::NEG_INFINITY, (u, v, u), self.random.next_u64() | 1);
        let jitter = temperature * 1e-3 / u32::MAX as f64;
        for (end, other_end) in [(u, v), (v, u)] {
            let mut vertex = end;
            while vertex != meeting_point {
                let (parent, edge) = self.tree.above(vertex);
                // A little noise picks evenly among the edges that tie.
                noise = noise.wrapping_mul(0xd134_2543_de82_ef95);
                let saving = links[edge].cost
                    + self.relief[vertex]
                    + self.relief[parent]
                    + jitter * f64::from((noise >> 32) as u32);
                if saving > best_saving {
                    (best_saving, best) = (saving, (end, other_end, vertex));
                }
                vertex = parent;
                self.work += 6;
            }
        }
        self.work += 40;
        [self.relief[u], self.relief[v]] = saved;
        let rise = price - best_saving;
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
        self.value += change as f64 * link.cost;
        for end in [link.u, link.v] {
            let (penalty, before) = (self.kernel.penalties[end], self.degrees[end]);
            let after = before.wrapping_add_signed(change);
            self.value += penalty.at(after) - penalty.at(before);
            self.degrees[end] = after;
            self.relief[end] = last_edge(self.shaped[end], after);
        }
    }
}

/// What a vertex of this degree pays for its last edge.
fn last_edge(penalty: Penalty, degree: usize) -> f64 {
    penalty.at(degree) - penalty.at(degree - 1)
}
