//! The edges as they lie on the map. The two arcs of a two-way street are one street, so that a
//! place beside it can leave in both directions.

use std::collections::HashMap;

use super::frame::Surface;
use crate::graph::network::Network;
use crate::graph::network::{Line, Point};

pub(super) struct Street {
    pub(super) ends: [usize; 2],
    /// Its points from the first end to the second, with both of those.
    pub(super) course: Vec<Point>,
    /// The least weight along the course, and against it. Without arcs there is only the first.
    pub(super) weights: [Option<f64>; 2],
}

impl Street {
    pub(super) fn length(&self, surface: Surface) -> f64 {
        self.course.windows(2).map(|ends| surface.distance(ends[0], ends[1])).sum()
    }
}

/// The streets in the order of their first edges. The error is an end without coordinates.
pub(super) fn streets(network: &Network) -> Result<Vec<Street>, usize> {
    let lines = &network.map().lines;
    let straight = network.edges().map(|edge| Line { edge, bends: Vec::new() });
    let straight = straight.take(if lines.is_empty() { usize::MAX } else { 0 });
    let mut streets: Vec<Street> = Vec::new();
    let mut by_ends: HashMap<[usize; 2], Vec<usize>> = HashMap::new();
    for mut line in lines.iter().cloned().chain(straight) {
        let (u, v) = (line.edge.u, line.edge.v);
        let is_against = u > v || (u == v && line.bends.iter().gt(line.bends.iter().rev()));
        if is_against {
            line.reverse();
        }
        let ends = [line.edge.u, line.edge.v];
        let [from, to] = ends.map(|end| network.coordinates(end).ok_or(end));
        let course = [&[from?], &line.bends[..], &[to?]].concat();
        let parallel = by_ends.entry(ends).or_default();
        let known = parallel.iter().copied().find(|&street| streets[street].course == course);
        let street = known.unwrap_or_else(|| {
            parallel.push(streets.len());
            streets.push(Street { ends, course, weights: [None; 2] });
            streets.len() - 1
        });
        let least = &mut streets[street].weights[usize::from(is_against && network.is_one_way())];
        *least = Some(least.map_or(line.edge.weight, |least| least.min(line.edge.weight)));
    }
    Ok(streets)
}
