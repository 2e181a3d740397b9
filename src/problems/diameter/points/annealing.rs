//! Annealing on a sparse graph of the edges that a point set's tree is likely to need.
//!
//! Each vertex has edges to its nearest neighbours, and to the nearest on the levels just above its
//! own, which may be far away. The graph is made anew around the incumbent for each cooling.

use super::super::annealing::anneal;
use super::super::instance::{IndexedTree, Instance, Limit, Tree};
use super::super::levels::Levels;
use super::decoding::{LevelSearch, decode, encode};
use super::for_all;
use crate::engine::{Context, Heuristic, Problem};
use crate::graph::KdTree;
use crate::lp::Plugins;
use crate::solve::Rules;
use crate::{Network, Result};

/// The edges of a vertex to its nearest neighbours, and to the nearest above each of three levels.
const NEAREST: usize = 6;
const NEAREST_ABOVE: usize = 2;
/// The first cooling has this many moves for each vertex, and starts at this relative temperature.
/// A longer one starts hotter.
const FIRST_SWEEPS: f64 = 20.0;
const FIRST_TEMPERATURE: f64 = 0.05;
const MAX_TEMPERATURE: f64 = 0.15;

/// Coolings from the incumbent, each twice as long as the last.
pub(in super::super) struct SparseAnnealing<'a> {
    instance: &'a Instance<'a>,
    points: &'a KdTree<'a>,
    sweeps: f64,
    share: f64,
}

impl<'a> SparseAnnealing<'a> {
    /// None unless the instance is a large point set, and separable.
    pub(in super::super) fn new(instance: &'a Instance<'a>, share: f64) -> Option<Self> {
        let points =
            instance.weights.points.as_ref().filter(|_| instance.shortcuts.is_separable)?;
        Some(Self { instance, points, sweeps: FIRST_SWEEPS, share })
    }

    /// The sparse graph. Its vertices go by their `places`, so that near ones are near in memory.
    fn graph(
        &self,
        levels: &[usize],
        places: &[usize],
        should_stop: &dyn Fn() -> bool,
    ) -> Option<Network> {
        let search = LevelSearch::new(&self.instance.weights, self.points, levels);
        let mut edges = Vec::new();
        for_all(self.points.members(0), should_stop, |vertex| {
            let (level, first) = (levels[vertex], edges.len());
            let nearest = search.nearest(vertex, usize::MAX, NEAREST);
            edges.extend(
                nearest.iter().map(|&(other, weight)| (places[vertex], places[other], weight)),
            );
            for above in level.saturating_sub(1).max(1)..=level + 1 {
                if nearest.iter().filter(|own| levels[own.0] < above).count() >= NEAREST_ABOVE {
                    break;
                }
                for (other, weight) in search.nearest(vertex, above, NEAREST_ABOVE) {
                    let is_new = edges[first..].iter().all(|edge| edge.1 != places[other]);
                    edges.extend(is_new.then_some((places[vertex], places[other], weight)));
                }
            }
        })?;
        Network::new(levels.len(), edges).ok()
    }

    /// One cooling, and its work.
    fn cool(&self, tree: &Tree, seed: u64, should_stop: &dyn Fn() -> bool) -> Option<(Tree, u64)> {
        let (instance, order) = (self.instance, self.points.members(0));
        let mut places = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &vertex)| places[vertex as usize] = place);
        let levels = encode(instance, tree, true);
        let (network, rules) = (self.graph(&levels, &places, should_stop)?, Rules::default());
        let limit = match instance.limit {
            Limit::Hops { root, hops } => Limit::Hops { root: places[root], hops },
            diameter => diameter,
        };
        let sparse = Instance::new(&network, limit, &rules, &Plugins::new());
        let placed = order.iter().map(|&vertex| levels[vertex as usize]).collect();
        let temperature = FIRST_TEMPERATURE * (self.sweeps / FIRST_SWEEPS).powf(0.25);
        let cooled = anneal(
            &sparse,
            Levels::new(&sparse, placed)?,
            (temperature.min(MAX_TEMPERATURE), self.sweeps),
            seed,
            should_stop,
        );
        let levels: Vec<usize> = places.iter().map(|&place| cooled.all()[place]).collect();
        // A cooling that is stopped has no time for the best parents in the whole point set.
        let named = |&(u, v): &(usize, usize)| (order[u] as usize, order[v] as usize);
        let tree = decode(&instance.weights, self.points, &levels, should_stop)
            .unwrap_or_else(|| cooled.tree().iter().map(named).collect());
        Some((tree, cooled.work + 5000 * order.len() as u64))
    }
}

impl<P: Problem<Solution = IndexedTree>> Heuristic<P> for SparseAnnealing<'_> {
    fn search(&mut self, _: Option<&[f64]>, context: &mut Context<'_, P>) -> Result<()> {
        let (Some(start), seed) = (context.incumbent(), context.next_seed()) else { return Ok(()) };
        if let Some((tree, work)) = self.cool(&start.ends, seed, &|| context.should_stop()) {
            context.spend(work);
            context.offer(tree.into());
            self.sweeps *= 2.0;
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
