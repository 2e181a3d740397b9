//! The Kruskal method's nodes in a checkpoint.

use super::node::{Fixings, KruskalSearch, SortedEdges};
use crate::solve::{Decision, NodeTranslation, Quantity, digest};

impl SortedEdges {
    /// The digest by which a checkpoint of version 1 knew this order.
    pub(in super::super) fn digest(&self) -> u64 {
        digest(&self.0)
    }

    pub(in super::super) fn all_ends(&self) -> Vec<(usize, usize)> {
        (0..self.0.len() as u32).map(|edge| self.ends(edge)).collect()
    }

    fn place_of(&self, u: usize, v: usize) -> Option<u32> {
        let places = self.1.get_or_init(|| {
            let ends = self.0.iter().zip(0..).map(|(&(u, v, _), place)| (u, v, place));
            let mut places: Vec<_> = ends.collect();
            places.sort_unstable();
            places
        });
        let wanted = (u.min(v), u.max(v));
        let at = places.binary_search_by_key(&wanted, |&(u, v, _)| (u as usize, v as usize));
        at.ok().map(|at| places[at].2)
    }
}

impl NodeTranslation for KruskalSearch<'_> {
    fn premise(&self) -> Vec<Decision> {
        Vec::new()
    }

    fn describe_node(&self, node: &Fixings) -> Vec<Decision> {
        let link = |&edge: &u32| {
            let (u, v) = self.shared.ends(edge);
            Quantity::Link(u, v)
        };
        let forced = node.forced.iter().map(|edge| link(edge).is(true));
        forced.chain(node.forbidden.iter().map(|edge| link(edge).is(false))).collect()
    }

    fn read_node(&self, decisions: &[Decision]) -> Option<Fixings> {
        let mut node = Fixings::default();
        for (quantity, is_used) in decisions.iter().filter_map(Decision::settles) {
            if let Quantity::Link(u, v) = quantity {
                let edges = if is_used { &mut node.forced } else { &mut node.forbidden };
                edges.push(self.shared.place_of(u, v)?);
            }
        }
        Some(node)
    }
}
