//! Simulated annealing on the whole kernel: one cooling of a [walk](super::walk), which starts from
//! the relaxation's point.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

use super::construction::long_paths;
use super::kernel::Subproblem;
use super::surcharges::Prices;
use super::walk::{Walk, favourite_tree, shaped_penalties};
use crate::Result;
use crate::engine::{Context, Heuristic};

/// Temperatures, relative to the typical penalty. At the first, a vertex branches now and then;
/// at the last, hardly ever.
const TEMPERATURES: [f64; 2] = [0.25, 0.07];
/// How far the relaxation [shapes](shaped_penalties) the fixed charges.
const GUIDE_WEIGHT: f64 = 0.6;
/// The first cooling tries each outside edge this often. Later ones are longer.
const FIRST_SWEEPS: f64 = 30.0;

pub(super) struct Annealing {
    share: f64,
    coolings: u32,
    /// As measured in the last cooling.
    work_per_move: u64,
    prices: Option<Prices>,
}

impl Default for Annealing {
    fn default() -> Self {
        Self { share: 0.4, coolings: 0, work_per_move: u64::MAX, prices: None }
    }
}

impl Annealing {
    /// With a small share of the work, for a kernel on which other heuristics do better.
    pub(super) fn sparing() -> Self {
        Self { share: 0.1, ..Self::default() }
    }
}

impl<P: Subproblem> Heuristic<P> for Annealing {
    fn search(&mut self, guide: Option<&[f64]>, context: &mut Context<'_, P>) -> Result<()> {
        let kernel = context.problem().kernel();
        let mut random = Xoshiro256PlusPlus::seed_from_u64(context.next_seed());
        let (edges, indicators) = guide.map(|guide| context.problem().read_guide(guide)).unzip();
        let shaped = shaped_penalties(kernel, &indicators.unwrap_or_default(), GUIDE_WEIGHT);
        let start = match (edges, context.incumbent()) {
            (Some(edges), _) => favourite_tree(kernel, &edges, &mut random),
            (None, Some(incumbent)) => kernel.anchored_tree(incumbent.iter().copied()),
            (None, None) => kernel.anchored_tree(long_paths(kernel).into_iter()),
        };
        let mut walk = Walk::new(kernel, shaped, &start, self.prices.take(), random);
        if walk.tree.outside.is_empty() {
            if kernel.allows(&start) {
                context.offer(start);
            }
            return Ok(());
        }
        let set_up = walk.work;
        self.coolings += 1;
        let least_moves =
            FIRST_SWEEPS * f64::from(self.coolings).sqrt() * walk.tree.outside.len() as f64;
        // Most of the allowance is kept for the better guides to come.
        let moves = (least_moves as u64).max(context.allowance() / 8 / self.work_per_move);
        let best =
            walk.cool(moves as usize, TEMPERATURES, context.cutoff(), || context.should_stop());
        self.work_per_move = ((walk.work - set_up) / moves.max(1)).max(20);
        context.spend(walk.work);
        self.prices = walk.into_prices();
        if let Some(tree) = best.filter(|tree| kernel.allows(tree)) {
            context.offer(tree);
        }
        Ok(())
    }

    fn share(&self) -> f64 {
        self.share
    }

    fn name(&self) -> &'static str {
        "annealing"
    }
}
