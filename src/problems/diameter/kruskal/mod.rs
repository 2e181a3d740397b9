//! Achuthan and Caccetta's branch-and-bound. The relaxation is a minimum spanning tree, found by
//! Kruskal's algorithm, and a path of it that is too long is branched on.

mod bound;
mod branching;
mod node;
mod resume;

use self::bound::Kruskal;
pub(super) use self::node::KruskalSearch;
pub(super) use self::node::SortedEdges;
use super::heuristics::equip;
use super::options::PathRule;
use crate::engine::Toolkit;

/// Of the sorted list, and of each worker's marks.
pub(super) const BYTES_PER_EDGE: u64 = 32;

pub(super) fn toolkit<'p, 'a>(
    search: &'p KruskalSearch<'a>,
    rule: PathRule,
) -> Toolkit<'p, KruskalSearch<'a>, Kruskal> {
    equip(Toolkit::new(Kruskal::default(), rule), search.instance, 0.2)
}
