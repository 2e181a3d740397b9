//! How a node is split: on whether a vertex is a branch vertex, on a vertex's depth, or on an edge.

use std::sync::Arc;

use super::centres::CentreBounds;
use super::graph::LayeredGraph;
use super::node_lp::Fractions;
use super::region::Region;
use crate::lp::BranchRows;

/// A split of a lower score is not fractional beyond the error of the LP.
const LEAST_SCORE: f64 = 1e-6;
/// Under side constraints, a split must be this fractional to come before those of the next kind.
const CLEARLY_FRACTIONAL: f64 = 0.05;

#[derive(Default)]
pub(super) enum Split {
    /// Not at all: it goes back to wait for its turn.
    #[default]
    Later,
    ByCentre(Option<Arc<CentreBounds>>),
    /// The vertex is at most this deep, or deeper.
    ByDepth(usize, usize),
    /// The vertex has a degree above 2, or not.
    ByBranchVertex(usize),
    /// The tree has the edge of this index, or not.
    ByEdge(usize),
    /// As a plug-in has said: the rows of each child.
    ByRows(Vec<BranchRows>),
}

/// The split of an indexed instance. There is none if every vertex has one arc left.
pub(super) fn split_region(
    graph: &LayeredGraph,
    region: &Region,
    fractions: &Fractions,
) -> Option<Split> {
    if let Some(vertex) = most_fractional(fractions.branch_vertices.iter()) {
        return Some(Split::ByBranchVertex(vertex));
    }
    let is_free = |edge: usize| !region.is_required(edge);
    let has_fractional_depth = fractions.depths.iter().any(|own| is_clearly_fractional(own.2));
    let edge = most_fractional(fractions.edges.iter().filter(|own| is_free(own.0)));
    if let Some(edge) = edge.filter(|_| !has_fractional_depth) {
        return Some(Split::ByEdge(edge));
    }
    split_by_depth(graph, &fractions.depths).or_else(|| {
        let undecided = graph.terminals.iter().filter(|&&v| graph.arcs_into(v).nth(1).is_some());
        let arcs = undecided.flat_map(|&vertex| graph.arcs_into(vertex));
        let free = arcs.filter(|&arc| is_free(graph.edges[arc] as usize));
        let lightest = free.min_by(|&a, &b| graph.costs[a].total_cmp(&graph.costs[b]))?;
        Some(Split::ByEdge(graph.edges[lightest] as usize))
    })
}

pub(super) fn is_clearly_fractional(value: f64) -> bool {
    value.min(1.0 - value) > CLEARLY_FRACTIONAL
}

fn most_fractional<'v>(values: impl Iterator<Item = &'v (usize, f64)>) -> Option<usize> {
    let fractional = values.filter(|own| is_clearly_fractional(own.1));
    fractional.min_by(|a, b| (a.1 - 0.5).abs().total_cmp(&(b.1 - 0.5).abs())).map(|own| own.0)
}

/// How good a split of a vertex at a depth is, given its LP value at or above that depth.
fn split_score(&(_, depth, value): &(usize, usize, f64)) -> f64 {
    value.min(1.0 - value) / (depth + 1) as f64
}

/// The most even split of a depth, a shallow one for choice. There is none if every vertex has one
/// depth left.
pub(super) fn split_by_depth(
    graph: &LayeredGraph,
    cumulative_values: &[(usize, usize, f64)],
) -> Option<Split> {
    let depths = |vertex: usize| graph.copies_of(vertex).map(|copy| copy / graph.size);
    let splits =
        |vertex, depth| depths(vertex).any(|d| d <= depth) && depths(vertex).any(|d| d > depth);
    let usable = cumulative_values
        .iter()
        .filter(|split| split_score(split) > LEAST_SCORE && splits(split.0, split.1));
    if let Some(&(vertex, depth, _)) =
        usable.max_by(|a, b| split_score(a).total_cmp(&split_score(b)))
    {
        return Some(Split::ByDepth(vertex, depth));
    }
    // Without a fractional LP: the copy with the most arcs below it decides the most.
    let mut leaving = vec![0; graph.copies()];
    graph.tails.iter().for_each(|&tail| leaving[tail as usize] += 1);
    let tops = graph.terminals.iter().filter_map(|&vertex| graph.copies_of(vertex).next());
    let open = tops.filter(|&copy| splits(copy % graph.size, copy / graph.size));
    let copy = open.max_by_key(|&copy| (std::cmp::Reverse(copy / graph.size), leaving[copy]))?;
    Some(Split::ByDepth(copy % graph.size, copy / graph.size))
}
