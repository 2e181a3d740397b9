//! Path rotations (Pósa's), which find a tree without penalties quickly where one is to be had.
//!
//! A vertex with room to spare takes an edge to a neighbour, and the neighbour gives up its edge on
//! the cycle. The spare room thus wanders through the tree at no cost, until it comes to a vertex
//! that has too many edges. The tree is a link-cut tree, since the cycles are long.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::kernel::{Kernel, Posed, Tree};
use crate::Result;
use crate::engine::{Context, Heuristic};
use crate::graph::{Incidence, LinkCutTree};

/// The work of one rotation.
const WORK: u64 = 250;
/// A call ends after this many fruitless rotations for each vertex: enough for the spare room to
/// have been nearly everywhere.
const PATIENCE: usize = 30;
/// The spare room cannot pass a vertex with room for one edge. With more of those than this, a
/// call gives up early.
const MAX_HEMMED_SHARE: f64 = 0.05;

pub(super) struct Rotation<'k> {
    kernel: &'k Kernel,
    walk: Option<Walk<'k>>,
}

struct Walk<'k> {
    kernel: &'k Kernel,
    paths: LinkCutTree,
    is_in_tree: Vec<bool>,
    degrees: Vec<usize>,
    /// Every vertex that has room to spare, and some that no longer do.
    spare: Vec<usize>,
    is_listed: Vec<bool>,
    value: f64,
    random: Xoshiro256PlusPlus,
}

impl<'k> Rotation<'k> {
    pub(super) fn new(kernel: &'k Kernel) -> Self {
        Self { kernel, walk: None }
    }
}

impl<P: Posed> Heuristic<P> for Rotation<'_> {
    fn search(&mut self, _: Option<&[f64]>, context: &mut Context<'_, P>) -> Result<()> {
        let kernel = self.kernel;
        let walk = match &mut self.walk {
            Some(walk) if walk.value <= context.incumbent_value() => walk,
            stale => {
                let Some(tree) = context.incumbent() else { return Ok(()) };
                stale.insert(Walk::new(kernel, &tree, context.next_seed()))
            }
        };

        let hemmed = kernel.paying().filter(|(_, penalty)| penalty.room == 1).count();
        let is_roomy = (hemmed as f64) < MAX_HEMMED_SHARE * kernel.vertex_count() as f64;
        let patience = kernel.vertex_count() * if is_roomy { PATIENCE } else { 1 };
        let (mut steps, mut last_gain) = (0, 0);
        while steps - last_gain < patience
            && walk.value > kernel.trivial_bound
            && !context.should_stop()
        {
            steps += 1;
            if walk.rotate() {
                last_gain = steps;
            }
        }
        context.spend(WORK * steps as u64);
        if walk.value < context.cutoff() {
            context.offer(walk.tree());
        }
        Ok(())
    }

    fn share(&self) -> f64 {
        0.03
    }

    fn name(&self) -> &'static str {
        "rotation"
    }
}

impl<'k> Walk<'k> {
    fn new(kernel: &'k Kernel, tree: &[usize], seed: u64) -> Self {
        let (size, is_in_tree) = (kernel.vertex_count(), kernel.membership(tree));
        let reached = kernel.graph.breadth_first(0, |edge| is_in_tree[edge]);
        Self {
            kernel,
            paths: LinkCutTree::new(
                size,
                reached.into_iter().map(|(vertex, back)| (vertex, back.neighbour)),
            ),
            is_in_tree,
            degrees: kernel.degrees(tree),
            spare: (0..size).collect(),
            is_listed: vec![true; size],
            value: kernel.evaluate(tree).unwrap_or(f64::INFINITY),
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
        }
    }

    fn tree(&self) -> Tree {
        (0..self.is_in_tree.len()).filter(|&edge| self.is_in_tree[edge]).collect()
    }

    fn pick_spare(&mut self) -> Option<usize> {
        while !self.spare.is_empty() {
            let place = self.random.random_range(0..self.spare.len());
            let vertex = self.spare[place];
            if self.degrees[vertex]
                < self.kernel.penalties[vertex].room.min(self.kernel.graph.degree(vertex))
            {
                return Some(vertex);
            }
            self.is_listed[self.spare.swap_remove(place)] = false;
        }
        None
    }

    /// Tries one rotation, and returns whether it relieved a vertex or saved cost.
    fn rotate(&mut self) -> bool {
        let Some(taker) = self.pick_spare() else { return false };
        let Kernel { graph, links, penalties, .. } = self.kernel;
        let star = graph.at(taker);
        let first = self.random.random_range(0..star.len());
        let unused = star[first..].iter().chain(star).find(|at| !self.is_in_tree[at.edge]);
        let Some(&Incidence { neighbour: pivot, edge: entering }) = unused else { return false };
        let giver = self.paths.step_towards(pivot, taker);
        let (near, far) = if graph.degree(pivot) <= graph.degree(giver) {
            (pivot, giver)
        } else {
            (giver, pivot)
        };
        let Some(leaving) = graph.at(near).iter().find(|at| at.neighbour == far).map(|at| at.edge)
        else {
            return false;
        };
        let (penalty, degree) = (penalties[giver], self.degrees[giver]);
        let saving = penalty.at(degree) - penalty.at(degree - 1) + links[leaving].cost
            - links[entering].cost;
        if saving < 0.0 {
            return false;
        }
        self.paths.rewire(pivot, giver, taker);
        (self.is_in_tree[entering], self.is_in_tree[leaving]) = (true, false);
        self.degrees[taker] += 1;
        self.degrees[giver] -= 1;
        self.value -= saving;
        if !std::mem::replace(&mut self.is_listed[giver], true) {
            self.spare.push(giver);
        }
        saving > 0.0 || degree > penalty.room
    }
}
