//! The Kruskal method's nodes in a checkpoint.

use super::node::{Fixings, KruskalSearch, SortedEdges};
use crate::solve::{Decision, NodeTranslation, Quantity, digest};

impl SortedEdges {
    /// The digest by which a checkpoint of version 1 knew this order.
    pub(in super::super) fn digest(&self) -> u64 {
        digest(&self.edges)
    }

    pub(in super::super) fn all_ends(&self) -> Vec<(usize, usize)> {
        (0..self.edges.len() as u32).map(|edge| self.ends(edge)).collect()
    }

    fn name_of(&self, edge: u32) -> Quantity {
        let (u, v) = self.ends(edge);
        self.indices.get(edge as usize).map_or(Quantity::Link(u, v), |&index| Quantity::Edge(index))
    }

    fn place_of(&self, name: Quantity) -> Option<u32> {
        let key = |name| match name {
            Quantity::Link(u, v) => Some((u.min(v), u.max(v))),
            Quantity::Edge(index) => Some((index, index)),
            _ => None,
        };
        let places = self.places.get_or_init(|| {
            let mut places: Vec<u32> = (0..self.edges.len() as u32).collect();
            places.sort_by_cached_key(|&edge| key(self.name_of(edge)));
            places
        });
        let at = places.binary_search_by_key(&key(name), |&edge| key(self.name_of(edge)));
        at.ok().map(|at| places[at])
    }
}

impl NodeTranslation for KruskalSearch<'_> {
    fn premise(&self) -> Vec<Decision> {
        Vec::new()
    }

    fn describe_node(&self, node: &Fixings) -> Vec<Decision> {
        let link = |&edge: &u32| self.shared.name_of(edge);
        let forced = node.forced.iter().map(|edge| link(edge).is(true));
        forced.chain(node.forbidden.iter().map(|edge| link(edge).is(false))).collect()
    }

    fn read_node(&self, decisions: &[Decision]) -> Option<Fixings> {
        let mut node = Fixings::default();
        for (quantity, is_used) in decisions.iter().filter_map(Decision::settles) {
            if let Quantity::Link(..) | Quantity::Edge(_) = quantity {
                let edges = if is_used { &mut node.forced } else { &mut node.forbidden };
                edges.push(self.shared.place_of(quantity)?);
            }
        }
        Some(node)
    }
}
