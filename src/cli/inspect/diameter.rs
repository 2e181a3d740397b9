//! The most edges on a shortest path, from few searches (Takes and Kosters).
//!
//! A search from one vertex bounds every other's distance to its farthest, from above and below.
//! Searches alternate between the likeliest end of a longest path and the likeliest centre.

use serde::Serialize;

use crate::graph::Adjacency;

/// About a second's worth of edges to follow. After that the bounds are reported.
const WORK: usize = 30_000_000;

#[derive(Serialize)]
pub(super) struct Diameter {
    /// Known where the bounds meet.
    diameter: Option<usize>,
    pub(super) diameter_bounds: [usize; 2],
}

impl Diameter {
    pub(super) fn between(low: usize, high: usize) -> Self {
        Self { diameter: (low == high).then_some(low), diameter_bounds: [low, high] }
    }

    pub(super) fn of(graph: &Adjacency, component: &[usize]) -> Self {
        let count = graph.vertex_count();
        let (mut low, mut high, mut hops) = (vec![0; count], vec![count; count], vec![0; count]);
        let (mut open, mut longest) = (component.to_vec(), 0);
        for turn in 0..(WORK / (count + 2 * graph.edge_count())).max(3) {
            let source = match turn % 2 {
                0 => open.iter().max_by_key(|&&vertex| high[vertex]),
                _ => component.iter().filter(|&&v| low[v] < high[v]).min_by_key(|&&v| low[v]),
            };
            let Some(&source) = source.filter(|_| !open.is_empty()) else { break };
            let mut reach = 0;
            hops[source] = 0;
            for (vertex, back) in graph.breadth_first(source, |_| true) {
                reach = hops[back.neighbour] + 1;
                hops[vertex] = reach;
            }
            for &vertex in component {
                low[vertex] = hops[vertex].max(reach - hops[vertex]).max(low[vertex]);
                high[vertex] = high[vertex].min(reach + hops[vertex]);
            }
            longest = longest.max(reach);
            open.retain(|&vertex| high[vertex] > longest);
        }
        Self::between(longest, open.iter().map(|&vertex| high[vertex]).fold(longest, usize::max))
    }
}
