//! Going through a family of spanning trees. One greedy pass tells whether a tree beats the best so
//! far, and only then is its radius worked out.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

use super::super::super::instance::Instance;
use super::super::super::placement::LocationRun;
use super::super::forest::{Forest, Greedy};
use super::family::TreeFamily;
use super::roots::Profile;
use super::ties;
use crate::graph::{PathSearch, greedy_forest};
use crate::solve::Facility;
use crate::tolerance::RADIUS_TOLERANCE;
use crate::{Edge, Error, Result};

/// Paths whose lengths differ by less than this part count as tied.
const TIE: f64 = 1e-12;

pub(super) struct TreeSearch<'i> {
    instance: &'i Instance<'i>,
    greedy: Greedy<'i>,
    search: PathSearch,
    /// The search ends at a tree this good.
    goal: f64,
    /// The search of one root's ties is given up after these many steps.
    pub(super) max_steps: u64,
    pub(super) best: Vec<Edge>,
    pub(super) radius: f64,
    pub(super) facilities: Vec<Facility>,
    pub(super) roots: u64,
}

impl<'i> TreeSearch<'i> {
    pub(super) fn new(instance: &'i Instance<'i>, goal: f64) -> Result<Self> {
        check(instance)?;
        Ok(Self {
            instance,
            greedy: Greedy::new(instance),
            search: PathSearch::new(instance.vertex_count()),
            goal,
            max_steps: u64::MAX,
            best: Vec::new(),
            radius: f64::INFINITY,
            facilities: Vec::new(),
            roots: 0,
        })
    }

    pub(super) fn has_reached_goal(&self) -> bool {
        self.radius <= self.goal * (1.0 + RADIUS_TOLERANCE)
    }

    fn is_over(&self, run: &mut LocationRun<'_>) -> bool {
        self.has_reached_goal() || (self.radius.is_finite() && run.should_stop())
    }

    /// Leaves some tree as the best, however early it is stopped.
    pub(super) fn explore(&mut self, family: TreeFamily, run: &mut LocationRun<'_>) {
        use TreeFamily::*;
        let instance = self.instance;
        let has_all_ties = matches!(family, SegmentsAllTies | IntersectionsAllTies | BothAllTies);
        let mut random = Xoshiro256PlusPlus::seed_from_u64(run.settings.seed);
        // The first stage gives the second a radius to beat, which spares it most of its choices.
        for all_ties in [false, true].into_iter().take(1 + usize::from(has_all_ties)) {
            for &edge in &instance.edges {
                if self.is_over(run) {
                    return;
                }
                let profile = self.profile(edge);
                let mut offsets = Vec::new();
                if !matches!(family, Intersections | IntersectionsAllTies) {
                    offsets.extend(profile.segments());
                }
                if !matches!(family, Segments | SegmentsAllTies | Random) {
                    offsets.extend(profile.intersections(&instance.demands, || run.should_stop()));
                }
                for offset in offsets {
                    if self.is_over(run) {
                        return;
                    }
                    self.roots += u64::from(!all_ties);
                    match family {
                        Random => self.try_random(&mut random, run),
                        _ if all_ties => self.try_all(edge, offset, run),
                        _ => self.try_first(edge, offset, run),
                    }
                }
                if run.stopped_by.is_some() {
                    break;
                }
            }
        }
        // With at most one client there is no intersection point.
        if self.radius.is_infinite() {
            self.try_random(&mut random, run);
        }
    }

    fn profile(&mut self, edge: Edge) -> Profile {
        let mut distances = vec![[0.0; 2]; self.instance.vertex_count()];
        for (side, end) in [edge.u, edge.v].into_iter().enumerate() {
            self.search.clear();
            self.search.start_at(end, 0.0, 0);
            self.instance.graph.iter().for_each(|graph| self.search.finish(graph));
            distances
                .iter_mut()
                .zip(self.search.labels())
                .for_each(|(pair, label)| pair[side] = label.distance);
        }
        Profile { length: edge.weight, distances }
    }

    /// The tree of the first shortest paths found from a point of an edge. Its root is the end that
    /// is settled first, and the other end hangs from that unless it has a shorter way round.
    fn shortest_paths(&mut self, edge: Edge, offset: f64) -> Forest {
        let (instance, search) = (self.instance, &mut self.search);
        search.clear();
        search.start_at(edge.u, offset, 0);
        search.start_at(edge.v, edge.weight - offset, 0);
        let mut forest = Forest::default();
        while let Some((vertex, _)) =
            instance.graph.as_ref().and_then(|graph| search.settle(graph, f64::INFINITY))
        {
            let up = search.labels()[vertex].edge().map_or(edge, |index| instance.edges[index]);
            if forest.roots.is_empty() {
                forest.roots.push(vertex);
            } else {
                forest.edges.push(if up.u == vertex { up } else { up.reversed() });
            }
        }
        forest.edges.reverse();
        forest
    }

    fn try_first(&mut self, edge: Edge, offset: f64, run: &mut LocationRun<'_>) {
        let forest = self.shortest_paths(edge, offset);
        self.try_tree(forest, run);
    }

    fn try_all(&mut self, edge: Edge, offset: f64, run: &mut LocationRun<'_>) {
        let (instance, Forest { edges, roots }) =
            (self.instance, self.shortest_paths(edge, offset));
        // A parent is settled before its child, which keeps edges of length 0 from closing a cycle.
        let mut ranks = vec![usize::MAX; instance.vertex_count()];
        edges.iter().enumerate().for_each(|(rank, edge)| ranks[edge.u] = rank);
        let choices: Vec<_> = edges.iter().map(|&edge| self.tied_parents(edge, &ranks)).collect();
        while !self.is_over(run) {
            let terms = (self.radius * (1.0 - RADIUS_TOLERANCE), instance.budget);
            match ties::tree_within(
                &choices,
                roots[0],
                &instance.demands,
                terms,
                self.max_steps,
                || run.should_stop(),
            ) {
                Some(edges) => self.try_tree(Forest { edges, roots: roots.clone() }, run),
                None => return,
            }
        }
    }

    /// The edge from a vertex to its parent, and the others by which it has as short a path, to
    /// vertices of a higher rank.
    fn tied_parents(&self, first: Edge, ranks: &[usize]) -> Vec<Edge> {
        let labels = self.search.labels();
        let mut parents = vec![first];
        for half_edge in self.instance.graph.iter().flat_map(|graph| graph.at(first.u)) {
            let up = Edge { u: first.u, v: half_edge.to as usize, weight: half_edge.length };
            let is_tied = labels[up.v].distance + up.weight <= labels[up.u].distance * (1.0 + TIE);
            if up != first && ranks[up.v] > ranks[up.u] && is_tied {
                parents.push(up);
            }
        }
        parents
    }

    /// Deleting random edges for as long as the rest stays connected is Kruskal's algorithm in
    /// reverse.
    fn try_random(&mut self, random: &mut Xoshiro256PlusPlus, run: &mut LocationRun<'_>) {
        let (count, mut edges) = (self.instance.vertex_count(), self.instance.edges.clone());
        edges.shuffle(random);
        let kept =
            greedy_forest(count, edges.iter().enumerate().map(|(at, edge)| (at, edge.u, edge.v)));
        let kept: Vec<Edge> = kept.into_iter().map(|at| edges[at]).collect();
        self.try_tree(Forest::new(self.instance.network, &kept), run);
    }

    fn try_tree(&mut self, forest: Forest, run: &mut LocationRun<'_>) {
        let ceiling = (self.radius * (1.0 - RADIUS_TOLERANCE)).min(f64::MAX);
        let is_first = self.radius.is_infinite();
        let goes_on = |_| is_first || !run.should_stop();
        if let Some((radius, facilities)) = self.greedy.least_radius(&forest, ceiling, goes_on)
            && (is_first || run.stopped_by.is_none())
        {
            (self.best, self.radius, self.facilities) = (forest.edges, radius, facilities);
            run.announce(radius, "spanning-tree");
        }
    }
}

/// Refuses an instance that the heuristics do not apply to.
fn check(instance: &Instance<'_>) -> Result<()> {
    instance.network.check_undirected()?;
    let cause = if instance.graph.is_none() {
        "an edge list, and not a point set or a matrix"
    } else if instance.components.len() > 1 {
        "a connected network; --largest-component gives one"
    } else if instance.network.has_places() {
        "all demand at vertices, and none at places off the network"
    } else if !instance.is_absolute || !instance.fixed.is_empty() {
        "every facility to be free to lie anywhere"
    } else {
        return Ok(());
    };
    Err(Error::Invalid(format!("the spanning-tree heuristics need {cause}")))
}
