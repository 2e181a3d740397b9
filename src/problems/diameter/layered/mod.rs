//! The default method: a Steiner arborescence in the layered graph (Gouveia, Simonetti and Uchoa,
//! "Modeling hop-constrained and diameter-constrained minimum spanning tree problems as Steiner
//! tree problems over layered graphs", 2011).
//!
//! Each vertex has a copy for each depth, and a tree is an arborescence that reaches one copy of
//! each. The root of the search branches on the centre. Each centre is bounded by dual ascent, and
//! most are pruned there. The others are taken best first: arcs are eliminated by reduced costs,
//! and the directed cut LP is solved on the rest. A fractional LP is branched on a vertex's depth.
//!
//! Side constraints are rows of that LP, and the search then also branches on branch vertices and
//! on edges.

mod ascent;
mod bounder;
mod branching;
mod centred;
mod centres;
mod formulation;
mod graph;
mod node;
mod node_lp;
mod pricing;
mod region;
mod resume;
mod separation;
mod side_rows;
mod split;
#[cfg(test)]
mod tests;

use self::bounder::LayeredBounder;
use self::branching::CentreThenDepth;
pub(super) use self::graph::bytes_needed;
pub(super) use self::node::LayeredSearch;
use super::heuristics::equip;
use crate::engine::Toolkit;

pub(super) fn toolkit<'p, 'a>(
    search: &'p LayeredSearch<'a>,
) -> Toolkit<'p, LayeredSearch<'a>, LayeredBounder> {
    // The larger the graph, the less likely a proof, and the more the tree itself matters.
    let share = (search.instance.vertex_count() as f64 / 500.0).min(0.5);
    equip(Toolkit::new(LayeredBounder::default(), CentreThenDepth), search.instance, share)
}
