//! An elimination order by the minimum fill-in heuristic, which stands for a tree decomposition.
//!
//! Eliminating a vertex joins all its neighbours to each other. The heuristic takes the vertex that
//! adds the fewest edges, and the order's width is the most neighbours that any has at its turn.

use std::collections::BTreeSet;

use crate::graph::Adjacency;

/// The work of one look at a pair of neighbours.
const WORK_PER_PAIR: u64 = 30;

/// None if the width would pass `max_width`, or on a stop.
pub(super) fn min_fill_order(
    graph: &Adjacency,
    max_width: usize,
    work: &mut u64,
    should_stop: &dyn Fn() -> bool,
) -> Option<Vec<usize>> {
    let star = |vertex| graph.at(vertex).iter().map(|at| at.neighbour).collect();
    let mut neighbours: Vec<BTreeSet<usize>> = (0..graph.vertex_count()).map(star).collect();
    // Each vertex with few enough neighbours, by its fill-in and then by their number.
    let (mut queue, mut keys) = (BTreeSet::new(), vec![(0, 0); neighbours.len()]);
    let (mut order, mut changed) = (Vec::new(), Vec::from_iter(0..neighbours.len()));
    while order.len() < neighbours.len() {
        for vertex in changed.drain(..) {
            queue.remove(&(keys[vertex], vertex));
            let degree = neighbours[vertex].len();
            if degree <= max_width {
                keys[vertex] = (missing_edges(&neighbours, vertex).len(), degree);
                queue.insert((keys[vertex], vertex));
                *work += WORK_PER_PAIR * (degree * degree / 2 + 5) as u64;
            }
        }
        let (_, vertex) = queue.pop_first().filter(|_| !should_stop())?;
        for (a, b) in missing_edges(&neighbours, vertex) {
            changed
                .extend(neighbours[a].intersection(&neighbours[b]).filter(|&&own| own != vertex));
            neighbours[a].insert(b);
            neighbours[b].insert(a);
        }
        for other in std::mem::take(&mut neighbours[vertex]) {
            neighbours[other].remove(&vertex);
            changed.push(other);
        }
        changed.sort_unstable();
        changed.dedup();
        order.push(vertex);
    }
    Some(order)
}

/// The pairs of a vertex's neighbours that are not adjacent.
fn missing_edges(neighbours: &[BTreeSet<usize>], vertex: usize) -> Vec<(usize, usize)> {
    let around = &neighbours[vertex];
    let pairs = around.iter().flat_map(|&a| around.range(..a).map(move |&b| (a, b)));
    pairs.filter(|(a, b)| !neighbours[*a].contains(b)).collect()
}
