//! The p-center of a forest, in polynomial time, by the greedy feasibility test of Kariv and Hakimi
//! (1979).
//!
//! For a given radius, go from the leaves to the roots, and place a facility only when some client
//! below could not be served from any higher point. That takes the fewest facilities. The least
//! radius for which they are few enough is found by bisection over the floating-point numbers.

use super::super::instance::Instance;
use super::super::placement::LocationRun;
use super::super::service::Service;
use super::incumbent::{close_gap, offer, warm_start};
use crate::graph::{CsrGraph, PathSearch};
use crate::solve::Facility;
use crate::tolerance::RADIUS_TOLERANCE;
use crate::{Edge, Network, Result};

/// What a subtree shows at its top vertex.
#[derive(Clone, Copy)]
pub(super) struct Subtree {
    /// A facility is needed within this distance, for the clients not yet known to be served.
    pub(super) need: f64,
    /// The distance to the nearest facility below.
    pub(super) have: f64,
}

impl Subtree {
    /// A vertex on its own. `demand` may be 0.
    pub(super) fn leaf(demand: f64, radius: f64) -> Self {
        let need = if demand > 0.0 { radius / demand } else { f64::INFINITY };
        Self { need, have: f64::INFINITY }
    }

    pub(super) fn is_served(self) -> bool {
        self.have <= self.need
    }

    /// Takes in a subtree that hangs by an edge of this `length`. If it cannot wait for a facility
    /// at `beyond` from the top of that edge, it gets one of its own: `place` is told the need,
    /// and returns the distance from there to the top of the edge.
    #[inline]
    pub(super) fn absorb(
        &mut self,
        child: Self,
        (length, beyond): (f64, f64),
        place: impl FnOnce(f64) -> f64,
    ) {
        self.have = self.have.min(child.have + length);
        if child.is_served() {
            return;
        }
        if child.need >= length + beyond {
            self.need = self.need.min(child.need - length);
        } else {
            self.have = self.have.min(place(child.need));
        }
    }
}

/// Rooted trees that span the vertices.
#[derive(Clone, Default)]
pub(super) struct Forest {
    /// Each edge from a child `u` to its parent `v`, after all the edges below it.
    pub(super) edges: Vec<Edge>,
    pub(super) roots: Vec<usize>,
}

/// Covers forests for one set of clients and sites.
pub(super) struct Greedy<'i> {
    by_fixed: Service<'i>,
    /// Each vertex's nearest site, unless every vertex is one.
    by_sites: Option<Service<'i>>,
    subtrees: Vec<Subtree>,
}

impl Forest {
    /// Roots the forest that these edges form. A place off the network is no root, so that the
    /// walk to it is below every point that may get a facility.
    pub(super) fn new(network: &Network, edges: &[Edge]) -> Self {
        let vertex_count = network.vertex_count();
        let graph = CsrGraph::new(vertex_count, edges);
        let (mut search, mut forest) = (PathSearch::new(vertex_count), Self::default());
        for root in (0..vertex_count).filter(|&vertex| !network.kind(vertex).is_place()) {
            if search.labels()[root].distance.is_infinite() {
                forest.roots.push(root);
                search.start_at(root, 0.0, 0);
                while let Some((vertex, _)) = search.settle(&graph, f64::INFINITY) {
                    let up = search.labels()[vertex].edge().map(|edge| edges[edge]);
                    forest
                        .edges
                        .extend(up.map(|up| if up.u == vertex { up } else { up.reversed() }));
                }
            }
        }
        forest.edges.reverse();
        forest
    }
}

impl<'i> Greedy<'i> {
    pub(super) fn new(instance: &'i Instance<'i>) -> Self {
        let sites = (0..instance.vertex_count()).filter(|&vertex| instance.is_site[vertex]);
        let by_sites = (instance.is_site.contains(&false))
            .then(|| Service::new(instance, sites.map(Facility::Vertex)));
        Self { by_fixed: Service::new(instance, []), by_sites, subtrees: Vec::new() }
    }

    /// The fewest facilities that meet `radius`, if they are within the budget.
    pub(super) fn cover(&mut self, forest: &Forest, radius: f64) -> Option<Vec<Facility>> {
        let instance = self.by_fixed.instance;
        let leaf = |(vertex, &demand): (usize, &f64)| Subtree {
            have: self.by_fixed.label(vertex).distance,
            ..Subtree::leaf(demand, radius)
        };
        self.subtrees.clear();
        self.subtrees.extend(instance.demands.iter().enumerate().map(leaf));
        let site = |vertex: usize| match &self.by_sites {
            None => (Some(Facility::Vertex(vertex)), 0.0),
            Some(sites) => (
                sites.server(vertex).map(|(at, _)| sites.facilities[at]),
                sites.label(vertex).distance,
            ),
        };
        let is_in_reach =
            |(vertex, tree): (usize, &Subtree)| site(vertex).1.min(tree.have) <= tree.need;
        if !self.subtrees.iter().enumerate().all(is_in_reach) {
            return None;
        }
        let mut placed = Vec::new();
        for &edge in &forest.edges {
            let child = self.subtrees[edge.u];
            self.subtrees[edge.v].absorb(child, (edge.weight, site(edge.v).1), |need| {
                if instance.is_absolute {
                    placed.push(Facility::along(edge, need));
                    return edge.weight - need;
                }
                placed.extend(site(edge.u).0);
                site(edge.u).1 + edge.weight
            });
            if placed.len() > instance.budget {
                return None;
            }
        }
        let unserved = forest.roots.iter().filter(|&&root| !self.subtrees[root].is_served());
        placed.extend(unserved.filter_map(|&root| site(root).0));
        (placed.len() <= instance.budget).then_some(placed)
    }

    /// The least radius up to `ceiling` that can be met, with its facilities. `goes_on` is told of
    /// each radius that cannot.
    pub(super) fn least_radius(
        &mut self,
        forest: &Forest,
        ceiling: f64,
        mut goes_on: impl FnMut(Option<f64>) -> bool,
    ) -> Option<(f64, Vec<Facility>)> {
        let mut best = (ceiling, self.cover(forest, ceiling)?);
        // Numbers that are not negative are in the order of their bits.
        let (mut low, mut high, mut failed) = (0, ceiling.to_bits(), None);
        while low < high && goes_on(failed.take()) {
            let middle = if low == 0 { 0 } else { low.midpoint(high) };
            let radius = f64::from_bits(middle);
            match self.cover(forest, radius) {
                Some(placed) => (high, best) = (middle, (radius, placed)),
                None => (low, failed) = (middle + 1, Some(radius)),
            }
        }
        Some(best)
    }
}

/// Solves an instance whose network is a forest, given some solution.
pub(super) fn solve(first: Service<'_>, run: &mut LocationRun<'_>) -> Result<()> {
    let instance = first.instance;
    let first = warm_start(first, "start", run)?;
    let forest = Forest::new(instance.network, &instance.edges);
    let (mut bound, mut is_finished) = (0.0, true);
    let goes_on = |failed: Option<f64>| {
        bound = failed.map_or(bound, |radius| radius * (1.0 - RADIUS_TOLERANCE));
        is_finished = !run.should_stop();
        is_finished
    };
    let ceiling = 2.0 * first.radius();
    let Some((radius, placed)) = Greedy::new(instance).least_radius(&forest, ceiling, goes_on)
    else {
        return Ok(());
    };
    let found = Service::new(instance, placed);
    if found.radius() < first.radius() {
        offer(&found, "tree", run)?;
    }
    run.raise_bound(if is_finished { radius } else { bound });
    close_gap(found.radius().min(first.radius()), run);
    Ok(())
}
