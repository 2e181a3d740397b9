//! The nodes and solutions of the spanning-tree problems.

use serde::Deserialize;

use super::super::{Decision, Hint, Quantity};
use super::PartNumbering;
use crate::engine::unpack;

type Decisions = Option<Vec<Decision>>;

/// Of the branch problems' Lagrangian method, by their numbers in the kernel.
#[derive(Deserialize)]
struct LagrangianNode {
    /// Whether each pays its fee.
    vertices: Vec<(usize, bool)>,
    /// Whether each is in the tree.
    edges: Vec<(usize, bool)>,
}

/// Of the diameter's Kruskal method, by their places in the sorted list.
#[derive(Deserialize)]
struct KruskalNode {
    forced: Vec<u32>,
    forbidden: Vec<u32>,
}

#[derive(Deserialize)]
enum LayeredNode {
    Everything,
    /// The central edges from this vertex to later ones.
    EdgesFrom(usize),
    Centred {
        centre: [usize; 2],
        is_screened: bool,
        /// Each vertex, with its least and greatest depth.
        depths: Vec<(usize, usize, usize)>,
        /// As `(tail, head)`, where a vertex at a depth is `depth * size + vertex`.
        arcs: Option<Vec<(u32, u32)>>,
    },
}

/// Of the ordered problem's min-cut method, for each boundary between two weights.
#[derive(Deserialize)]
struct CountsNode {
    lower: Vec<i32>,
    upper: Vec<i32>,
    /// `(from, to, most)`: the count at `to` exceeds that at `from` by `most` or less.
    differences: Vec<(usize, usize, i32)>,
}

pub(super) fn kernel_edges(bytes: &[u8], part: &PartNumbering) -> Decisions {
    let tree: Vec<usize> = unpack(bytes).ok()?;
    tree.iter().map(|&edge| Some(Quantity::Edge(*part.edges.get(edge)?).is(true))).collect()
}

pub(super) fn lagrangian_node(bytes: &[u8], part: &PartNumbering) -> Decisions {
    let LagrangianNode { vertices, edges } = unpack(bytes).ok()?;
    let mut decisions = Vec::new();
    for (vertex, pays) in vertices {
        decisions.push(Quantity::Excess(*part.vertices.get(vertex)?).is(pays));
    }
    for (edge, is_chosen) in edges {
        decisions.push(Quantity::Edge(*part.edges.get(edge)?).is(is_chosen));
    }
    Some(decisions)
}

pub(super) fn links(bytes: &[u8], _: &PartNumbering) -> Decisions {
    let tree: Vec<(usize, usize)> = unpack(bytes).ok()?;
    Some(tree.into_iter().map(|(u, v)| Quantity::Link(u, v).is(true)).collect())
}

/// The first vertex of the centre, or none for the root.
pub(super) fn stars_node(bytes: &[u8], _: &PartNumbering) -> Decisions {
    let first: Option<usize> = unpack(bytes).ok()?;
    Some(first.into_iter().flat_map(|first| Quantity::FirstCentral.within(first, first)).collect())
}

pub(super) fn kruskal_node(bytes: &[u8], part: &PartNumbering) -> Decisions {
    let KruskalNode { forced, forbidden } = unpack(bytes).ok()?;
    let mut decisions = Vec::new();
    for (places, is_used) in [(forced, true), (forbidden, false)] {
        for place in places {
            let &(u, v) = part.ends.get(place as usize)?;
            decisions.push(Quantity::Link(u, v).is(is_used));
        }
    }
    Some(decisions)
}

pub(super) fn layered_node(bytes: &[u8], part: &PartNumbering) -> Decisions {
    let mut decisions = Vec::new();
    match unpack(bytes).ok()? {
        LayeredNode::Everything => {}
        LayeredNode::EdgesFrom(first) => {
            decisions.extend(Quantity::FirstCentral.within(first, first));
        }
        LayeredNode::Centred { centre: [u, v], is_screened, depths, arcs } => {
            let centre = if u == v { Quantity::Central(u) } else { Quantity::CentralEdge(u, v) };
            decisions.push(centre.is(true));
            decisions.extend(is_screened.then(|| Decision::Hint(Hint::Screened, Vec::new())));
            for (vertex, least, most) in depths {
                decisions.extend(Quantity::Depth(vertex).within(least, most));
            }
            let size = part.size as u32;
            let named = |(tail, head)| (tail % size, head % size, head / size);
            decisions
                .extend(arcs.map(|arcs| Decision::Arcs(arcs.into_iter().map(named).collect())));
        }
    }
    Some(decisions)
}

pub(super) fn ranked_edges(bytes: &[u8], _: &PartNumbering) -> Decisions {
    let tree: Vec<usize> = unpack(bytes).ok()?;
    Some(tree.into_iter().map(|rank| Quantity::RankedEdge(rank).is(true)).collect())
}

/// A range of centres, with its end excluded.
pub(super) fn window_node(bytes: &[u8], _: &PartNumbering) -> Decisions {
    let (start, end): (usize, usize) = unpack(bytes).ok()?;
    Some(Quantity::WindowCentre.within(start, end.saturating_sub(1)).into())
}

pub(super) fn counts_node(bytes: &[u8], part: &PartNumbering) -> Decisions {
    let CountsNode { lower, upper, differences } = unpack(bytes).ok()?;
    let rank = |boundary: usize| part.boundaries.get(boundary).copied();
    let mut decisions = Vec::new();
    for (boundary, (lower, upper)) in lower.into_iter().zip(upper).enumerate() {
        let count = Quantity::Count { from: 0, to: rank(boundary)? };
        decisions.push(Decision::AtLeast(count, lower.into()));
        decisions.push(Decision::AtMost(count, upper.into()));
    }
    for (from, to, most) in differences {
        let count = Quantity::Count { from: rank(from)?, to: rank(to)? };
        decisions.push(Decision::AtMost(count, most.into()));
    }
    Some(decisions)
}
