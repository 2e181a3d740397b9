//! A shallowest spanning tree, which decides whether a limit can be met at all.
//!
//! The least diameter is that of a breadth-first tree from the best vertex or edge. Each search
//! from a vertex gives every candidate a lower bound on its reach, so few searches are needed: the
//! most promising candidate is tried, and if it falls short, the vertex farthest from it is next.

use super::instance::{Limit, Tree};
use super::weights::Weights;
use crate::Stop;
use crate::engine::Limits;

/// A tree within the limit if there is one, and otherwise a tree that comes nearest. If the graph
/// is disconnected, it has too few edges.
pub(super) fn shallowest_tree(
    weights: &Weights,
    limit: Limit,
    limits: &Limits,
) -> Result<Tree, Stop> {
    let size = weights.vertex_count();
    if let Some(root) = limit.root() {
        return Ok(breadth_first(weights, (root, root)).1);
    }
    if weights.is_complete() {
        let is_hub = |&vertex: &usize| weights.around(vertex).count() + 1 == size;
        let mut tried = (0..size).take_while(|&vertex| vertex == 0 || limits.reached().is_none());
        if let Some(hub) = tried.find(is_hub) {
            return Ok(breadth_first(weights, (hub, hub)).1);
        }
    }
    if weights.is_complete() || weights.has_barred_edges() {
        let (depths, tree) = breadth_first(weights, (0, 0));
        let depth = depths.into_iter().max().unwrap_or(0);
        if depth == usize::MAX || 2 * depth <= limit.edges() {
            return Ok(tree);
        }
    }
    let ends =
        (0..weights.vertex_count()).map(|v| (v, v)).chain(weights.edges().map(|(u, v, _)| (u, v)));
    let mut candidates: Vec<((usize, usize), usize)> = ends.map(|ends| (ends, 0)).collect();
    let diameter = |(u, v): (usize, usize), reach: usize| 2 * reach + usize::from(u != v);
    while let Some(&(centre, least_reach)) =
        candidates.iter().min_by_key(|&&(ends, reach)| diameter(ends, reach))
    {
        let (depths, tree) = breadth_first(weights, centre);
        let farthest = (0..depths.len()).max_by_key(|&vertex| depths[vertex]).unwrap_or(0);
        if depths[farthest] == least_reach || diameter(centre, depths[farthest]) <= limit.edges() {
            return Ok(tree);
        }
        limits.reached().map_or(Ok(()), Err)?;
        let (distances, _) = breadth_first(weights, (farthest, farthest));
        for ((u, v), reach) in &mut candidates {
            *reach = distances[*u].min(distances[*v]).max(*reach);
        }
    }
    Ok(Vec::new())
}

/// The depths below a vertex `(v, v)` or an edge, and the tree.
fn breadth_first(weights: &Weights, (u, v): (usize, usize)) -> (Vec<usize>, Tree) {
    let mut depths = vec![usize::MAX; weights.vertex_count()];
    (depths[u], depths[v]) = (0, 0);
    let (mut order, mut tree) =
        if u == v { (vec![u], Vec::new()) } else { (vec![u, v], vec![(u, v)]) };
    let mut done = 0;
    while let Some(&vertex) = order.get(done).filter(|_| order.len() < depths.len()) {
        done += 1;
        for (neighbour, _) in weights.around(vertex) {
            if depths[neighbour] == usize::MAX {
                depths[neighbour] = depths[vertex] + 1;
                order.push(neighbour);
                tree.push((vertex, neighbour));
            }
        }
    }
    (depths, tree)
}
