//! Spanning forests, components, and the test for a spanning tree.

use petgraph::unionfind::UnionFind;

use super::network::{Edge, Network};

/// Kruskal's algorithm: of the `(edge, u, v)` triples, in their order, the edges that close no
/// cycle.
pub(crate) fn greedy_forest(
    vertex_count: usize,
    edges: impl IntoIterator<Item = (usize, usize, usize)>,
) -> Vec<usize> {
    let mut sets = UnionFind::new(vertex_count);
    let joins = edges.into_iter().filter(|&(_, u, v)| sets.union(u, v));
    joins.map(|(edge, ..)| edge).take(vertex_count.saturating_sub(1)).collect()
}

/// A minimum spanning tree of a point set or a matrix, by Prim's algorithm in linear memory.
pub(crate) fn dense_minimum_tree(network: &Network) -> Vec<Edge> {
    // For each vertex `v` outside the tree, its lightest edge from a vertex `u` inside.
    let mut links: Vec<_> =
        (1..network.vertex_count()).map(|v| Edge::new(0, v, f64::INFINITY)).collect();
    let (mut tree, mut last) = (Vec::new(), 0);
    loop {
        for link in &mut links {
            if let Some(weight) = network.distance(last, link.v).filter(|&own| own < link.weight) {
                *link = Edge::new(last, link.v, weight);
            }
        }
        let lightest =
            (0..links.len()).min_by(|&a, &b| links[a].weight.total_cmp(&links[b].weight));
        let Some(Edge { u, v, weight }) = lightest.map(|at| links.swap_remove(at)) else {
            return tree;
        };
        tree.push(Edge::new(u.min(v), u.max(v), weight));
        last = v;
    }
}

/// The vertices of each connected component, the largest component first.
pub(crate) fn components(
    vertex_count: usize,
    ends: impl IntoIterator<Item = (usize, usize)>,
) -> Vec<Vec<usize>> {
    let mut sets = UnionFind::new(vertex_count);
    for (u, v) in ends {
        sets.union(u, v);
    }
    let mut components = vec![Vec::new(); vertex_count];
    (0..vertex_count).for_each(|vertex| components[sets.find_mut(vertex)].push(vertex));
    components.retain(|component| !component.is_empty());
    components.sort_by_key(|component| (std::cmp::Reverse(component.len()), component[0]));
    components
}

/// The degree of each vertex in a spanning tree, or why the edges are not one.
pub(crate) fn tree_degrees(
    vertex_count: usize,
    ends: impl ExactSizeIterator<Item = (usize, usize)>,
) -> Result<Vec<usize>, String> {
    if ends.len() + 1 != vertex_count {
        return Err(format!(
            "{} edges are no spanning tree of {vertex_count} vertices",
            ends.len()
        ));
    }
    let (mut sets, mut degrees) = (UnionFind::new(vertex_count), vec![0; vertex_count]);
    for (u, v) in ends {
        if sets.try_union(u, v) != Ok(true) {
            return Err(format!("the edge {u}-{v} closes a cycle or leaves the graph"));
        }
        degrees[u] += 1;
        degrees[v] += 1;
    }
    Ok(degrees)
}
