//! A checked model, ready to be searched: clients, sites, and the distances between them.
//!
//! No matrix of distances is ever built. In an edge list they come from searches that end early,
//! and in a point set, a matrix or a table of costs they are read as given. A distance is always
//! that of a client's trip: nothing here assumes that it is the same both ways.

use std::sync::OnceLock;

use super::Facility;
use super::point_tree::{PointTree, keep_nearest, nearest_first};
use super::spec::Facilities;
use crate::engine::granularity_of;
use crate::graph::{CsrGraph, PathSearch, Role, VertexKind, components};
use crate::solve::Infeasibility;
use crate::{Edge, Network};

/// With fewer points than this, a look at each of them is as quick as a tree.
const MIN_TREE_POINTS: usize = if cfg!(test) { 2 } else { 256 };

pub(super) struct Instance<'a> {
    pub(super) network: &'a Network,
    /// Empty for a point set, a matrix or a table.
    pub(super) edges: Vec<Edge>,
    /// For searches from a facility. None for a point set, a matrix or a table.
    pub(super) graph: Option<CsrGraph>,
    /// For searches from a client, if the network is directed.
    forward: Option<CsrGraph>,
    pub(super) demands: Vec<f64>,
    /// The vertices that have demand.
    pub(super) clients: Vec<usize>,
    pub(super) fixed: Vec<usize>,
    pub(super) is_site: Vec<bool>,
    /// For each vertex. It is 0 at one that has none, and so is no site.
    pub(super) opening_costs: Option<Vec<f64>>,
    /// If it is set, a client pays for a distance of 0 up to this one, and of 1 beyond it.
    pub(super) coverage: Option<f64>,
    /// Whether a facility may also lie inside an edge.
    pub(super) is_absolute: bool,
    /// The number of facilities that are left to place.
    pub(super) budget: usize,
    /// None are listed for a table or a directed network, where they do not say who can be served.
    pub(super) components: Vec<Vec<usize>>,
    /// Found on first use. The check of each of the center's incumbents needs both.
    length_step: OnceLock<Option<f64>>,
    demand_step: OnceLock<Option<f64>>,
    point_tree: OnceLock<Option<PointTree>>,
}

impl<'a> Instance<'a> {
    /// The model must be valid.
    pub(super) fn new(network: &'a Network, model: &Facilities, allows_edges: bool) -> Self {
        let Facilities { p: _, demands, fixed, sites, opening_costs } = model;
        let (count, is_listed) =
            (network.vertex_count(), !network.is_complete() && network.table().is_none());
        let is_one_way = network.is_one_way();
        let edges: Vec<Edge> = if is_listed { network.edges().collect() } else { Vec::new() };
        let clients = network.members(Role::Client).range();
        let client_kind = network.client_kind();
        let by_default = || clients.map(|at| f64::from(network.kind(at) == client_kind)).collect();
        let mut demands = demands.as_deref().map_or_else(by_default, Vec::from);
        demands.resize(count, 0.0);
        let mut is_site = vec![false; count];
        is_site[network.members(Role::Site).range()].fill(sites.is_none());
        // No ball then holds a place, so no facility is sought on the walk to one either.
        if opening_costs.is_none() {
            is_site
                .iter_mut()
                .zip(&network.kinds.all)
                .for_each(|(own, kind)| *own &= !kind.is_place());
        }
        let backward = |arc: Edge, vertex| !is_one_way || vertex == arc.v;
        let forward = || CsrGraph::leaving(count, &edges, |arc, vertex| vertex == arc.u);
        sites.as_deref().into_iter().flatten().for_each(|&site| is_site[site] = true);
        // A table has opening costs for its sites only, which follow its clients.
        let before_sites = vec![f64::INFINITY; network.members(Role::Site).range().start];
        let opening_costs = opening_costs.as_deref().map(|costs| [&before_sites, costs].concat());
        for (is_site, cost) in is_site.iter_mut().zip(opening_costs.as_deref().unwrap_or_default())
        {
            *is_site &= cost.is_finite();
        }
        let payable = |&cost: &f64| if cost.is_finite() { cost + 0.0 } else { 0.0 };
        Self {
            network,
            graph: is_listed.then(|| CsrGraph::leaving(count, &edges, backward)),
            forward: (is_listed && is_one_way).then(forward),
            clients: (0..count).filter(|&vertex| demands[vertex] > 0.0).collect(),
            demands,
            fixed: fixed.to_vec(),
            is_site,
            opening_costs: opening_costs.as_ref().map(|costs| costs.iter().map(payable).collect()),
            coverage: None,
            is_absolute: allows_edges && model.may_use_edges(network),
            budget: (model.p() - fixed.len()).min(count),
            components: match is_listed {
                _ if is_one_way => Vec::new(),
                true => components(count, edges.iter().map(|edge| (edge.u, edge.v))),
                false => vec![(0..count).collect()],
            },
            edges,
            length_step: OnceLock::new(),
            demand_step: OnceLock::new(),
            point_tree: OnceLock::new(),
        }
    }

    /// For a model that asks for vertices only: an access point is no vertex of the caller's, and
    /// so is a site only if it is named.
    pub(super) fn with_own_vertices(mut self, model: &Facilities, vertex_only: bool) -> Self {
        if vertex_only && model.sites.is_none() && model.opening_costs.is_none() {
            let all = self.is_site.iter_mut().zip(&self.network.kinds.all);
            all.for_each(|(is_site, &kind)| *is_site = kind == VertexKind::Own);
        }
        self
    }

    /// Gives every client a demand of 1, so that its cost is its plain distance.
    pub(super) fn unweighted(mut self) -> Self {
        self.demands.iter_mut().for_each(|demand| *demand = f64::from(*demand > 0.0));
        self
    }

    /// What a unit of demand pays at this distance.
    #[inline]
    pub(super) fn unit_cost(&self, distance: f64) -> f64 {
        self.coverage.map_or(distance, |reach| f64::from(distance > reach))
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.demands.len()
    }

    pub(super) fn id(&self, vertex: usize) -> &str {
        self.network.id(vertex).unwrap_or_default()
    }

    /// What it costs to open facilities at these vertices.
    pub(super) fn opening_cost(&self, vertices: impl IntoIterator<Item = usize>) -> f64 {
        let Some(costs) = &self.opening_costs else { return 0.0 };
        vertices.into_iter().fold(0.0, |sum, vertex| sum + costs[vertex])
    }

    /// Checks that these facilities, beside the fixed ones, are few enough and lie where they may.
    pub(super) fn admit(&self, placed: &[Facility]) -> Result<(), String> {
        if placed.len() > self.budget {
            let (count, p) = (placed.len() + self.fixed.len(), self.budget + self.fixed.len());
            return Err(format!("it has {count} facilities, and at most {p} are allowed"));
        }
        let has = |edge: Edge| {
            let mut graph = self.graph.iter().flat_map(|graph| graph.at(edge.u));
            self.is_site[edge.u]
                && self.is_site[edge.v]
                && graph.any(|half_edge| {
                    (half_edge.to as usize, half_edge.length) == (edge.v, edge.weight)
                })
        };
        placed.iter().try_for_each(|facility| match *facility {
            Facility::Vertex(vertex) if self.is_site[vertex] => Ok(()),
            Facility::Vertex(vertex) => Err(format!("the vertex {:?} is no site", self.id(vertex))),
            Facility::OnEdge { edge, offset }
                if self.is_absolute && (0.0..=edge.weight).contains(&offset) && has(edge) =>
            {
                Ok(())
            }
            Facility::OnEdge { edge, .. } => {
                let (u, v) = (self.id(edge.u), self.id(edge.v));
                Err(format!("no facility may lie inside the edge {u:?}-{v:?}"))
            }
        })
    }

    /// A site in each component that has demand and no fixed facility, or why that cannot be. The
    /// network must be undirected.
    pub(super) fn first_sites(&self) -> Result<Vec<usize>, Infeasibility> {
        let mut is_fixed = vec![false; self.vertex_count()];
        self.fixed.iter().for_each(|&vertex| is_fixed[vertex] = true);
        let is_in_need = |component: &&Vec<usize>| {
            component.iter().any(|&vertex| self.demands[vertex] > 0.0)
                && !component.iter().any(|&vertex| is_fixed[vertex])
        };
        let in_need = || self.components.iter().filter(is_in_need);
        let site = |component: &Vec<usize>| {
            let sites = component.iter().copied().filter(|&vertex| self.is_site[vertex]);
            sites.rev().max_by(|&a, &b| self.demands[a].total_cmp(&self.demands[b]))
        };
        match in_need().map(site).collect::<Option<Vec<usize>>>() {
            Some(sites) if sites.len() <= self.budget => Ok(sites),
            Some(_) => Err(Infeasibility::TooFewFacilities {
                components: in_need().cloned().collect(),
                available: self.budget,
            }),
            None => Err(Infeasibility::NoSite {
                components: in_need().filter(|part| site(part).is_none()).cloned().collect(),
            }),
        }
    }

    /// A number of which every distance between vertices is a whole multiple.
    pub(super) fn length_step(&self) -> Option<f64> {
        *self.length_step.get_or_init(|| match self.network.metric() {
            Some(metric) => metric.is_integral().then_some(1.0),
            None => granularity_of(self.network.edges().map(|edge| edge.weight)),
        })
    }

    /// A number of which every demand is a whole multiple.
    pub(super) fn demand_step(&self) -> Option<f64> {
        *self.demand_step.get_or_init(|| granularity_of(self.demands.iter().copied()))
    }

    /// A tree of all vertices, built on first use. None unless they are many points.
    pub(super) fn point_tree(&self) -> Option<&PointTree> {
        let count = Some(self.vertex_count()).filter(|&count| count >= MIN_TREE_POINTS)?;
        self.point_tree.get_or_init(|| PointTree::new(self.network, 0..count)).as_ref()
    }

    /// For searches from a client. None for a point set, a matrix or a table.
    pub(super) fn graph_from_clients(&self) -> Option<&CsrGraph> {
        self.forward.as_ref().or(self.graph.as_ref())
    }

    /// The sites that have no fixed facility, in rising order.
    pub(super) fn free_sites(&self) -> Vec<usize> {
        let mut is_free = self.is_site.clone();
        self.fixed.iter().for_each(|&vertex| is_free[vertex] = false);
        (0..is_free.len()).filter(|&vertex| is_free[vertex]).collect()
    }

    /// Up to `count` vertices that are `wanted` and within `limit` of the client `origin`, the
    /// nearest first.
    pub(super) fn around(
        &self,
        origin: usize,
        (limit, count): (f64, usize),
        wanted: impl Fn(usize) -> bool,
        search: &mut PathSearch,
    ) -> Vec<(u32, f64)> {
        let entry =
            |(vertex, distance): (usize, f64)| wanted(vertex).then_some((vertex as u32, distance));
        if let Some(table) = self.network.table() {
            let near = table.sites_of(origin).take_while(|&(_, cost)| cost <= limit);
            return near.filter_map(entry).take(count).collect();
        }
        if let Some(graph) = self.graph_from_clients() {
            search.clear();
            search.start_at(origin, 0.0, 0);
            let settled = std::iter::from_fn(|| search.settle(graph, limit));
            return settled.filter_map(entry).take(count).collect();
        }
        let mut near = match self.point_tree() {
            Some(tree) => tree.around(origin, (limit, count), &wanted),
            None => {
                let all = (0..self.vertex_count()).map(|v| (v, self.direct(origin, v)));
                all.filter(|&(_, distance)| distance <= limit).filter_map(entry).collect()
            }
        };
        if count < near.len() {
            keep_nearest(&mut near, count);
        }
        near.sort_unstable_by_key(nearest_first);
        near
    }

    /// The vertices that are within `limit` of a facility, with their distances.
    pub(super) fn clients_near<'s>(
        &'s self,
        facility: Facility,
        limit: f64,
        search: &'s mut PathSearch,
    ) -> Box<dyn Iterator<Item = (usize, f64)> + 's> {
        let site = facility.nearest_vertex();
        if let Some(tree) = self.point_tree() {
            let mut near = tree.around(site, (limit, usize::MAX), |_| true);
            near.sort_unstable_by_key(|&(vertex, _)| vertex);
            return Box::new(near.into_iter().map(|(vertex, length)| (vertex as usize, length)));
        }
        match (self.network.table(), &self.graph) {
            (Some(table), _) => {
                Box::new(table.clients_of(site).filter(move |near| near.1 <= limit))
            }
            (None, None) => {
                let all = (0..self.vertex_count()).map(move |v| (v, self.direct(site, v)));
                Box::new(all.filter(move |near| near.1 <= limit))
            }
            (None, Some(graph)) => {
                search.clear();
                facility.ends().for_each(|(vertex, distance)| search.start_at(vertex, distance, 0));
                Box::new(std::iter::from_fn(move || search.settle(graph, limit)))
            }
        }
    }

    /// The vertices for which `facility` costs at most `radius`, as far as the distance `limit`.
    pub(super) fn served_by(
        &self,
        facility: Facility,
        (radius, limit): (f64, f64),
        search: &mut PathSearch,
    ) -> Vec<usize> {
        let served = |(vertex, distance): (usize, f64)| {
            (self.demands[vertex] * distance <= radius).then_some(vertex)
        };
        self.clients_near(facility, limit, search).filter_map(served).collect()
    }

    /// No site is nearer to a client than this.
    pub(super) fn least_distance(&self, client: usize) -> f64 {
        let Some(table) = self.network.table() else { return 0.0 };
        let nearest = table.sites_of(client).find(|&(site, _)| self.is_site[site]);
        nearest.map_or(f64::INFINITY, |(_, cost)| cost)
    }

    /// The distance between two vertices of a point set or a matrix.
    #[inline]
    pub(super) fn direct(&self, u: usize, v: usize) -> f64 {
        self.network.distance(u, v).map_or(f64::INFINITY, |distance| distance + 0.0)
    }
}
