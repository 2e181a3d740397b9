//! The longest paths in a forest of edges that a tree must have.
//!
//! A hop limit `H` is treated as a diameter limit `2H` with a tail of `H` edges at the root.

use super::instance::Limit;
use crate::graph::Adjacency;

/// The most edges on a path, where that tail counts.
pub(super) fn longest_allowed(limit: Limit) -> usize {
    if limit.root().is_some() { 2 * limit.edges() } else { limit.edges() }
}

/// Each vertex's eccentricity in the forest: the most edges on a path from it.
pub(super) fn eccentricities(forest: &Adjacency, limit: Limit) -> Vec<usize> {
    let size = forest.vertex_count();
    let (mut eccentricity, mut stack) = (vec![0; size], Vec::new());
    for vertex in 0..size {
        if eccentricity[vertex] == 0 && forest.degree(vertex) > 0 {
            // The farthest vertex from anywhere is an end of a longest path.
            (0..3)
                .fold(vertex, |start, _| sweep(forest, (start, 0), &mut eccentricity, &mut stack));
        }
    }
    if let Some(root) = limit.root() {
        sweep(forest, (root, limit.edges()), &mut eccentricity, &mut stack);
    }
    eccentricity
}

/// A depth-first search from `start`, which counts as `tail` edges deep. It raises each vertex's
/// eccentricity to its depth, and returns the deepest vertex.
fn sweep(
    forest: &Adjacency,
    (start, tail): (usize, usize),
    eccentricity: &mut [usize],
    stack: &mut Vec<(usize, usize, usize)>,
) -> usize {
    let mut farthest = (tail, start);
    stack.push((start, start, tail));
    while let Some((vertex, from, distance)) = stack.pop() {
        eccentricity[vertex] = eccentricity[vertex].max(distance);
        farthest = farthest.max((distance, vertex));
        let onward = forest.at(vertex).iter().filter(|at| at.neighbour != from);
        stack.extend(onward.map(|at| (at.neighbour, vertex, distance + 1)));
    }
    farthest.1
}
