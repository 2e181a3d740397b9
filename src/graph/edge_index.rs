//! Edges by their index, which is their place in [`Network::edges`], and the numbers that they
//! carry beside their weights.

use std::collections::HashMap;

use super::network::{Edge, Links, Network};
use crate::{Error, Result};

impl Network {
    /// The edge at this place of [`edges`](Self::edges), if there is one.
    pub fn edge(&self, index: usize) -> Option<Edge> {
        match &self.links {
            Links::Listed(edges) | Links::Arcs(edges) => edges.get(index).copied(),
            Links::Costs(_) => self.edges().nth(index),
            _ if index >= self.edge_count() => None,
            _ => {
                let (mut u, mut after) = (0, self.vertex_count());
                while u + 1 < after {
                    let middle = u.midpoint(after);
                    *if self.first_pair(middle) <= index { &mut u } else { &mut after } = middle;
                }
                let v = u + 1 + index - self.first_pair(u);
                Some(Edge { u, v, weight: self.distance(u, v)? })
            }
        }
    }

    /// Where the input lists the edge with this index: from 0, among all its edges or rows, and
    /// before any was merged, dropped or shuffled. A point set and a matrix list none.
    pub fn edge_place(&self, index: usize) -> Option<usize> {
        let is_listed = matches!(&self.links, Links::Listed(edges) if index < edges.len());
        is_listed.then(|| self.appearance.edge_places.get(index).map_or(index, |&at| at as usize))
    }

    /// The index of the edge at each of these [places](Self::edge_place), if it was kept.
    pub(crate) fn edges_at(&self, places: &[usize]) -> Vec<Option<usize>> {
        let mut found: HashMap<_, _> = places.iter().map(|&place| (place, None)).collect();
        for (index, place) in (0..).map_while(|index| Some((index, self.edge_place(index)?))) {
            found.entry(place).and_modify(|own| *own = Some(index));
        }
        places.iter().map(|place| found[place]).collect()
    }

    /// In a complete network, the index of the first edge from `u` to a later vertex.
    fn first_pair(&self, u: usize) -> usize {
        u * (2 * self.vertex_count() - u - 1) / 2
    }

    /// In a point set or a matrix, the index of the edge between two different vertices.
    pub(crate) fn pair_index(&self, u: usize, v: usize) -> usize {
        self.first_pair(u.min(v)) + u.abs_diff(v) - 1
    }

    /// For each pair of vertices, the indices of the edges that join them in either direction.
    pub fn edges_between(&self, ends: impl IntoIterator<Item = (usize, usize)>) -> Vec<Vec<usize>> {
        let sorted = |(u, v): (usize, usize)| (u.min(v), u.max(v));
        let ends = ends.into_iter().map(sorted);
        if self.is_complete() {
            let index = |(u, v)| (u < v && v < self.vertex_count()).then(|| self.pair_index(u, v));
            return ends.map(|pair| Vec::from_iter(index(pair))).collect();
        }
        let ends: Vec<_> = ends.collect();
        let mut found: HashMap<_, Vec<usize>> = ends.iter().map(|&e| (e, Vec::new())).collect();
        for (index, edge) in self.edges().enumerate().take_while(|_| !ends.is_empty()) {
            found.entry(sorted((edge.u, edge.v))).and_modify(|indices| indices.push(index));
        }
        ends.iter().map(|pair| found[pair].clone()).collect()
    }

    /// Gives each edge, in the order of [`edges`](Self::edges), a number under this name, on which
    /// a tree may have a budget. Self-loops have been dropped, and take none.
    pub fn with_edge_values(
        mut self,
        name: impl Into<String>,
        values: impl IntoIterator<Item = f64>,
    ) -> Result<Self> {
        let (name, values) = (name.into(), Vec::from_iter(values));
        if values.len() != self.edge_count() {
            let (given, edges) = (values.len(), self.edge_count());
            let cause = format!("there are {given} values of {name:?} for {edges} edges");
            return Err(Error::Invalid(cause));
        }
        if let Some(index) = values.iter().position(|value| !value.is_finite()) {
            let (edge, value) = (self.edge_name(index), values[index]);
            let cause = format!("the edge {edge} has the {name} {value}; it must be finite");
            return Err(Error::Invalid(cause));
        }
        self.edge_values.insert(name, values);
        Ok(self)
    }

    /// Each edge's number under this name, if the edges have one.
    pub fn edge_values(&self, name: &str) -> Option<&[f64]> {
        self.edge_values.get(name).map(Vec::as_slice)
    }

    /// An edge for a message.
    pub(crate) fn edge_name(&self, index: usize) -> String {
        self.edge(index).map_or_else(|| index.to_string(), |edge| self.pair_name(edge.u, edge.v))
    }

    /// Two vertices' ids for a message.
    pub(crate) fn pair_name(&self, u: usize, v: usize) -> String {
        let [u, v] = [u, v].map(|end| self.id(end).map_or_else(|| end.to_string(), str::to_owned));
        format!("{u:?}-{v:?}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Metric;

    #[test]
    fn an_index_leads_to_the_edge_at_that_place_and_back() {
        for size in 1..8 {
            let points = (0..size).map(|x| [f64::from(x * x), 0.0]);
            let network = Network::from_points(points, Metric::Euclidean).unwrap();
            for (index, edge) in network.edges().enumerate() {
                assert_eq!(network.edge(index), Some(edge));
                assert_eq!(network.edges_between([(edge.v, edge.u)]), [[index]]);
            }
            assert_eq!(network.edge(network.edge_count()), None);
        }
        let parallel = Network::new(3, [(0, 1, 2.0), (1, 2, 1.0), (1, 0, 2.0)]).unwrap();
        assert_eq!(parallel.edges_between([(0, 1), (0, 2)]), [vec![0, 2], vec![]]);
    }
}
