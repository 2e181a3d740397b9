//! The bound: the minimum spanning tree with the forced edges and without the forbidden ones.
//!
//! The forced edges forbid others. If they reach `a` edges from one end of an edge and `b` from
//! the other, that edge would make a path of `a + 1 + b`. They also forbid the other edges at a
//! vertex whose degree limit they fill. Required edges are forced at the root.

use std::cmp::Ordering;

use petgraph::unionfind::UnionFind;

use super::super::eccentricity::{eccentricities, longest_allowed};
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
        if node.forced.is_empty() {
            node.forced.clone_from(&sorted.required);
        }
        let forest = Adjacency::new(size, node.forced.iter().map(|&edge| sorted.ends(edge)));
        let mut eccentricity = eccentricities(&forest, limit);
        let longest = longest_allowed(limit);
        if eccentricity.iter().any(|&eccentricity| eccentricity > longest) {
            return Ok(Bound::Closed);
        }
        for (vertex, &most) in instance.rules.degree_limits.iter().enumerate() {
            match forest.degree(vertex).cmp(&most) {
                Ordering::Less => {}
                // No further edge fits at such a vertex.
                Ordering::Equal => eccentricity[vertex] = longest,
                Ordering::Greater => return Ok(Bound::Closed),
            }
        }
        self.is_forbidden.resize(sorted.edges.len(), false);
        node.forbidden.iter().for_each(|&edge| self.is_forbidden[edge as usize] = true);
        let is_allowed = |&edge: &u32| {
            let (u, v) = sorted.ends(edge);
            !self.is_forbidden[edge as usize] && eccentricity[u] + 1 + eccentricity[v] <= longest
        };
        let mut sets = UnionFind::new(size);
        let candidates =
            node.forced.iter().copied().chain((0..sorted.edges.len() as u32).filter(is_allowed));
        let joins = |&edge: &u32| sets.union(sorted.ends(edge).0, sorted.ends(edge).1);
        let edges: Vec<u32> = candidates.filter(joins).take(size - 1).collect();
        node.forbidden.iter().for_each(|&edge| self.is_forbidden[edge as usize] = false);
        context.spend(100 * size as u64 + 4 * u64::from(edges.last().copied().unwrap_or(0)));
        if edges.len() < size - 1 {
            return Ok(Bound::Closed);
        }
        let weights = || edges.iter().map(|&edge| sorted.edges[edge as usize].2);
        let rounding = rounding_error(size) * weights().map(f64::abs).sum::<f64>();
        let bound = weights().sum::<f64>() - rounding;
        if bound < context.cutoff() {
            let tree = sorted.tree(&edges);
            let shape = Shape::new(&tree.ends);
            let meets_rules =
                || instance.rules.check(instance.weights.network, &tree.indices).is_ok();
            if limit.check(&shape).is_ok() && meets_rules() {
                context.offer(tree);
                return Ok(Bound::Closed);
            }
            if node.forced.len() == edges.len() {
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
