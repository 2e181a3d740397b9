//! The minimum spanning tree of a point set, by Borůvka's algorithm on a k-d tree (March, Ram and
//! Gray, 2010). In each round, every component takes its lightest edge to another. A search skips
//! the boxes that lie within its own component.

use std::cell::Cell;

use petgraph::unionfind::UnionFind;

use super::super::instance::Tree;
use super::super::weights::Weights;
use super::for_all;
use crate::graph::KdTree;

const MIXED: u32 = u32::MAX;

/// A minimum spanning forest of the tree's vertices. None if it is stopped.
pub(in super::super) fn minimum_tree(
    weights: &Weights,
    points: &KdTree,
    should_stop: &dyn Fn() -> bool,
) -> Option<Tree> {
    let (size, vertices) = (weights.vertex_count(), points.members(0));
    let (mut sets, mut tree) = (UnionFind::<u32>::new(size), Tree::new());
    // No vertex of another component is nearer than this, now or later.
    let mut clearances = vec![0.0; size];
    while tree.len() + 1 < vertices.len() {
        let labels: Vec<u32> = (0..size as u32).map(|vertex| sets.find_mut(vertex)).collect();
        let boxes = points.summaries(|v| labels[v], |a, b| if a == b { a } else { MIXED });
        let mut lightest = vec![(f64::INFINITY, 0, 0); size];
        for_all(vertices, should_stop, |vertex| {
            let (label, best) = (labels[vertex], &mut lightest[labels[vertex] as usize]);
            if clearances[vertex] >= best.0 {
                return;
            }
            let limit = Cell::new(best.0);
            let is_wanted =
                |number: usize, distance| distance < limit.get() && boxes[number] != label;
            points.search(vertex, is_wanted, |other| {
                let distance = points.between(vertex, other);
                if distance < best.0 && labels[other] != label && weights.allows(vertex, other) {
                    *best = (distance, vertex, other);
                    limit.set(distance);
                }
            });
            clearances[vertex] = best.0;
        })?;
        // The chosen edges can close a cycle only if they all weigh the same, so any may be left.
        let before = tree.len();
        let chosen = lightest.into_iter().filter(|own| own.0.is_finite()).map(|own| (own.1, own.2));
        tree.extend(chosen.filter(|&(u, v)| sets.union(u as u32, v as u32)));
        if tree.len() == before {
            break;
        }
    }
    Some(tree)
}
