//! Who serves whom: each vertex's nearest facility. It rests on the input alone, and so is the
//! check of every solution.

use std::collections::BinaryHeap;

use super::Facility;
use super::filtering::add_facilities;
use super::instance::Instance;
use crate::Start;
use crate::graph::{Label, PathSearch};

/// The first few facilities of a point set each improve much of it, so no tree is built for them.
const FEW_FACILITIES: usize = 16;
/// A heap is built anew once one in these many of its keys have proved outdated, at the same cost.
const OUTDATED_SHARE: usize = 32;

#[derive(Clone)]
pub(super) struct Service<'i> {
    pub(super) instance: &'i Instance<'i>,
    /// The fixed ones first.
    pub(super) facilities: Vec<Facility>,
    /// The tag of a source is twice the facility's index, plus 1 for the far end of its edge.
    search: PathSearch,
    /// For each node of the tree of a point set, a bound on its vertices' distances.
    farthest: Vec<f64>,
}

impl<'i> Service<'i> {
    /// The service by the fixed facilities and these `new` ones.
    pub(super) fn new(instance: &'i Instance<'i>, new: impl IntoIterator<Item = Facility>) -> Self {
        let search = PathSearch::new(instance.vertex_count());
        let mut service = Self { instance, facilities: Vec::new(), search, farthest: Vec::new() };
        service.extend(instance.fixed.iter().copied().map(Facility::Vertex).chain(new));
        service
    }

    /// The checked service by facilities from outside, which may name the fixed ones or not.
    pub(super) fn adopted(instance: &'i Instance<'i>, start: &Start) -> Result<Self, String> {
        let mut is_taken = vec![false; instance.vertex_count()];
        instance.fixed.iter().for_each(|&vertex| is_taken[vertex] = true);
        let facilities = start.facilities_in(instance.network)?.into_iter().map(Facility::turned);
        let is_new = |facility: &Facility| match *facility {
            Facility::Vertex(vertex) => !std::mem::replace(&mut is_taken[vertex], true),
            Facility::OnEdge { .. } => true,
        };
        let new: Vec<Facility> = facilities.filter(is_new).collect();
        instance.admit(&new)?;
        let service = Self::new(instance, new);
        service.check().map(|()| service)
    }

    pub(super) fn extend(&mut self, facilities: impl IntoIterator<Item = Facility>) {
        let instance = self.instance;
        let first = self.facilities.len();
        self.facilities.extend(facilities);
        let tag = |index: usize| 2 * (first + index) as u32;
        if self.facilities.len() > FEW_FACILITIES
            && let Some(tree) = instance.point_tree()
        {
            let sites = self.facilities[first..].iter().map(Facility::nearest_vertex);
            self.farthest.resize(tree.nodes.len(), f64::INFINITY);
            let mut improve = |vertex: u32, (distance, index)| {
                self.search.improve(vertex, Label::start(distance, tag(index)));
                self.search.labels()[vertex as usize].distance
            };
            return add_facilities(tree, sites, &mut self.farthest, &mut improve);
        }
        for (index, &facility) in self.facilities[first..].iter().enumerate() {
            match facility {
                Facility::Vertex(site) if instance.network.table().is_some() => {
                    let clients =
                        instance.network.table().into_iter().flat_map(|t| t.clients_of(site));
                    for (client, cost) in clients {
                        self.search.improve(client as u32, Label::start(cost, tag(index)));
                    }
                }
                Facility::Vertex(site) if instance.graph.is_none() => {
                    for vertex in 0..instance.vertex_count() {
                        let label = Label::start(instance.direct(site, vertex), tag(index));
                        self.search.improve(vertex as u32, label);
                    }
                }
                _ => {
                    for ((vertex, distance), side) in facility.ends().zip(0..) {
                        self.search.start_at(vertex, distance, tag(index) + side);
                    }
                }
            }
        }
        if let Some(graph) = &instance.graph {
            self.search.finish(graph);
        }
    }

    /// The facilities that are not fixed.
    pub(super) fn placed(&self) -> &[Facility] {
        &self.facilities[self.instance.fixed.len()..]
    }

    pub(super) fn label(&self, vertex: usize) -> Label {
        self.search.labels()[vertex]
    }

    /// The index of a vertex's facility, and 1 if its way there enters an edge at the end `v`.
    pub(super) fn server(&self, vertex: usize) -> Option<(usize, usize)> {
        let Label { distance, source, .. } = self.label(vertex);
        distance.is_finite().then_some((source as usize / 2, source as usize % 2))
    }

    /// A client's demand times the [cost](Instance::unit_cost) of its distance, which is infinite if
    /// it is not served.
    pub(super) fn cost(&self, client: usize) -> f64 {
        self.instance.demands[client] * self.instance.unit_cost(self.label(client).distance)
    }

    pub(super) fn radius(&self) -> f64 {
        self.instance.clients.iter().map(|&client| self.cost(client)).fold(0.0, f64::max)
    }

    /// The clients whose distance is above `reach`.
    pub(super) fn beyond(&self, reach: f64) -> impl Iterator<Item = usize> {
        let clients = self.instance.clients.iter().copied();
        clients.filter(move |&client| self.label(client).distance > reach)
    }

    pub(super) fn total(&self) -> f64 {
        self.instance.clients.iter().fold(0.0, |sum, &client| sum + self.cost(client))
    }

    /// What it costs to open the facilities, the fixed ones included.
    pub(super) fn opening_cost(&self) -> f64 {
        self.instance.opening_cost(self.facilities.iter().map(|facility| facility.nearest_vertex()))
    }

    /// The median's objective.
    pub(super) fn total_with_opening(&self) -> f64 {
        self.opening_cost() + self.total()
    }

    /// Checks that the facilities are allowed, and reach every client.
    pub(super) fn check(&self) -> Result<(), String> {
        let instance = self.instance;
        instance.admit(self.placed())?;
        match instance.clients.iter().find(|&&client| self.cost(client) == f64::INFINITY) {
            Some(&client) => {
                Err(format!("the vertex {:?} reaches no facility", instance.id(client)))
            }
            None => Ok(()),
        }
    }

    /// Whether a client is farther from its facility than it might be.
    pub(super) fn may_gain(&self, client: usize) -> bool {
        let instance = self.instance;
        instance.unit_cost(self.label(client).distance)
            > instance.unit_cost(instance.least_distance(client))
    }

    /// Adds facilities until the budget is used or `pick` gives no client, each at the site that is
    /// nearest to that client. Returns those clients.
    pub(super) fn fill(&mut self, mut pick: impl FnMut(&Self) -> Option<usize>) -> Vec<usize> {
        let instance = self.instance;
        let (mut picked, mut search) = (Vec::new(), None);
        while self.placed().len() < instance.budget
            && let Some(client) = pick(self)
        {
            picked.push(client);
            let distance = self.label(client).distance;
            let site = if instance.is_site[client] {
                Some(client)
            } else {
                let search = search.get_or_insert_with(|| PathSearch::new(instance.vertex_count()));
                let near = instance.around(client, (distance, 1), |v| instance.is_site[v], search);
                // The margin keeps a site that is open from being opened again by rounding.
                let is_nearer = |near: &&(u32, f64)| near.1 < distance * (1.0 - 1e-12);
                near.first().filter(is_nearer).map(|near| near.0 as usize)
            };
            self.extend(site.map(Facility::Vertex));
        }
        picked
    }

    /// Fills the budget for the worst-served client each time (Gonzalez, 1985).
    pub(super) fn fill_farthest(&mut self, mut should_stop: impl FnMut() -> bool) -> Vec<usize> {
        if self.placed().len() >= self.instance.budget {
            return Vec::new();
        }
        let mut queue = BinaryHeap::<(u64, usize)>::new();
        queue.extend(self.instance.clients.iter().map(|&own| (self.cost(own).to_bits(), own)));
        self.fill(|service| {
            if should_stop() {
                return None;
            }
            // Costs only fall, so the first of the queue is the worst if its own is up to date.
            let mut outdated = 0;
            loop {
                let (known, client) = queue.pop()?;
                if !service.may_gain(client) {
                    continue;
                }
                let cost = service.cost(client).to_bits();
                if cost == known {
                    return Some(client);
                }
                queue.push((cost, client));
                outdated += 1;
                if outdated > queue.len() / OUTDATED_SHARE {
                    let clients = std::mem::take(&mut queue).into_iter();
                    queue = clients.map(|(_, own)| (service.cost(own).to_bits(), own)).collect();
                    outdated = 0;
                }
            }
        })
    }
}
