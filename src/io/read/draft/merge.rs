//! Edges that join the same two vertices: parallel edges, opposite arcs and corrections.

use super::edge_data::NamedValues;
use crate::Edge;

/// What becomes of the edges between one pair of vertices.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Repeats {
    Lightest,
    Last,
    KeepAll,
    /// Each arc and an opposite one make an edge, the lightest with the lightest, unless a budget
    /// tells them apart.
    PairArcs,
}

/// Applies the rule. The edges that stay keep their order. `places` has each edge's place in the
/// input, and a merged one gets that of the edge whose weight it has.
pub(super) fn merge(
    edges: &mut Vec<Edge>,
    places: &mut Vec<u32>,
    vertex_count: usize,
    rule: Repeats,
    budgeted: &[NamedValues],
) {
    if rule == Repeats::KeepAll {
        return;
    }
    let mut kept = vec![true; edges.len()];
    let (mut entries, starts) = by_lower_end(edges, vertex_count);
    for range in starts.windows(2) {
        let entries = &mut entries[range[0] as usize..range[1] as usize];
        entries.sort_unstable();
        for group in entries.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1) {
            let group = group.iter().map(|&(_, edge)| edge as usize);
            if rule == Repeats::PairArcs {
                pair_arcs(edges, places, group, budgeted, &mut kept);
            } else {
                group.reduce(|first, repeat| {
                    if rule == Repeats::Last || edges[repeat].weight < edges[first].weight {
                        edges[first].weight = edges[repeat].weight;
                        places[first] = places[repeat];
                    }
                    kept[repeat] = false;
                    first
                });
            }
        }
    }
    retain(edges, &kept);
    retain(places, &kept);
}

/// Keeps the entries that are marked.
pub(super) fn retain<T>(list: &mut Vec<T>, kept: &[bool]) {
    let mut kept = kept.iter();
    list.retain(|_| kept.next() == Some(&true));
}

/// Sorts `(higher end, edge)` by the lower end in linear time, and says where each end starts.
fn by_lower_end(edges: &[Edge], vertex_count: usize) -> (Vec<(u32, u32)>, Vec<u32>) {
    let mut starts = vec![0u32; vertex_count + 1];
    for edge in edges {
        starts[edge.u.min(edge.v)] += 1;
    }
    for vertex in 0..vertex_count {
        starts[vertex + 1] += starts[vertex];
    }
    let mut entries = vec![(0, 0); edges.len()];
    for (index, edge) in edges.iter().enumerate().rev() {
        let start = &mut starts[edge.u.min(edge.v)];
        *start -= 1;
        entries[*start as usize] = (edge.u.max(edge.v) as u32, index as u32);
    }
    (entries, starts)
}

fn pair_arcs(
    edges: &mut [Edge],
    places: &mut [u32],
    group: impl Iterator<Item = usize>,
    budgeted: &[NamedValues],
    kept: &mut [bool],
) {
    let (mut up, mut down): (Vec<_>, Vec<_>) = group.partition(|&arc| edges[arc].u < edges[arc].v);
    for arcs in [&mut up, &mut down] {
        arcs.sort_by(|&a, &b| edges[a].weight.total_cmp(&edges[b].weight));
    }
    for (a, b) in up.into_iter().zip(down) {
        let [there, back] = [a, b].map(|arc| places[arc] as usize);
        if budgeted.iter().any(|own| own.values[there] != own.values[back]) {
            continue;
        }
        let (first, second) = (a.min(b), a.max(b));
        if edges[second].weight < edges[first].weight {
            edges[first].weight = edges[second].weight;
            places[first] = places[second];
        }
        kept[second] = false;
    }
}
