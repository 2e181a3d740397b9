//! A path with one edge too many cannot all be in the tree. Child `i` forbids its `i`-th free edge
//! and forces those before it, so unlike the paper's, the children share no tree.
//!
//! The same goes for one edge too many at a vertex with a degree limit. For any other rule that the
//! tree breaks, all its edges are branched on, as in Lawler's ranking of solutions.

use super::super::instance::Limit;
use super::super::options::PathRule;
use super::super::shape::Shape;
use super::bound::Kruskal;
use super::node::{Fixings, KruskalSearch};
use crate::Result;
use crate::engine::{BranchingRule, Children, Context};
use crate::solve::Rules;

impl BranchingRule<KruskalSearch<'_>, Kruskal> for PathRule {
    fn branch(
        &mut self,
        node: &Fixings,
        bounder: &mut Kruskal,
        children: &mut Children<Fixings>,
        context: &mut Context<'_, KruskalSearch<'_>>,
    ) -> Result<()> {
        let Some((edges, shape)) = bounder.last.take() else { return Ok(()) };
        let instance = context.problem().instance;
        let limit = instance.limit;
        let is_free = |place: usize| place >= node.forced.len();
        let is_too_long = instance.shortcuts.is_separable || limit.check(&shape).is_err();
        let mut path = match (overfull_star(&shape, instance.rules), self) {
            (Some(star), _) => star,
            _ if !is_too_long => (0..edges.len()).collect(),
            (_, Self::LongestPath) => piece_of_longest_path(&shape, limit),
            (_, Self::FewestChildren) => least_free_path(&shape, limit, is_free, context),
        };
        path.retain(|&place| is_free(place));
        // From the middle outward: the forced edges then stay in one piece, and forbid the most.
        let middle = if limit.root().is_some() { 0 } else { path.len() / 2 };
        let mut order: Vec<usize> = (0..path.len()).collect();
        order.sort_by_key(|&index| index.abs_diff(middle));
        let mut rest = node.clone();
        for edge in order.into_iter().map(|index| edges[path[index]]) {
            let mut child = rest.clone();
            child.forbidden.push(edge);
            children.push(child);
            rest.forced.push(edge);
        }
        Ok(())
    }

    fn name(&self) -> &'static str {
        PathRule::name(*self)
    }
}

/// The places of the first edges at a vertex that exceed its degree limit. Forced edges come first.
fn overfull_star(shape: &Shape, rules: &Rules) -> Option<Vec<usize>> {
    let mut limits = rules.degree_limits.iter().enumerate();
    let (vertex, &most) = limits.find(|&(vertex, &most)| shape.graph.degree(vertex) > most)?;
    let mut places: Vec<usize> = shape.graph.at(vertex).iter().map(|at| at.edge).collect();
    places.sort_unstable();
    places.truncate(most + 1);
    Some(places)
}

/// The middle of the longest path, or under a hop limit its start. Paths are lists of the places
/// of their edges in the tree.
fn piece_of_longest_path(shape: &Shape, limit: Limit) -> Vec<usize> {
    let mut vertices = limit.longest_path(shape);
    vertices.reverse();
    let skipped = if limit.root().is_some() { 0 } else { (vertices.len() - limit.edges() - 2) / 2 };
    let place = |ends: &[usize]| {
        shape.graph.at(ends[0]).iter().find(|at| at.neighbour == ends[1]).map(|at| at.edge)
    };
    vertices[skipped..].windows(2).take(limit.edges() + 1).filter_map(place).collect()
}

fn least_free_path(
    shape: &Shape,
    limit: Limit,
    is_free: impl Fn(usize) -> bool,
    context: &mut Context<'_, KruskalSearch<'_>>,
) -> Vec<usize> {
    let mut best = piece_of_longest_path(shape, limit);
    let mut fewest = best.iter().filter(|&&place| is_free(place)).count();
    let (mut path, mut stack) = (Vec::new(), Vec::new());
    for start in limit.root().map_or(0..shape.graph.vertex_count(), |root| root..root + 1) {
        stack.extend(shape.graph.at(start).iter().map(|&at| (start, at, 0, 0)));
        while let Some((from, at, length, free)) = stack.pop() {
            context.spend(5);
            let free = free + usize::from(is_free(at.edge));
            path.truncate(length);
            path.push(at.edge);
            if free < fewest && path.len() > limit.edges() {
                (best, fewest) = (path.clone(), free);
            } else if free < fewest {
                let onward =
                    shape.graph.at(at.neighbour).iter().filter(|next| next.neighbour != from);
                stack.extend(onward.map(|&next| (at.neighbour, next, length + 1, free)));
            }
        }
        if context.should_stop() {
            break;
        }
    }
    best
}
