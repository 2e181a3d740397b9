//! The checks' own graph algorithms, each in its plainest form.

use std::collections::HashSet;

use petgraph::unionfind::UnionFind;

use crate::Network;

/// The neighbours of each vertex, each with the edge's weight.
pub(super) type Lists = Vec<Vec<(usize, f64)>>;

pub(super) fn neighbours(
    vertex_count: usize,
    edges: impl IntoIterator<Item = (usize, usize, f64)>,
) -> Lists {
    let mut lists = vec![Vec::new(); vertex_count];
    for (u, v, weight) in edges {
        lists[u].push((v, weight));
        lists[v].push((u, weight));
    }
    lists
}

/// Each vertex that can be reached from some of the `sources`, with its fewest edges from them,
/// the nearest first.
pub(super) fn breadth_first(lists: &Lists, sources: &[usize]) -> Vec<(usize, usize)> {
    let mut seen: HashSet<usize> = sources.iter().copied().collect();
    let mut reached: Vec<_> = sources.iter().map(|&source| (source, 0)).collect();
    let mut done = 0;
    while let Some(&(vertex, hops)) = reached.get(done).filter(|_| reached.len() < lists.len()) {
        let new = lists[vertex].iter().filter(|&&(next, _)| seen.insert(next));
        reached.extend(new.map(|&(next, _)| (next, hops + 1)));
        done += 1;
    }
    reached
}

/// The vertex that is the most edges from the `sources`, and that number.
pub(super) fn farthest(lists: &Lists, sources: &[usize]) -> (usize, usize) {
    breadth_first(lists, sources).pop().unwrap_or_default()
}

/// The vertices of each component in rising order, and the components in that of their first.
pub(super) fn components(lists: &Lists) -> Vec<Vec<usize>> {
    let (mut seen, mut all) = (vec![false; lists.len()], Vec::new());
    for first in 0..lists.len() {
        if !seen[first] {
            let mut component: Vec<_> =
                breadth_first(lists, &[first]).iter().map(|at| at.0).collect();
            component.sort_unstable();
            component.iter().for_each(|&vertex| seen[vertex] = true);
            all.push(component);
        }
    }
    all
}

/// The weights of a minimum spanning tree: by Prim's algorithm on a complete network, whose edges
/// may not fit in memory, and else by Kruskal's.
pub(super) fn minimum_spanning_weights(network: &Network) -> Vec<f64> {
    if !network.is_complete() {
        let mut edges: Vec<_> = network.edges().collect();
        edges.sort_by(|a, b| a.weight.total_cmp(&b.weight));
        let mut joined = UnionFind::new(network.vertex_count());
        return edges
            .iter()
            .filter(|edge| joined.union(edge.u, edge.v))
            .map(|e| e.weight)
            .collect();
    }
    let mut outside: Vec<_> = (1..network.vertex_count()).map(|v| (v, f64::INFINITY)).collect();
    let (mut last, mut weights) = (0, Vec::new());
    loop {
        for (vertex, nearest) in &mut outside {
            *nearest = nearest.min(network.distance(last, *vertex).unwrap_or(f64::INFINITY));
        }
        let next = (0..outside.len()).min_by(|&a, &b| outside[a].1.total_cmp(&outside[b].1));
        let Some((vertex, weight)) = next.map(|next| outside.swap_remove(next)) else {
            return weights;
        };
        last = vertex;
        weights.push(weight);
    }
}

/// The number of a connected network's spanning trees, in floating point: by Kirchhoff's theorem,
/// the determinant of its Laplacian without the last row and column. That matrix is positive
/// definite, so elimination needs no pivoting.
pub(super) fn spanning_tree_count(network: &Network) -> f64 {
    let size = network.vertex_count();
    let mut laplacian = vec![vec![0.0; size]; size];
    for edge in network.edges() {
        for (from, to) in [(edge.u, edge.v), (edge.v, edge.u)] {
            laplacian[from][from] += 1.0;
            laplacian[from][to] -= 1.0;
        }
    }
    let mut determinant = 1.0;
    for step in 0..size - 1 {
        let pivot = laplacian[step].clone();
        determinant *= pivot[step];
        for row in &mut laplacian[step + 1..] {
            let factor = row[step] / pivot[step];
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= factor * above);
        }
    }
    determinant
}
