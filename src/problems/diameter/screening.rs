//! Quick proofs that no tree meets the side constraints.
//!
//! The Moore bound counts the vertices that fit around a centre: a vertex of degree `d` on one
//! level makes room for `d - 1` on the next. The most fit if the highest degree limits come first.

use super::eccentricity::{eccentricities, longest_allowed};
use super::instance::Instance;
use super::violations::coefficient;
use crate::graph::{exact_sum, greedy_forest};

/// Sorting more edges than this takes too long for a test that seldom succeeds.
const MAX_SORTED_EDGES: usize = 1_000_000;

/// Whether some test shows that there is no tree. The graph must be connected.
pub(super) fn has_no_tree(instance: &Instance) -> bool {
    let (size, limit, rules) = (instance.vertex_count(), instance.limit, instance.rules);
    let forest = instance.required_forest();
    let branch_vertices = (0..size).filter(|&vertex| forest.degree(vertex) > 2).count();
    let degree_limits: Vec<usize> = (0..size).map(|vertex| rules.degree_limit(vertex)).collect();
    let mut centre: Vec<usize> = (0..size).collect();
    centre.sort_by_key(|&vertex| std::cmp::Reverse(degree_limits[vertex]));
    centre.truncate(1 + usize::from(limit.has_central_edge()));
    let centre = limit.root().map_or(centre, |root| vec![root]);
    (0..size).any(|vertex| forest.degree(vertex) > degree_limits[vertex])
        || rules.max_branch_vertices.is_some_and(|most| branch_vertices > most)
        || eccentricities(&forest, limit).into_iter().any(|own| own > longest_allowed(limit))
        || !meets_moore_bound(&degree_limits, &centre, rules.max_branch_vertices, limit.depth())
        || exceeds_a_budget(instance)
}

/// Whether all vertices could lie within `depth` edges of this centre, if every pair had an edge.
pub(super) fn meets_moore_bound(
    degree_limits: &[usize],
    centre: &[usize],
    max_branch_vertices: Option<usize>,
    depth: usize,
) -> bool {
    let size = degree_limits.len();
    if degree_limits.contains(&0) {
        return size == 1;
    }
    let sorted = |is_central: bool| {
        let vertices = (0..size).filter(|vertex| centre.contains(vertex) == is_central);
        let mut limits: Vec<usize> = vertices.map(|v| degree_limits[v].min(size)).collect();
        limits.sort_unstable_by(|a, b| b.cmp(a));
        limits
    };
    let (central, others) = (sorted(true), sorted(false));
    let most = max_branch_vertices.unwrap_or(size);
    (0..=central.len().min(most)).any(|in_centre| {
        let mut room: usize = degrees(&central, in_centre).map(|d| d + 1 - centre.len()).sum();
        let mut waiting = degrees(&others, most - in_centre);
        for _ in 0..depth {
            room = waiting.by_ref().take(room).map(|degree| degree - 1).sum();
        }
        waiting.next().is_none()
    })
}

/// The highest degrees within falling limits, if only the first few may be above 2.
fn degrees(limits: &[usize], branch_vertices: usize) -> impl Iterator<Item = usize> {
    let degree = move |(place, &limit): (usize, &usize)| {
        if place < branch_vertices { limit } else { limit.min(2) }
    };
    limits.iter().enumerate().map(degree)
}

/// Whether even the spanning tree that is least in a row exceeds it.
fn exceeds_a_budget(instance: &Instance) -> bool {
    let (weights, rules) = (&instance.weights, instance.rules);
    let budgets = rules.rows.iter().filter(|row| row.upper().is_finite());
    budgets.take_while(|_| weights.edge_count() <= MAX_SORTED_EDGES).any(|row| {
        let keyed = weights.allowed_edges().map(|(index, edge)| {
            let key = if rules.is_required(index) { f64::MIN } else { coefficient(row, index) };
            (key, (index, edge.u, edge.v))
        });
        let mut edges: Vec<_> = keyed.collect();
        edges.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let least = greedy_forest(weights.vertex_count(), edges.into_iter().map(|edge| edge.1));
        exact_sum(least.into_iter().map(|index| coefficient(row, index))) > row.upper()
    })
}
