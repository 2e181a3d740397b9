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
mod diving;
mod first_order;
#[cfg(test)]
mod first_order_tests;
mod formulation;
mod graph;
mod groups;
mod lagrangian;
mod lazy_ascent;
mod neighbourhood;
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
mod thresholds;

use self::bounder::LayeredBounder;
use self::branching::CentreThenDepth;
use self::diving::Diving;
pub(super) use self::graph::bytes_needed;
use self::lazy_ascent::LazyAscent;
pub(super) use self::node::LayeredSearch;
pub(super) use self::thresholds::Thresholds;
use super::annealing::Construction;
use super::heuristics::equip;
use crate::engine::Toolkit;

pub(super) fn toolkit<'p, 'a>(
    search: &'p LayeredSearch<'a>,
) -> Toolkit<'p, LayeredSearch<'a>, LayeredBounder> {
    let instance = search.instance;
    let toolkit = Toolkit::new(LayeredBounder::default(), CentreThenDepth);
    let (size, depth) = (instance.vertex_count(), instance.limit.depth());
    // The larger the graph, the less likely a proof, and the more the tree itself matters.
    let share = (size as f64 / 500.0).min(0.5);
    if size < search.shared.diving_vertices
        || !instance.shortcuts.is_separable
        || LazyAscent::bytes_needed(size, depth).is_none()
    {
        return equip(toolkit, instance, share);
    }
    // In a sparse graph, rounded depths often leave a vertex with no parent.
    let toolkit = match instance.weights.is_complete() {
        true => toolkit.heuristic(Construction(instance)),
        false => equip(toolkit, instance, share / 2.0),
    };
    toolkit.heuristic(Diving::new(instance))
}
