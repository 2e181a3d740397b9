//! The heuristic for large graphs: dives in the relaxation, and large neighbourhood search.
//!
//! In a *dive*, each copy's arcs get cheaper in proportion to its value, and more so in each round.
//! That drives the point to a tree, while the cuts keep the rest of it consistent. A dive in the
//! whole graph around one centre finds a backbone that annealing does not. Dives in
//! [neighbourhoods](super::neighbourhood) then mend the tree, and they double in size when they
//! fail. When they are large, it all starts again around another centre.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

use super::super::annealing::Annealing;
use super::super::instance::{Instance, Tree};
use super::super::levels::Levels;
use super::super::shape::Shape;
use super::centred::Centred;
use super::first_order::{fits, rounded, start};
use super::graph::{Centre, LayeredGraph};
use super::lagrangian::Relaxation;
use super::neighbourhood::Neighbourhood;
use super::node::LayeredSearch;
use crate::Result;
use crate::engine::{Context, Heuristic};
use crate::tolerance::REAL_GAP;

/// A call returns after this much work, and the next goes on from there.
const WORK_PER_CALL: u64 = 100_000_000;
/// The bias of the first round that has one, and the greatest, in typical costs.
const FIRST_BIAS: f32 = 0.005;
const MAX_BIAS: f32 = 0.5;
/// The moves for each vertex in the annealing that makes a tree of a whole dive's point.
const ROUNDING_SWEEPS: f64 = 100.0;
/// The vertices near the seed of the first neighbourhoods.
const FIRST_COUNT: usize = 30;

/// The rounds of a dive before it has a bias, that bias's factor in each round, and all its rounds.
#[derive(Clone, Copy)]
struct Schedule {
    patience: usize,
    growth: f32,
    rounds: usize,
}

const WHOLE: Schedule = Schedule { patience: 8, growth: 1.3, rounds: 32 };
const LOCAL: Schedule = Schedule { patience: 4, growth: 1.5, rounds: 25 };

type Search<'c, 'a> = Context<'c, LayeredSearch<'a>>;

pub(super) struct Diving<'a> {
    instance: &'a Instance<'a>,
    /// It makes the first tree, and is then dropped.
    annealing: Option<Annealing<'a>>,
    /// The centres that the bounder has last found likely, and that of each whole dive so far.
    likely: Vec<[usize; 2]>,
    tried: Vec<[usize; 2]>,
    dive: Option<Relaxation>,
    /// The tree that is being mended, and its weight.
    tree: Option<(Tree, f64)>,
    /// The size of the neighbourhoods, the seeds that are left, and the successes at this size.
    count: usize,
    seeds: Vec<usize>,
    successes: usize,
    /// The incumbent's weight at the last whole dive, and the dives since it has changed.
    stagnation: (f64, usize),
}

impl<'a> Diving<'a> {
    pub(super) fn new(instance: &'a Instance<'a>) -> Self {
        Self {
            instance,
            annealing: Some(Annealing::new(instance, 0.0)),
            likely: Vec::new(),
            tried: Vec::new(),
            dive: None,
            tree: None,
            count: 0,
            seeds: Vec::new(),
            successes: 0,
            stagnation: (f64::INFINITY, 0),
        }
    }

    /// Starts a whole dive around the likely centre that has had the fewest.
    fn begin(&mut self, context: &mut Search) -> Result<()> {
        let Some(tree) = context.incumbent() else { return Ok(()) };
        let centre = self.instance.limit.centre_of(&Shape::new(&tree.ends));
        let (first, last) = (centre[0], centre[centre.len() - 1]);
        let own = [first.min(last), first.max(last)];
        let dives = |ends: &[usize; 2]| self.tried.iter().filter(|&other| other == ends).count();
        let ends = self.likely.iter().copied().chain([own]).min_by_key(dives).unwrap_or(own);
        self.tried.push(ends);
        let value = context.incumbent_value();
        self.stagnation =
            (value, if value < self.stagnation.0 { 0 } else { self.stagnation.1 + 1 });
        let node = Centred::new(ends[0], ends[1]);
        if let Some(mut graph) =
            LayeredGraph::of_node(self.instance, &node, || context.should_stop())
            && graph.sort_arcs(|| context.should_stop())
        {
            context.spend(50 * graph.arc_count() as u64);
            self.dive = start(graph, &mut [Centre::fixed(ends)], context.cutoff(), context)?;
        }
        Ok(())
    }

    /// A round of the whole dive. After the last, its tree is the one to mend.
    fn descend(&mut self, mut dive: Relaxation, context: &mut Search) {
        let goes_on = WHOLE.advance(&mut dive, context.cutoff(), context);
        if goes_on {
            self.dive = Some(dive);
        } else if dive.bound < context.cutoff() {
            self.tree = rounded(&dive, ROUNDING_SWEEPS, context).map(|tree| self.weighed(tree));
            (self.count, self.successes) = (FIRST_COUNT, usize::MAX);
            self.seeds.clear();
        }
    }

    /// Tries one neighbourhood.
    fn mend(&mut self, (tree, weight): (Tree, f64), context: &mut Search) -> Result<()> {
        let (instance, size) = (self.instance, self.instance.vertex_count());
        let Some(seed) = self.seeds.pop() else {
            self.tree = self.next_pass((tree, weight), context);
            return Ok(());
        };
        let shape = Shape::new(&tree);
        let (depths, parents) = shape.hang_from(&instance.limit.centre_of(&shape));
        let part = Neighbourhood::new(instance, (&depths, &parents), seed, self.count);
        let cutoff = part.weight - REAL_GAP * part.weight.abs();
        let graph = part.graph(instance);
        context.spend((size * (500 + 5 * part.free.len())) as u64);
        self.tree = Some((tree, weight));
        let Some(mut dive) = start(graph, &mut [part.source()], cutoff, context)? else {
            return Ok(());
        };
        while LOCAL.advance(&mut dive, cutoff, context) && !context.should_stop() {}
        let mut levels = part.levels;
        for (place, &vertex) in part.free.iter().enumerate() {
            levels[vertex] = dive.median_depth(place).unwrap_or(levels[vertex]);
        }
        let found = Levels::new(instance, levels).map(|levels| self.weighed(levels.tree()));
        if let Some(found) = found.filter(|found| found.1 < weight) {
            context.offer(found.0.clone().into());
            self.tree = Some(found);
            self.successes += 1;
        }
        Ok(())
    }

    /// Draws seeds that cover the graph about twice, and returns the tree to go on with, if any.
    fn next_pass(&mut self, mut tree: (Tree, f64), context: &mut Search) -> Option<(Tree, f64)> {
        let size = self.instance.vertex_count();
        if self.successes <= size / self.count / 4 {
            self.count *= 2;
            if self.count > 2 * FIRST_COUNT && context.incumbent_value() < tree.1 {
                tree = self.weighed(context.incumbent()?.ends.clone());
            }
        }
        self.successes = 0;
        self.seeds = (0..size).collect();
        self.seeds.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(context.next_seed()));
        self.seeds.truncate(2 * size / self.count + 1);
        (self.count <= (size / 4).max(FIRST_COUNT)).then_some(tree)
    }

    fn weighed(&self, tree: Tree) -> (Tree, f64) {
        let weight = self.instance.weigh(&tree);
        (tree, weight)
    }
}

impl Schedule {
    /// One round, and whether there is to be another.
    fn advance(self, dive: &mut Relaxation, cutoff: f64, context: &mut Search) -> bool {
        if dive.rounds >= self.patience {
            dive.bias = (dive.bias * self.growth).clamp(FIRST_BIAS, MAX_BIAS);
        }
        dive.advance(cutoff, &|| context.should_stop());
        context.spend(std::mem::take(&mut dive.work));
        dive.bound < cutoff && dive.rounds < self.rounds && !dive.is_integral()
    }
}

impl Heuristic<LayeredSearch<'_>> for Diving<'_> {
    /// The guide holds the ends of likely centres, two by two.
    fn search(&mut self, guide: Option<&[f64]>, context: &mut Search) -> Result<()> {
        if let Some(ends) = guide.filter(|ends| !ends.is_empty()) {
            self.likely =
                ends.as_chunks().0.iter().map(|ends| ends.map(|end| end as usize)).collect();
        }
        if let Some(mut annealing) = self.annealing.take() {
            return annealing.search(None, context);
        }
        let until = context.work() + WORK_PER_CALL;
        while context.work() < until && !context.should_stop() {
            if let Some(dive) = self.dive.take() {
                self.descend(dive, context);
            } else if let Some(tree) = self.tree.take() {
                self.mend(tree, context)?;
            } else if fits(context) {
                self.begin(context)?;
                context.spend(WORK_PER_CALL / 20);
            } else {
                break;
            }
        }
        Ok(())
    }

    /// The larger the graph, the less likely a proof, and the more the tree itself matters.
    fn share(&self) -> f64 {
        (self.instance.vertex_count() as f64 / 500.0).min(1.5) / (1 + self.stagnation.1) as f64
    }

    fn name(&self) -> &'static str {
        "diving"
    }
}
