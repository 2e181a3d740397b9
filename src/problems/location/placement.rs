//! A solution as the caller gets it, with the spanning tree of Bozkaya and Tansel's theorems.
//!
//! The shortest paths from the vertices to their facilities form disjoint trees, and any edges
//! that join those give a spanning tree in which no vertex is farther from its facility. A
//! subgraph has no better optimum than the network, so an optimal solution is optimal there too.

use super::instance::Instance;
use super::service::Service;
use crate::graph::greedy_forest;
use crate::solve::{Assignment, Facility, Run, Solution};
use crate::{Edge, Start};

pub(super) type LocationRun<'h> = Run<'h, Placement>;

/// Facilities, and who serves whom.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placement {
    /// The fixed ones first. They may be fewer than `p` if more would not lower the objective.
    pub facilities: Vec<Facility>,
    /// For each vertex, its nearest facility. Only a vertex without demand may have none, and
    /// a site of a table of costs has none.
    pub assignments: Vec<Option<Assignment>>,
    /// A spanning tree that holds each vertex's way to its facility, if the network is connected
    /// and undirected.
    pub tree: Option<Vec<Edge>>,
    /// A center problem's objective as a numerator and a denominator in lowest terms, where the
    /// lengths and demands are whole or decimal.
    pub exact_radius: Option<(u128, u128)>,
    /// For a maximal cover, the demand within the radius of a facility. There a client may also
    /// have no assignment, if it reaches no facility.
    pub covered_demand: Option<f64>,
    /// For a median with opening costs, the part of the objective that the facilities pay.
    pub opening_cost: Option<f64>,
    /// The other part of that objective: the sum of the demand-weighted distances.
    pub service_cost: Option<f64>,
}

impl Solution for Placement {
    fn to_start(&self) -> Start {
        Start::facilities(self.facilities.iter().copied())
    }
}

impl Placement {
    /// The facilities that are not fixed.
    pub(super) fn placed(&self, instance: &Instance<'_>) -> impl Iterator<Item = Facility> {
        self.facilities.iter().copied().skip(instance.fixed.len())
    }

    pub(super) fn new(service: &Service<'_>) -> Self {
        let assignment = |vertex| {
            let (facility, _) = service.server(vertex)?;
            Some(Assignment { facility, distance: service.label(vertex).distance })
        };
        Self {
            facilities: service.facilities.clone(),
            assignments: (0..service.instance.vertex_count()).map(assignment).collect(),
            tree: (service.instance.components.len() == 1).then(|| spanning_tree(service)),
            exact_radius: None,
            covered_demand: service.instance.coverage.map(|_| covered_demand(service)),
            opening_cost: None,
            service_cost: None,
        }
    }
}

fn covered_demand(service: &Service<'_>) -> f64 {
    let covered = service.instance.clients.iter().filter(|&&client| service.cost(client) == 0.0);
    covered.fold(0.0, |sum, &client| sum + service.instance.demands[client])
}

/// A facility inside an edge must serve both of its ends, or that edge may close a cycle.
fn spanning_tree(service: &Service<'_>) -> Vec<Edge> {
    let instance = service.instance;
    let vertices = 0..instance.vertex_count();
    let mut edges = Vec::new();
    if instance.graph.is_some() {
        edges.extend(vertices.filter_map(|v| service.label(v).edge()).map(|e| instance.edges[e]));
        edges.extend(service.facilities.iter().filter_map(|facility| match facility {
            Facility::OnEdge { edge, .. } => Some(*edge),
            Facility::Vertex(_) => None,
        }));
        edges.extend(&instance.edges);
    } else {
        let link = |u, v| Edge { u, v, weight: instance.direct(u, v) };
        let site = |vertex| match service.facilities[service.server(vertex)?.0] {
            Facility::Vertex(site) => Some(site),
            Facility::OnEdge { .. } => None,
        };
        edges.extend(vertices.clone().filter_map(|vertex| Some(link(site(vertex)?, vertex))));
        let hub = site(0).unwrap_or(0);
        edges.extend(vertices.map(|vertex| link(hub, site(vertex).unwrap_or(vertex))));
    }
    let ends = edges.iter().enumerate().map(|(index, edge)| (index, edge.u, edge.v));
    greedy_forest(instance.vertex_count(), ends).into_iter().map(|index| edges[index]).collect()
}
