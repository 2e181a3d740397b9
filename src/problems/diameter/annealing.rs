//! The primal heuristics: constructions from many centres, and simulated annealing on the level
//! encoding. A move that adds `Δ > 0` to the weight is accepted with the probability `exp(-Δ / T)`,
//! and the temperature `T` falls geometrically.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::construction::{greedy, randomised};
use super::exchange::descend;
use super::instance::{IndexedTree, Instance, Tree};
use super::levels::Levels;
use super::repair::repair;
use super::shape::Shape;
use crate::Result;
use crate::engine::{Context, Heuristic, Problem};

/// A call returns after this much work, and the next goes on with the same cooling.
const WORK_PER_CALL: u64 = 50_000_000;
/// The first cooling has this many moves for each vertex, and takes about as long as an ascent.
const FIRST_SWEEPS: f64 = 100.0;
/// The first and last temperature, relative to an edge's weight. At the first, the backbone of the
/// tree can still be rebuilt; at the last, nothing moves.
const INITIAL_TEMPERATURE: f64 = 0.2;
const FINAL_TEMPERATURE: f64 = 0.01;
/// The first temperature and the sweeps for levels that come from an LP.
const REFINING_TEMPERATURE: f64 = 0.05;
pub(super) const REFINING_SWEEPS: f64 = 30.0;
/// A swap is with one of this many nearest vertices.
const SWAP_REACH: usize = 10;

/// Polishes a tree within the limit by edge exchanges, repairs it if it may break a rule, and
/// offers it. Returns the polished tree.
pub(super) fn offer<P: Problem<Solution = IndexedTree>>(
    instance: &Instance,
    tree: &[(usize, usize)],
    context: &mut Context<'_, P>,
) -> Tree {
    context.spend(200 * tree.len() as u64);
    let tree = descend(instance, tree);
    if instance.shortcuts.is_separable {
        context.offer(tree.clone().into());
    } else if instance.weigh(&tree) < context.cutoff() {
        repair(instance, &tree.clone().into(), context);
    }
    tree
}

/// Offers the best that a short, cool annealing makes of levels that are nearly right.
pub(super) fn refine<P: Problem<Solution = IndexedTree>>(
    instance: &Instance,
    levels: Levels,
    sweeps: f64,
    context: &mut Context<'_, P>,
) -> Tree {
    let seed = context.next_seed();
    let levels =
        anneal(instance, levels, (REFINING_TEMPERATURE, sweeps), seed, &|| context.should_stop());
    context.spend(levels.work);
    offer(instance, &levels.tree(), context)
}

/// One whole cooling from this relative temperature, of these many moves for each vertex.
pub(super) fn anneal<'a>(
    instance: &Instance,
    levels: Levels<'a>,
    (temperature, sweeps): (f64, f64),
    seed: u64,
    should_stop: &dyn Fn() -> bool,
) -> Levels<'a> {
    let mut cooling = Cooling::new(instance, levels, temperature, sweeps, seed);
    while cooling.sweeps_left > 0 && !should_stop() {
        cooling.sweep(instance, should_stop);
    }
    cooling.levels
}

/// Builds trees around the incumbent's centre and around random ones.
pub(super) struct Construction<'a>(pub(super) &'a Instance<'a>);

impl<P: Problem<Solution = IndexedTree>> Heuristic<P> for Construction<'_> {
    fn search(&mut self, _: Option<&[f64]>, context: &mut Context<'_, P>) -> Result<()> {
        let Instance { weights, limit, .. } = self.0;
        let Some(incumbent) = context.incumbent() else { return Ok(()) };
        let mut random = Xoshiro256PlusPlus::seed_from_u64(context.next_seed());
        let mut anywhere =
            vec![limit.root().unwrap_or_else(|| random.random_range(0..weights.vertex_count()))];
        anywhere.extend(
            weights
                .nearest(anywhere[0])
                .first()
                .filter(|_| limit.has_central_edge())
                .map(|near| near.0),
        );
        for centre in [limit.centre_of(&Shape::new(&incumbent.ends)), anywhere] {
            let should_stop = || context.should_stop();
            let trees = [
                randomised(weights, &centre, limit.depth(), &mut random, should_stop),
                greedy(weights, &centre, limit.depth(), should_stop),
            ];
            context.spend(40 * weights.edge_count() as u64);
            for tree in trees.into_iter().flatten() {
                // Offered as it is first, since the polish of a huge point set takes a while.
                let is_valid =
                    !self.0.shortcuts.is_separable || context.offer(tree.clone().into()).is_some();
                if is_valid && !context.should_stop() {
                    offer(self.0, &tree, context);
                }
            }
        }
        Ok(())
    }

    fn share(&self) -> f64 {
        0.01
    }

    fn name(&self) -> &'static str {
        "construction"
    }
}

/// Coolings from the incumbent, each twice as long as the last.
pub(super) struct Annealing<'a> {
    instance: &'a Instance<'a>,
    cooling: Option<Cooling<'a>>,
    /// Moves for each vertex in the next cooling.
    sweeps: f64,
    share: f64,
}

struct Cooling<'a> {
    levels: Levels<'a>,
    random: Xoshiro256PlusPlus,
    temperature: f64,
    /// What the temperature is multiplied by after each sweep.
    cooling_rate: f64,
    sweeps_left: u64,
}

impl<'a> Annealing<'a> {
    pub(super) fn new(instance: &'a Instance<'a>, share: f64) -> Self {
        Self { instance, cooling: None, sweeps: FIRST_SWEEPS, share }
    }

    fn restart(&mut self, tree: &[(usize, usize)], seed: u64) -> Option<Cooling<'a>> {
        let (instance, shape) = (self.instance, Shape::new(tree));
        let levels = Levels::new(instance, shape.hang_from(&instance.limit.centre_of(&shape)).0)?;
        let cooling = Cooling::new(instance, levels, INITIAL_TEMPERATURE, self.sweeps, seed);
        self.sweeps *= 2.0;
        Some(cooling)
    }
}

impl<P: Problem<Solution = IndexedTree>> Heuristic<P> for Annealing<'_> {
    fn search(&mut self, _: Option<&[f64]>, context: &mut Context<'_, P>) -> Result<()> {
        let (instance, size) = (self.instance, self.instance.vertex_count());
        if self.cooling.is_none() {
            // The neighbour lists are sorted on first use, which for a huge point set is slow.
            if !(0..size).all(|vertex| {
                !instance.weights.nearest(vertex).is_empty() && !context.should_stop()
            }) {
                return Ok(());
            }
            self.cooling =
                context.incumbent().and_then(|tree| self.restart(&tree.ends, context.next_seed()));
        }
        let Some(cooling) = &mut self.cooling else { return Ok(()) };
        let mut best: Option<(f64, Vec<usize>)> = None;
        while cooling.sweeps_left > 0
            && cooling.levels.work < WORK_PER_CALL
            && !context.should_stop()
        {
            cooling.sweep(instance, || context.should_stop());
            let weight = cooling.levels.weight();
            if weight < best.as_ref().map_or(context.cutoff(), |best| best.0) {
                best = Some((weight, cooling.levels.all().to_vec()));
            }
        }
        context.spend(std::mem::take(&mut cooling.levels.work));
        if let Some(levels) = best.and_then(|(_, levels)| Levels::new(instance, levels)) {
            offer(instance, &levels.tree(), context);
        }
        if let Some(finished) = self.cooling.take_if(|cooling| cooling.sweeps_left == 0) {
            offer(instance, &finished.levels.tree(), context);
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

impl<'a> Cooling<'a> {
    /// From this relative `temperature` down to [`FINAL_TEMPERATURE`]. The levels must give a
    /// tree.
    fn new(
        instance: &Instance,
        levels: Levels<'a>,
        temperature: f64,
        sweeps: f64,
        seed: u64,
    ) -> Self {
        // The scale is what a vertex pays above the lightest edge, which a shift of all weights
        // leaves alone.
        let edges = (instance.vertex_count() - 1) as f64;
        let scale = (levels.weight() / edges - instance.lightest_edge).max(0.0);
        Self {
            levels,
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            temperature: temperature * scale,
            cooling_rate: (FINAL_TEMPERATURE / temperature).powf(1.0 / sweeps),
            sweeps_left: sweeps as u64,
        }
    }

    fn sweep(&mut self, instance: &Instance, should_stop: impl Fn() -> bool) {
        (0..instance.vertex_count())
            .take_while(|_| !should_stop())
            .for_each(|vertex| self.try_move(instance, vertex));
        self.levels.reweigh();
        self.temperature *= self.cooling_rate;
        self.sweeps_left -= 1;
    }

    /// Moves a vertex one level, or swaps its level with a near vertex's. Only a swap moves the
    /// centre.
    fn try_move(&mut self, instance: &Instance, vertex: usize) {
        let (levels, random) = (&mut self.levels, &mut self.random);
        let (before, level) = (levels.weight(), levels.all()[vertex]);
        levels.work += 10;
        if level > 0 && random.random() {
            let target = if random.random() { level + 1 } else { level - 1 };
            if !(1..=instance.limit.depth()).contains(&target) {
                return;
            }
            levels.set(vertex, target);
        } else {
            let near = instance.weights.nearest(vertex);
            let Some(&(other, _)) = near[..near.len().min(SWAP_REACH)].choose(random) else {
                return;
            };
            let other_level = levels.all()[other];
            if other_level == level
                || (instance.limit.root().is_some() && level.min(other_level) == 0)
            {
                return;
            }
            // The rising vertex goes first, so that the children of the other find it there.
            let (rising, sinking) =
                if level > other_level { (vertex, other) } else { (other, vertex) };
            levels.set(rising, level.min(other_level));
            levels.set(sinking, level.max(other_level));
        }
        let rise = levels.weight() - before;
        if rise <= 0.0 || random.random::<f64>() < (-rise / self.temperature).exp() {
            levels.commit();
        } else {
            levels.undo();
        }
    }
}
