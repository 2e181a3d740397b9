//! Construction heuristics that grow a tree from its centre: the centre-based greedy and randomised
//! tree constructions of Raidl and Julstrom (2003) and Julstrom (2009).

use std::cmp::Reverse;

use priority_queue::PriorityQueue;
use rand::Rng;
use rand::seq::SliceRandom;

use super::instance::Tree;
use super::weights::Weights;

/// How many vertices join between two looks at the limits.
const CHECK_INTERVAL: usize = 64;

/// A partial tree, and the cheapest way into it for each vertex outside.
struct PartialTree<'w> {
    weights: &'w Weights<'w>,
    max_depth: usize,
    tree: Tree,
    is_inside: Vec<bool>,
    /// The weight, the depth that it leads to, and the parent.
    best_links: Vec<(f64, usize, usize)>,
}

impl<'w> PartialTree<'w> {
    fn new(weights: &'w Weights<'w>, centre: &[usize], max_depth: usize) -> Self {
        let size = weights.vertex_count();
        let (mut is_inside, mut best_links) =
            (vec![false; size], vec![(f64::INFINITY, usize::MAX, 0); size]);
        centre.iter().for_each(|&vertex| (is_inside[vertex], best_links[vertex].1) = (true, 0));
        let tree = centre.windows(2).map(|ends| (ends[0], ends[1])).collect();
        Self { weights, max_depth, tree, is_inside, best_links }
    }

    fn attach(&mut self, vertex: usize) {
        self.is_inside[vertex] = true;
        self.tree.push((self.best_links[vertex].2, vertex));
    }

    /// Lets the outside vertices hang from one inside. Of equal weights the shallower is better.
    fn open(&mut self, parent: usize, mut improved: impl FnMut(usize, f64, usize)) {
        let depth = self.best_links[parent].1 + 1;
        if depth <= self.max_depth {
            let Self { weights, is_inside, best_links, .. } = self;
            weights.around_if(parent, |vertex| !is_inside[vertex]).for_each(|(vertex, weight)| {
                if (weight, depth) < (best_links[vertex].0, best_links[vertex].1) {
                    best_links[vertex] = (weight, depth, parent);
                    improved(vertex, weight, depth);
                }
            });
        }
    }

    fn finish(self) -> Option<Tree> {
        (self.tree.len() + 1 == self.is_inside.len()).then_some(self.tree)
    }
}

/// Prim's algorithm, with no vertex deeper than `max_depth`. With no such limit it gives a
/// minimum spanning tree, and a shallow one among ties. None if it is stuck or stopped.
pub(super) fn greedy(
    weights: &Weights,
    centre: &[usize],
    max_depth: usize,
    should_stop: impl Fn() -> bool,
) -> Option<Tree> {
    let (mut partial, mut queue) =
        (PartialTree::new(weights, centre, max_depth), PriorityQueue::new());
    let mut arrivals = centre.to_vec();
    loop {
        for parent in arrivals.drain(..) {
            partial.open(parent, |vertex, weight, depth| {
                _ = queue.push(vertex, Reverse((ordered(weight), depth, vertex)))
            });
        }
        let Some((vertex, _)) = queue.pop() else { return partial.finish() };
        partial.attach(vertex);
        arrivals.push(vertex);
        if partial.tree.len().is_multiple_of(CHECK_INTERVAL) && should_stop() {
            return None;
        }
    }
}

/// The vertices join in random order, each by its lightest edge. The early ones lie all over and
/// become a backbone, which the greedy rule fails to build in the plane.
pub(super) fn randomised(
    weights: &Weights,
    centre: &[usize],
    max_depth: usize,
    random: &mut impl Rng,
    should_stop: impl Fn() -> bool,
) -> Option<Tree> {
    let mut partial = PartialTree::new(weights, centre, max_depth);
    centre.iter().for_each(|&vertex| partial.open(vertex, |_, _, _| {}));
    let mut waiting: Vec<usize> =
        (0..weights.vertex_count()).filter(|vertex| !centre.contains(vertex)).collect();
    waiting.shuffle(random);
    // In a sparse graph some vertices have to wait for a neighbour.
    while !waiting.is_empty() {
        let before = waiting.len();
        for vertex in std::mem::take(&mut waiting) {
            if partial.best_links[vertex].0.is_infinite() {
                waiting.push(vertex);
                continue;
            }
            partial.attach(vertex);
            partial.open(vertex, |_, _, _| {});
            if partial.tree.len().is_multiple_of(CHECK_INTERVAL) && should_stop() {
                return None;
            }
        }
        if waiting.len() == before {
            return None;
        }
    }
    partial.finish()
}

/// An integer that sorts as the weight does.
fn ordered(weight: f64) -> i64 {
    let bits = (weight + 0.0).to_bits() as i64;
    bits ^ ((bits >> 63) as u64 >> 1) as i64
}
