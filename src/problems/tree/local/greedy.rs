//! Kruskal's algorithm that passes over an edge if a degree rule forbids it.

use ordered_float::OrderedFloat;
use petgraph::unionfind::UnionFind;

use super::super::domain::State;
use super::super::edge::IndexedEdge;
use super::super::kernel::{Kernel, coefficient};
use crate::Network;
use crate::graph::pairs;
use crate::solve::Rules;

/// A round of the completion looks at the pairs of these many vertices of a complete network.
const MAX_OPEN_VERTICES: usize = 600;

pub(in super::super) struct Greedy<'k> {
    kernel: &'k Kernel,
    sets: UnionFind<u32>,
    degrees: Vec<u32>,
    /// For each component, how many more edges the degree limits allow it.
    rooms: Vec<i64>,
    branches_left: usize,
    /// The places of the edges that it has taken from the kernel.
    pub(in super::super) places: Vec<usize>,
    /// The edges that it has taken from elsewhere.
    pub(in super::super) others: Vec<IndexedEdge>,
}

impl<'k> Greedy<'k> {
    /// Takes the fixed edges, and then what it can of `order`. At first only the favoured vertices
    /// may branch.
    pub(in super::super) fn new(kernel: &'k Kernel, order: &[usize], is_favoured: &[bool]) -> Self {
        let mut own = Self {
            kernel,
            sets: UnionFind::new(kernel.vertex_count()),
            degrees: vec![0; kernel.vertex_count()],
            rooms: kernel.limits.iter().map(|&limit| i64::from(limit)).collect(),
            branches_left: kernel.max_branch_vertices.unwrap_or(usize::MAX),
            places: Vec::new(),
            others: Vec::new(),
        };
        own.force(kernel.domain.places(State::In));
        let passes: &[bool] =
            if kernel.max_branch_vertices.is_some() { &[true, false] } else { &[false] };
        for &is_strict in passes {
            for &place in order {
                let edge = &kernel.edges[place];
                if !own.is_spanning() && own.fits(edge, |end| !is_strict || is_favoured[end]) {
                    own.force([place]);
                }
            }
        }
        own
    }

    pub(in super::super) fn is_spanning(&self) -> bool {
        self.places.len() + self.others.len() + 1 == self.kernel.vertex_count()
    }

    /// Takes each of these edges that closes no cycle, whatever the rules say.
    pub(super) fn force(&mut self, places: impl IntoIterator<Item = usize>) {
        for place in places {
            if self.join(&self.kernel.edges[place]) {
                self.places.push(place);
            }
        }
    }

    /// Joins the components by edges from the whole network, as far as the rules allow. They
    /// come by their weights with these prices of the rows.
    pub(in super::super) fn complete(
        &mut self,
        network: &Network,
        rules: &Rules,
        row_prices: &[f64],
        mut goes_on: impl FnMut() -> bool,
    ) {
        while !self.is_spanning() && goes_on() {
            let mut edges = self.open_edges(network);
            edges.sort_by_cached_key(|edge| OrderedFloat(priced_weight(edge, rules, row_prices)));
            let before = self.others.len();
            for edge in edges.into_iter().filter(|edge| !rules.is_forbidden(edge.index)) {
                if self.fits(&edge, |_| true) && self.join(&edge) {
                    self.others.push(edge);
                }
            }
            if self.others.len() == before {
                return;
            }
        }
    }

    /// Edges between different components whose ends have room.
    fn open_edges(&self, network: &Network) -> Vec<IndexedEdge> {
        let is_open = |v: usize| {
            self.degrees[v] < self.kernel.limits[v]
                && (self.degrees[v] != 2 || self.branches_left > 0)
        };
        let groups = self.sets.clone().into_labeling();
        if !network.is_complete() {
            let all = network.edges().enumerate();
            let open =
                all.filter(|(_, e)| groups[e.u] != groups[e.v] && is_open(e.u) && is_open(e.v));
            return open.map(|(index, edge)| IndexedEdge::new(index, edge)).collect();
        }
        // Two vertices of each component come first, and among those the ones with most room.
        let (mut seen, mut open) = (vec![0_usize; groups.len()], Vec::new());
        for vertex in (0..groups.len()).filter(|&vertex| is_open(vertex)) {
            let group = groups[vertex] as usize;
            open.push((seen[group] / 2, -self.rooms[group].min(3), vertex));
            seen[group] += 1;
        }
        open.sort_unstable();
        open.truncate(MAX_OPEN_VERTICES);
        let pairs = pairs(open.len()).map(|(a, b)| (open[a].2, open[b].2));
        let across = pairs.filter(|&(u, v)| groups[u] != groups[v]);
        across.map(|(u, v)| IndexedEdge::between(network, u, v)).collect()
    }

    fn fits(&mut self, edge: &IndexedEdge, may_branch: impl Fn(usize) -> bool) -> bool {
        let [a, b] = [edge.u, edge.v].map(|end| self.sets.find_mut(end) as usize);
        let is_last = self.places.len() + self.others.len() + 2 == self.degrees.len();
        let new_branches = || edge.ends().into_iter().filter(|&end| self.degrees[end] == 2);
        a != b
            && edge.ends().iter().all(|&end| self.degrees[end] < self.kernel.limits[end])
            && (is_last || self.rooms[a] + self.rooms[b] > 2)
            && new_branches().count() <= self.branches_left
            && new_branches().all(may_branch)
    }

    fn join(&mut self, edge: &IndexedEdge) -> bool {
        let [a, b] = [edge.u, edge.v].map(|end| self.sets.find_mut(end));
        if !self.sets.union(a, b) {
            return false;
        }
        self.rooms[self.sets.find_mut(a) as usize] =
            self.rooms[a as usize] + self.rooms[b as usize] - 2;
        for end in edge.ends() {
            self.degrees[end] += 1;
            self.branches_left =
                self.branches_left.saturating_sub(usize::from(self.degrees[end] == 3));
        }
        true
    }
}

fn priced_weight(edge: &IndexedEdge, rules: &Rules, row_prices: &[f64]) -> f64 {
    let terms = rules.rows.iter().zip(row_prices);
    edge.weight + terms.map(|(row, price)| price * coefficient(row, edge.index)).sum::<f64>()
}
