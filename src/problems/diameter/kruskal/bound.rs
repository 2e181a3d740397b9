//! The bound: the minimum spanning tree with the forced edges and without the forbidden ones.
//!
//! The forced edges forbid others. If they reach `a` edges from one end of an edge and `b` from
//! the other, that edge would make a path of `a + 1 + b`. A hop limit `H` is treated as a diameter
//! limit `2H` with a forced tail of `H` edges at the root.

use petgraph::unionfind::UnionFind;

use super::super::instance::{Limit, Tree};
use super::super::shape::Shape;
use super::node::{Fixings, KruskalSearch};
use crate::Result;
use crate::engine::{Bound, Bounder, Context};
use crate::graph::Adjacency;
use crate::tolerance::rounding_error;

#[derive(Default)]
pub(in super::super) struct Kruskal {
    is_forbidden: Vec<bool>,
    /// The last tree's edges, the forced ones first, and its shape, which numbers them alike.
    pub(super) last: Option<(Vec<u32>, Shape)>,
}

impl Bounder<KruskalSearch<'_>> for Kruskal {
    fn bound(
        &mut self,
        node: &mut Fixings,
        context: &mut Context<'_, KruskalSearch<'_>>,
    ) -> Result<Bound> {
        let (instance, sorted) = (context.problem().instance, &context.problem().shared);
        let (size, limit) = (instance.vertex_count(), instance.limit);
        let forest = Adjacency::new(size, node.forced.iter().map(|&edge| sorted.ends(edge)));
        let eccentricity = eccentricities(&forest, limit);
        let longest = if limit.root().is_some() { 2 * limit.edges() } else { limit.edges() };
        if eccentricity.iter().any(|&eccentricity| eccentricity > longest) {
            return Ok(Bound::Closed);
        }
        self.is_forbidden.resize(sorted.0.len(), false);
        node.forbidden.iter().for_each(|&edge| self.is_forbidden[edge as usize] = true);
        let is_allowed = |&edge: &u32| {
            let (u, v) = sorted.ends(edge);
            !self.is_forbidden[edge as usize] && eccentricity[u] + 1 + eccentricity[v] <= longest
        };
        let mut sets = UnionFind::new(size);
        let candidates =
            node.forced.iter().copied().chain((0..sorted.0.len() as u32).filter(is_allowed));
        let joins = |&edge: &u32| sets.union(sorted.ends(edge).0, sorted.ends(edge).1);
        let edges: Vec<u32> = candidates.filter(joins).take(size - 1).collect();
        node.forbidden.iter().for_each(|&edge| self.is_forbidden[edge as usize] = false);
        context.spend(100 * size as u64 + 4 * u64::from(edges.last().copied().unwrap_or(0)));
        if edges.len() < size - 1 {
            return Ok(Bound::Closed);
        }
        let weights = || edges.iter().map(|&edge| sorted.0[edge as usize].2);
        let rounding = rounding_error(size) * weights().map(f64::abs).sum::<f64>();
        let bound = weights().sum::<f64>() - rounding;
        if bound < context.cutoff() {
            let tree: Tree = edges.iter().map(|&edge| sorted.ends(edge)).collect();
            let shape = Shape::new(&tree);
            if limit.check(&shape).is_ok() {
                context.offer(tree);
                return Ok(Bound::Closed);
            }
            self.last = Some((edges, shape));
            context.guide(&[])?;
        }
        Ok(Bound::AtLeast(bound))
    }

    fn name(&self) -> &'static str {
        "kruskal"
    }
}

/// Each vertex's eccentricity in the forest of forced edges: the most edges on a path from it.
fn eccentricities(forest: &Adjacency, limit: Limit) -> Vec<usize> {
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
