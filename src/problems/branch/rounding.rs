//! Rounds the relaxation's indicators, and looks for a tree in which only those vertices branch.
//!
//! Where few vertices branch, the LP picks them well, and the hard part is the long paths between
//! them. Annealing then gathers its excess edges at one more branch vertex, which it cannot drain.
//! Here the picked vertices pay no fixed charge, and every other pays it anew for each excess edge.
//! In a cold [walk](super::walk), each such edge then wanders until it meets a vertex with room.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::costs::Penalty;
use super::kernel::{Kernel, Subproblem};
use super::surcharges::Prices;
use super::walk::{Walk, favourite_tree};
use crate::Result;
use crate::engine::{Context, Heuristic};

/// It runs where the relaxation lets at most this fraction of the vertices branch,
const MAX_BRANCHING_FRACTION: f64 = 0.03;
/// ... and where rounding moves the indicators by at most this fraction of their sum, as after a dive.
const MAX_ROUNDED_FRACTION: f64 = 0.05;
/// Relative to the typical penalty. At this, an excess edge hardly ever arises.
const TEMPERATURE: f64 = 0.05;
/// A stage tries each outside edge this often.
const SWEEPS: usize = 10;
/// The first walk ends after this many stages without a gain. Later ones on long paths go on longer.
const PATIENCE: f64 = 10.0;

#[derive(Default)]
pub(super) struct Rounding {
    walks: u32,
    prices: Option<Prices>,
}

impl<P: Subproblem> Heuristic<P> for Rounding {
    fn search(&mut self, guide: Option<&[f64]>, context: &mut Context<'_, P>) -> Result<()> {
        let Some(guide) = guide else { return Ok(()) };
        let kernel = context.problem().kernel();
        context.spend(10 * guide.len() as u64);
        let (edges, indicators) = context.problem().read_guide(guide);
        let branching: f64 = indicators.iter().sum();
        let fractional: f64 = indicators.iter().map(|value| value.min(1.0 - value)).sum();
        let is_sparse = branching <= MAX_BRANCHING_FRACTION * kernel.vertex_count() as f64;
        if branching == 0.0 || !is_sparse && fractional > MAX_ROUNDED_FRACTION * branching {
            return Ok(());
        }
        let mut random = Xoshiro256PlusPlus::seed_from_u64(context.next_seed());
        let shaped = rounded_penalties(kernel, &indicators, context.cutoff(), &mut random);
        let start = favourite_tree(kernel, &edges, &mut random);
        let mut walk = Walk::new(kernel, shaped, &start, self.prices.take(), random);
        self.walks += 1;
        let patience = PATIENCE * if is_sparse { f64::from(self.walks).sqrt() } else { 1.0 };
        let moves = SWEEPS * walk.tree.outside.len();
        let (mut least, mut stalls) = (f64::INFINITY, 0.0);
        while stalls < patience && !context.should_stop() {
            let best =
                walk.cool(moves, [TEMPERATURE; 2], context.cutoff(), || context.should_stop());
            if let Some(tree) = best.filter(|tree| kernel.allows(tree)) {
                context.offer(tree);
            }
            let value = walk.shaped_value();
            stalls = if value < least { 0.0 } else { stalls + 1.0 };
            least = least.min(value);
        }
        context.spend(walk.work);
        self.prices = walk.into_prices();
        Ok(())
    }

    fn share(&self) -> f64 {
        1.0
    }

    fn name(&self) -> &'static str {
        "rounding"
    }
}

/// Penalties without fixed charges. Vertices are let off theirs by falling indicator, and then by
/// falling degree, while what they would pay stays below `cutoff`.
fn rounded_penalties(
    kernel: &Kernel,
    indicators: &[f64],
    cutoff: f64,
    random: &mut Xoshiro256PlusPlus,
) -> Vec<Penalty> {
    let mut order = Vec::new();
    for (vertex, penalty) in kernel.paying() {
        let room = (kernel.greatest_degree(vertex) - penalty.threshold) as f64;
        let tie_break = 0.1 * room / (room + 10.0) * random.random_range(0.9..1.0);
        order.push((indicators[vertex] + tie_break, vertex));
    }
    order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let (mut shaped, mut budget) = (kernel.penalties.clone(), cutoff - kernel.least_edge_cost);
    for (_, vertex) in order {
        let penalty = &mut shaped[vertex];
        budget -= penalty.at(kernel.greatest_degree(vertex));
        let fixed_charge = std::mem::take(&mut penalty.fixed_charge);
        if budget <= 0.0 && (indicators[vertex] < 0.5 || penalty.unit_cost == 0.0) {
            penalty.unit_cost += fixed_charge;
        }
    }
    shaped
}
