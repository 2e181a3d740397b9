//! The level encoding on a point set: from levels to a tree, and back.

use super::super::instance::{Instance, Tree};
use super::super::shape::Shape;
use super::super::weights::{Neighbour, Weights};
use super::for_all;
use crate::graph::KdTree;

/// Finds the nearest vertices above a level.
pub(super) struct LevelSearch<'s> {
    weights: &'s Weights<'s>,
    points: &'s KdTree<'s>,
    levels: &'s [usize],
    /// The least level in each box.
    least: Vec<usize>,
}

impl<'s> LevelSearch<'s> {
    pub(super) fn new(
        weights: &'s Weights<'s>,
        points: &'s KdTree<'s>,
        levels: &'s [usize],
    ) -> Self {
        Self { weights, points, levels, least: points.summaries(|v| levels[v], usize::min) }
    }

    /// The `count` nearest neighbours whose levels are less than `level`.
    pub(super) fn nearest(&self, vertex: usize, level: usize, count: usize) -> Vec<Neighbour> {
        let is_wanted =
            |other: usize| self.levels[other] < level && self.weights.allows(vertex, other);
        self.points.nearest(vertex, count, |number| self.least[number] < level, is_wanted)
    }
}

/// Hangs each vertex from its nearest neighbour on a lower level. None if it is stopped, or a
/// forbidden edge is in the way.
pub(super) fn decode(
    weights: &Weights,
    points: &KdTree,
    levels: &[usize],
    should_stop: &dyn Fn() -> bool,
) -> Option<Tree> {
    let centre: Vec<usize> = (0..levels.len()).filter(|&vertex| levels[vertex] == 0).collect();
    let mut tree: Tree = centre.windows(2).map(|ends| (ends[0], ends[1])).collect();
    let search = LevelSearch::new(weights, points, levels);
    for_all(points.members(0), should_stop, |vertex| {
        let parent = search.nearest(vertex, levels[vertex], 1).pop();
        tree.extend(parent.map(|parent| (parent.0, vertex)));
    })?;
    (tree.len() + 1 == levels.len()).then_some(tree)
}

/// Levels that admit a tree within the limit. Each vertex is as high as it can be, which is at its
/// depth, or with `is_low` as low as its subtree lets it.
pub(super) fn encode(instance: &Instance, tree: &[(usize, usize)], is_low: bool) -> Vec<usize> {
    let shape = Shape::new(tree);
    let (depths, parents) = shape.hang_from(&instance.limit.centre_of(&shape));
    if !is_low {
        return depths;
    }
    let mut order: Vec<usize> = (0..depths.len()).filter(|&vertex| depths[vertex] > 0).collect();
    order.sort_unstable_by_key(|&vertex| depths[vertex]);
    let mut levels: Vec<_> =
        depths.iter().map(|&own| own.min(1) * instance.limit.depth()).collect();
    for &vertex in order.iter().rev() {
        levels[parents[vertex]] = levels[parents[vertex]].min(levels[vertex] - 1);
    }
    levels
}
