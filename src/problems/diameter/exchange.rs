//! Edge exchanges: a vertex moves to a nearer parent with its whole subtree, if that still fits.

use super::instance::{Instance, Tree};
use super::shape::Shape;

/// Later passes gain next to nothing.
const MAX_PASSES: usize = 8;

/// Makes exchanges while any lightens the tree.
pub(super) fn descend(instance: &Instance, tree: &[(usize, usize)]) -> Tree {
    let (weights, shape) = (&instance.weights, Shape::new(tree));
    let centre = instance.limit.centre_of(&shape);
    let (_, mut parents) = shape.hang_from(&centre);
    let size = parents.len();
    // Upper bounds: a subtree that moves away is not taken off its old ancestors' heights.
    let mut heights = vec![0; size];
    for _ in 0..MAX_PASSES {
        heights.fill(0);
        (0..size).for_each(|vertex| raise_ancestors(&parents, &mut heights, vertex));
        let mut has_moved = false;
        for vertex in (0..size).filter(|vertex| !centre.contains(vertex)) {
            let weight = weights.between(vertex, parents[vertex]);
            let max_depth = instance.limit.depth().saturating_sub(heights[vertex]);
            let mut nearer =
                weights.nearest(vertex).iter().take_while(|neighbour| neighbour.1 < weight);
            if let Some(&(parent, _)) =
                nearer.find(|neighbour| may_hang(vertex, neighbour.0, max_depth, &parents))
            {
                parents[vertex] = parent;
                raise_ancestors(&parents, &mut heights, vertex);
                has_moved = true;
            }
        }
        if !has_moved {
            break;
        }
    }
    let below = (0..size)
        .filter(|&vertex| parents[vertex] != vertex)
        .map(|vertex| (parents[vertex], vertex));
    below.chain(centre.windows(2).map(|ends| (ends[0], ends[1]))).collect()
}

/// Whether `vertex` would be at most `max_depth` deep under `parent`, and not its own ancestor.
fn may_hang(vertex: usize, parent: usize, max_depth: usize, parents: &[usize]) -> bool {
    ancestors(parents, parent)
        .enumerate()
        .all(|(steps, above)| steps < max_depth && above != vertex)
}

/// The vertex itself, and those above it.
fn ancestors(parents: &[usize], vertex: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(vertex), |&vertex| {
        Some(parents[vertex]).filter(|&parent| parent != vertex)
    })
}

fn raise_ancestors(parents: &[usize], heights: &mut [usize], mut vertex: usize) {
    while parents[vertex] != vertex && heights[parents[vertex]] <= heights[vertex] {
        heights[parents[vertex]] = heights[vertex] + 1;
        vertex = parents[vertex];
    }
}
