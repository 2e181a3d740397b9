//! Who serves whom: each vertex's nearest facility. It rests on the input alone, and so is the
//! check of every solution.

use super::Facility;
use super::instance::Instance;
use super::kd_tree::FacilityTree;
use crate::Start;
use crate::graph::{Label, PathSearch};

#[derive(Clone)]
pub(super) struct Service<'i> {
    pub(super) instance: &'i Instance<'i>,
    /// The fixed ones first.
    pub(super) facilities: Vec<Facility>,
    /// The tag of a source is twice the facility's index, plus 1 for the far end of its edge.
    search: PathSearch,
}

impl<'i> Service<'i> {
    /// The service by the fixed facilities and these `new` ones.
    pub(super) fn new(instance: &'i Instance<'i>, new: impl IntoIterator<Item = Facility>) -> Self {
        let search = PathSearch::new(instance.vertex_count());
        let mut service = Self { instance, facilities: Vec::new(), search };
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
        if let Some(tree) = FacilityTree::new(instance.network, &self.facilities[first..]) {
            for vertex in 0..instance.vertex_count() {
                let (distance, index) =
                    tree.nearest(vertex, &mut |site| instance.direct(site, vertex));
                self.search.improve(vertex as u32, Label::start(distance, tag(index)));
            }
            return;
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

    /// Adds facilities until the budget is used, each at the site nearest to the client that
    /// `pick` takes from those that may still gain. Returns those clients.
    pub(super) fn fill(
        &mut self,
        mut pick: impl FnMut(&Self, &[usize]) -> usize,
        mut should_stop: impl FnMut() -> bool,
    ) -> Vec<usize> {
        let instance = self.instance;
        let (mut waiting, mut picked) = (instance.clients.clone(), Vec::new());
        let mut search = None;
        while self.placed().len() < instance.budget && !should_stop() {
            let least = |client| instance.unit_cost(instance.least_distance(client));
            waiting
                .retain(|&client| instance.unit_cost(self.label(client).distance) > least(client));
            if waiting.is_empty() {
                break;
            }
            let client = waiting.swap_remove(pick(self, &waiting));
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

    /// Fills the budget for the worst-served client each time.
    pub(super) fn fill_farthest(&mut self, should_stop: impl FnMut() -> bool) -> Vec<usize> {
        let worst = |service: &Self, clients: &[usize]| {
            (0..clients.len()).max_by_key(|&at| service.cost(clients[at]).to_bits()).unwrap_or(0)
        };
        self.fill(worst, should_stop)
    }
}
