//! Path rotations (Pósa's), which find a tree without penalties quickly where one is to be had.
//!
//! A vertex with room to spare takes an edge to a neighbour, and the neighbour gives up its edge on
//! the cycle. The spare room thus wanders through the tree at no cost, until it comes to a vertex
//! that has too many edges. The tree is a link-cut tree, since the cycles are long.
//!
//! When that has done what it can, a few vertices are picked to branch, for less than the incumbent
//! pays. They are then a source of spare room, with which to relieve all the others.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::kernel::{Kernel, Penalty, Posed, Tree};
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

#[derive(Default)]
pub(super) struct Rotation {
    has_run: bool,
}

struct Walk<'k> {
    kernel: &'k Kernel,
    /// The kernel's, less the fees that are taken as paid.
    penalties: Vec<Penalty>,
    paths: LinkCutTree,
    is_in_tree: Vec<bool>,
    degrees: Vec<usize>,
    /// Every vertex that has room to spare, and some that no longer do.
    spare: Vec<usize>,
    is_listed: Vec<bool>,
    value: f64,
    random: Xoshiro256PlusPlus,
}

impl<P: Posed> Heuristic<P> for Rotation {
    fn search(&mut self, guide: Option<&[f64]>, context: &mut Context<'_, P>) -> Result<()> {
        let kernel = context.problem().kernel();
        let hemmed = kernel.paying().filter(|(_, penalty)| penalty.room == 1).count();
        let is_roomy = (hemmed as f64) < MAX_HEMMED_SHARE * kernel.vertex_count() as f64;
        let patience = kernel.vertex_count() * if is_roomy { PATIENCE } else { 1 };
        let shares = guide.map(|guide| context.problem().read_guide(guide).1);
        let mut work = 0;
        while let Some(tree) = context.incumbent() {
            let mut random = Xoshiro256PlusPlus::seed_from_u64(context.next_seed());
            let before = context.incumbent_value();
            let penalties = match std::mem::replace(&mut self.has_run, true) {
                true => with_hubs(kernel, &tree, shares.as_deref(), &mut random),
                false => kernel.penalties.clone(),
            };
            let mut walk = Walk::new(kernel, penalties, &tree, random);
            let (mut steps, mut last_gain) = (0, 0);
            while steps - last_gain < patience
                && walk.value > kernel.least_edge_cost
                && !context.should_stop()
            {
                steps += 1;
                if walk.rotate() {
                    last_gain = steps;
                }
            }
            work += WORK * (steps + kernel.vertex_count()) as u64;
            let tree = walk.tree();
            if kernel.value(&tree, &walk.degrees) < context.cutoff() {
                context.offer(tree);
            }
            let has_gained = context.incumbent_value() < before;
            if context.should_stop() || !is_roomy || !has_gained && work >= context.allowance() / 8
            {
                break;
            }
        }
        context.spend(work);
        Ok(())
    }

    fn share(&self) -> f64 {
        0.1
    }

    fn name(&self) -> &'static str {
        "rotation"
    }
}

/// The penalties with some vertices made free, for less than `tree` pays in fees. The relaxation's
/// `shares` pick them, or else the tree's own branch vertices and the degrees.
fn with_hubs(
    kernel: &Kernel,
    tree: &[usize],
    shares: Option<&[f64]>,
    random: &mut Xoshiro256PlusPlus,
) -> Vec<Penalty> {
    let degrees = kernel.degrees(tree);
    let flat = || kernel.paying().filter(|(_, penalty)| penalty.rate == 0.0);
    let mut budget: f64 = flat().map(|(vertex, penalty)| penalty.at(degrees[vertex])).sum();
    let trust: f64 = random.random();
    let mut rank = |(vertex, penalty): (usize, Penalty)| {
        let excess = degrees[vertex].saturating_sub(penalty.room) as f64;
        let reach = (kernel.graph.degree(vertex) - penalty.room) as f64;
        let merit = shares.map_or(reach / (reach + 10.0), |shares| shares[vertex])
            + trust * excess / (excess + 1.0);
        (merit * random.random_range(0.7..1.0), vertex)
    };
    let mut order: Vec<(f64, usize)> = flat().map(&mut rank).collect();
    order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let mut penalties = kernel.penalties.clone();
    for (_, vertex) in order {
        if penalties[vertex].fee < budget {
            budget -= std::mem::replace(&mut penalties[vertex], Penalty::FREE).fee;
        }
    }
    penalties
}

impl<'k> Walk<'k> {
    fn new(
        kernel: &'k Kernel,
        penalties: Vec<Penalty>,
        tree: &[usize],
        random: Xoshiro256PlusPlus,
    ) -> Self {
        let degrees = kernel.degrees(tree);
        let paid: f64 =
            penalties.iter().zip(&degrees).map(|(penalty, &degree)| penalty.at(degree)).sum();
        let value = paid + tree.iter().map(|&edge| kernel.links[edge].cost).sum::<f64>();
        let (size, is_in_tree) = (kernel.vertex_count(), kernel.membership(tree));
        let reached = kernel.graph.breadth_first(0, |edge| is_in_tree[edge]);
        Self {
            kernel,
            paths: LinkCutTree::new(
                size,
                reached.into_iter().map(|(vertex, back)| (vertex, back.neighbour)),
            ),
            is_in_tree,
            degrees,
            penalties,
            spare: (0..size).collect(),
            is_listed: vec![true; size],
            value,
            random,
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
                < self.penalties[vertex].room.min(self.kernel.graph.degree(vertex))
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
        let Kernel { graph, links, .. } = self.kernel;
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
        let (penalty, degree) = (self.penalties[giver], self.degrees[giver]);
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
