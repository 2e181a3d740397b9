//! The default method, on the layered graph of Gouveia, Simonetti and Uchoa.
//!
//! Each vertex has a copy for each depth, and a tree is an arborescence that reaches one copy of
//! each. The root of the search is split by centre. Each centre is bounded by dual ascent, and
//! most fall there. The others wait their turn, best first, for arcs to be eliminated by reduced
//! costs and for an LP with directed cuts on the rest. A fractional LP is split on a depth.

mod ascent;
mod bounder;
mod branching;
mod centres;
mod formulation;
mod graph;
mod separation;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use self::bounder::Layered;
use self::branching::CentreThenDepth;
use self::centres::CentreBounds;
use super::annealing::{Annealing, Construction};
use super::instance::{Instance, Posed};
use crate::engine::Toolkit;

/// Of one worker's graph and its reduced costs.
const BYTES_PER_ARC: u64 = 32;
/// Beyond this size, one ascent takes many minutes.
const MAX_ARCS: u64 = 40_000_000;

pub(super) type LayeredSearch<'a> = Posed<'a, Node>;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) enum Node {
    /// Every centre.
    #[default]
    Everything,
    /// The central edges from this vertex to later ones.
    EdgesFrom(usize, #[serde(skip)] Option<Arc<CentreBounds>>),
    Centred(Centred),
}

/// The trees around one centre.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Centred {
    /// The ends of the central edge, or the central vertex twice.
    centre: [usize; 2],
    /// Whether it has had its first, quick look.
    is_screened: bool,
    /// Vertices, each with the least and the greatest depth that branching has left it.
    depths: Vec<(usize, usize, usize)>,
    /// The arcs that have survived, as `(tail, head)` copies; None if they are too many to list.
    arcs: Option<Vec<(u32, u32)>>,
}

/// The memory that `threads` workers need; None if the graph is too large to be of use.
pub(super) fn bytes_needed(instance: &Instance, threads: usize) -> Option<u64> {
    let (size, layers) = (instance.vertex_count() as u64, instance.limit.depth() as u64);
    let arcs = (2 * instance.weights.edge_count() as u64 + size).saturating_mul(layers);
    (arcs <= MAX_ARCS).then(|| arcs * BYTES_PER_ARC * threads as u64)
}

pub(super) fn toolkit<'p, 'a>(
    search: &'p LayeredSearch<'a>,
) -> Toolkit<'p, LayeredSearch<'a>, Layered> {
    // The larger the graph, the less likely a proof, and the more the tree itself matters.
    let share = (search.instance.vertex_count() as f64 / 500.0).min(0.5);
    Toolkit::new(Layered::default(), CentreThenDepth)
        .heuristic(Construction(search.instance))
        .heuristic(Annealing::new(search.instance, share))
}
