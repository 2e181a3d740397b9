//! The same network in another order. A search's time depends on that order by chance, so a fair
//! comparison averages over several.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

use super::network::{Appearance, Edge, Links, Network, pairs};

impl Network {
    /// Renumbers the vertices and reorders the edges. Ids, labels and weights stay as they are.
    pub(crate) fn shuffled(&self, seed: u64) -> Self {
        let (mut random, size) = (Xoshiro256PlusPlus::seed_from_u64(seed), self.vertex_count());
        let (mut old, mut new): (Vec<usize>, _) = ((0..size).collect(), vec![0; size]);
        let (clients, sites) = old.split_at_mut(self.table().map_or(size, |t| t.clients().len()));
        clients.shuffle(&mut random);
        sites.shuffle(&mut random);
        old.iter().enumerate().for_each(|(place, &vertex)| new[vertex] = place);
        // The old index of each new edge, where anything hangs on it.
        let mut order = Vec::new();
        let links = match &self.links {
            Links::Listed(edges) | Links::Arcs(edges) => {
                let renumber = |edge: &Edge| Edge { u: new[edge.u], v: new[edge.v], ..*edge };
                order.extend(0..edges.len());
                order.shuffle(&mut random);
                let edges = order.iter().map(|&index| renumber(&edges[index])).collect();
                if self.is_one_way() { Links::Arcs(edges) } else { Links::Listed(edges) }
            }
            Links::Costs(table) => Links::Costs(table.renumbered(&new)),
            Links::Points(metric, points) => {
                Links::Points(*metric, old.iter().map(|&v| points[v]).collect())
            }
            Links::Matrix(cells) => Links::Matrix(
                old.iter().flat_map(|&u| old.iter().map(move |&v| cells[u * size + v])).collect(),
            ),
        };
        if self.is_complete() && !self.edge_values.is_empty() {
            order.extend(pairs(size).map(|(u, v)| self.pair_index(old[u], old[v])));
        }
        let places = order.iter().filter_map(|&index| self.edge_place(index));
        let mut appearance = Appearance {
            edge_places: places.map(|place| place as u32).collect(),
            labels: old.iter().map(|&vertex| self.label(vertex).map(str::to_owned)).collect(),
            coordinates: old.iter().map(|&vertex| self.coordinates(vertex)).collect(),
            ..self.appearance.clone()
        };
        appearance.map.renumber(|vertex| Some(new[vertex]));
        let ids = old.iter().filter_map(|&vertex| self.id(vertex)).map(str::to_owned);
        let mut network = Self::assemble(ids.collect(), links, appearance);
        for (name, values) in self.edge_values.iter().filter(|own| own.1.len() == order.len()) {
            network.edge_values.insert(name.clone(), order.iter().map(|&at| values[at]).collect());
        }
        network.kinds =
            old.iter().filter_map(|&vertex| self.kinds.all.get(vertex).copied()).collect();
        network
    }
}
