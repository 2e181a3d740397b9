//! A large neighbourhood search: simulated annealing on one small region of the best tree at a time.
//!
//! A cooling of a large kernel ends with a few faults in many places, and the next has as many in
//! other places. Here a ball of the graph is heated and cooled while the rest stays, and the walk
//! then goes back to the last tree that was as good as any before. So each region keeps the best
//! of many coolings.

use std::ops::Range;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::costs::Penalty;
use super::kernel::{Kernel, Subproblem, Tree};
use super::surcharges::Prices;
use super::walk::{Walk, shaped_penalties};
use crate::Result;
use crate::engine::{Context, Heuristic};

/// The edges outside the tree that a region has.
const REGION_SIZES: Range<usize> = 30..150;
/// A cooling tries each of them this often.
const SWEEPS: usize = 60;
/// Its first and last temperature, relative to the typical penalty.
const HOT: f64 = 0.3;
const COLD: f64 = 0.1;
/// How far the relaxation [shapes](shaped_penalties) the fixed charges. Where it is far from
/// integral it misleads, so the weight is drawn anew in each call.
const GUIDE_WEIGHTS: Range<f64> = 0.0..0.3;
/// A region lies around a branch vertex whose indicator is below this.
const DOUBTFUL_INDICATOR: f64 = 0.9;
/// An edge in the region looks dearer by this part of the typical penalty. Of edges that tie on a
/// cycle, one in the region then leaves, so that the walk stays there.
const PREMIUM: f64 = 0.1;
/// With a gap of more typical penalties than this, the tree is likely to be at fault too.
const WIDE_GAP: f64 = 3.0;

#[derive(Default)]
pub(super) struct Reheating {
    /// Where the last call ended. Trees that tie with the incumbent lead on to better ones.
    last: Option<(f64, Tree)>,
    prices: Option<Prices>,
    is_gap_wide: bool,
}

impl<P: Subproblem> Heuristic<P> for Reheating {
    fn search(&mut self, guide: Option<&[f64]>, context: &mut Context<'_, P>) -> Result<()> {
        let (Some(guide), Some(incumbent)) = (guide, context.incumbent()) else { return Ok(()) };
        let kernel = context.problem().kernel();
        let last = self.last.take().filter(|last| last.0 <= context.incumbent_value());
        let start =
            last.map_or_else(|| kernel.anchored_tree(incumbent.iter().copied()), |last| last.1);
        let indicators = context.problem().read_guide(guide).1;
        let mut random = Xoshiro256PlusPlus::seed_from_u64(context.next_seed());
        let weight = random.random_range(GUIDE_WEIGHTS);
        let shaped = shaped_penalties(kernel, &indicators, weight);
        let mut walk = Walk::new(kernel, shaped, &start, self.prices.take(), random);
        if walk.tree.outside.is_empty() {
            return Ok(());
        }
        self.is_gap_wide = context.cutoff() - context.bound() > WIDE_GAP * walk.scale;
        let degrees = kernel.degrees(&start);
        let is_doubtful = |&(vertex, penalty): &(usize, Penalty)| {
            degrees[vertex] > penalty.threshold && indicators[vertex] < DOUBTFUL_INDICATOR
        };
        let seeds: Vec<usize> = kernel.paying().filter(is_doubtful).map(|own| own.0).collect();
        while !seeds.is_empty() && !context.should_stop() {
            let seed = seeds[walk.random.random_range(0..seeds.len())];
            let size = walk.random.random_range(REGION_SIZES);
            reheat(&mut walk, kernel, kernel.groups.of_vertex[seed], size);
            if walk.value.value() < context.cutoff() && kernel.allows(&walk.edges()) {
                context.offer(walk.edges());
            }
            if walk.work >= context.allowance() {
                break;
            }
        }
        context.spend(walk.work);
        self.last = walk.is_allowed().then(|| (walk.value.value(), walk.edges()));
        self.prices = walk.into_prices();
        Ok(())
    }

    fn share(&self) -> f64 {
        if self.is_gap_wide { 1.0 } else { 0.3 }
    }

    fn name(&self) -> &'static str {
        "reheating"
    }
}

/// One cooling of the ball around a group that holds about `size` of the edges outside the tree.
fn reheat(walk: &mut Walk<'_>, kernel: &Kernel, seed: usize, size: usize) {
    let scale = walk.scale;
    let (edges, places) = ball(walk, kernel, seed, size);
    if places.is_empty() {
        return;
    }
    walk.update_surcharges();
    let premium = PREMIUM * scale;
    edges.iter().for_each(|&edge| walk.surcharge(edge, premium));
    let mut best = if walk.is_allowed() { walk.value.value() } else { f64::INFINITY };
    let mut undo = Vec::new();
    let moves = SWEEPS * places.len();
    for step in 0..moves {
        let temperature = scale * (HOT + (COLD - HOT) * step as f64 / moves as f64);
        let place = places[walk.random.random_range(0..places.len())];
        let Some(inverse) = walk.try_move(place, temperature) else { continue };
        undo.push(inverse);
        if walk.value.value() <= best && walk.is_allowed() {
            best = walk.value.value();
            undo.clear();
        }
    }
    walk.work += 30 * undo.len() as u64 + 3 * kernel.links.len() as u64;
    undo.into_iter().rev().for_each(|exchange| _ = walk.exchange(exchange));
    edges.iter().for_each(|&edge| walk.surcharge(edge, -premium));
}

/// The edges of a ball, and the places of those that are outside the tree.
fn ball(walk: &Walk<'_>, kernel: &Kernel, seed: usize, size: usize) -> (Vec<usize>, Vec<usize>) {
    let mut place_of = vec![None; kernel.links.len()];
    (0_u32..).zip(&walk.tree.outside).for_each(|(place, &edge)| place_of[edge] = Some(place));
    let graph = &kernel.groups.graph;
    // For each group, its place in the queue.
    let mut ranks = vec![u32::MAX; graph.vertex_count()];
    ranks[seed] = 0;
    let (mut queue, mut edges, mut places) = (vec![seed], Vec::new(), Vec::new());
    for done in 0.. {
        let Some(&group) = queue.get(done).filter(|_| places.len() < size) else { break };
        for at in graph.at(group) {
            if ranks[at.neighbour] == u32::MAX {
                ranks[at.neighbour] = queue.len() as u32;
                queue.push(at.neighbour);
            }
            if ranks[at.neighbour] > done as u32 {
                edges.push(at.edge);
                places.extend(place_of[at.edge].map(|place| place as usize));
            }
        }
    }
    (edges, places)
}
