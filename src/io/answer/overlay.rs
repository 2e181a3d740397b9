//! A solution as it lies on the network, which is what files and pictures show.

use crate::graph::greedy_forest;
use crate::problems::location::{Facility, Placement};
use crate::{Edge, Network};

#[derive(Debug, Default)]
pub(crate) struct Overlay {
    /// The spanning tree or, for facilities in a disconnected network, the ways to them.
    pub(crate) edges: Vec<Edge>,
    pub(crate) focus: Focus,
}

/// What the problem is about.
#[derive(Debug, Default)]
pub(crate) enum Focus {
    #[default]
    Nothing,
    Degrees {
        branch_vertices: Vec<usize>,
        leaves: Vec<usize>,
    },
    Depth {
        centre: Vec<usize>,
        longest_path: Vec<usize>,
    },
    Weights,
    Service(Placement),
    /// The components that make the problem infeasible.
    Components(Vec<Vec<usize>>),
}

/// The edges that hold a facility, and a shortest way from each served vertex to its own.
pub(super) fn service_forest(network: &Network, placement: &Placement) -> Vec<Edge> {
    let leads = |from: usize, to: usize, length: f64| {
        let ends = placement.assignments[from].zip(placement.assignments[to]);
        ends.is_some_and(|(from, to)| {
            from.facility == to.facility && from.distance + length <= to.distance
        })
    };
    let holders = placement.facilities.iter().filter_map(|facility| match *facility {
        Facility::OnEdge { edge, .. } => Some(edge),
        Facility::Vertex(_) => None,
    });
    let ways = network.edges().filter(|e| leads(e.u, e.v, e.weight) || leads(e.v, e.u, e.weight));
    let edges: Vec<Edge> = holders.chain(ways).collect();
    let ends = edges.iter().enumerate().map(|(index, edge)| (index, edge.u, edge.v));
    greedy_forest(network.vertex_count(), ends).into_iter().map(|index| edges[index]).collect()
}
