//! Some of the network's edges, with the side constraints restated over them.
//!
//! The kernel of an exact search holds every tree that is lighter than the incumbent. No dominance
//! rule goes into it, so it stays sound under any further row. An edge is named by its *place* in
//! the kernel.

use spanwright_cuts::Row;

use super::domain::{Domain, State};
use super::edge::{IndexedEdge, indices, sort_distinct};
use crate::Network;
use crate::solve::{Decision, Quantity, Rules};

#[derive(Clone)]
pub(super) struct Kernel {
    /// In the network's order.
    pub(super) edges: Vec<IndexedEdge>,
    /// What holds in all of its trees.
    pub(super) domain: Domain,
    /// Each vertex's greatest degree, which is below the number of vertices.
    pub(super) limits: Vec<u32>,
    pub(super) max_branch_vertices: Option<usize>,
    /// The rules' rows over the places, each turned so that it has an upper side.
    pub(super) rows: Vec<Row>,
    /// For each row, the size of its largest coefficient in the whole network.
    pub(super) largest_coefficients: Vec<f64>,
}

impl Kernel {
    /// Adds the required edges, and drops the forbidden ones.
    pub(super) fn new(network: &Network, rules: &Rules, mut edges: Vec<IndexedEdge>) -> Self {
        edges.extend(IndexedEdge::look_up(network, &rules.required));
        edges.retain(|edge| !rules.is_forbidden(edge.index));
        sort_distinct(&mut edges);
        let size = network.vertex_count();
        let most = if rules.max_branch_vertices == Some(0) { 2.min(size - 1) } else { size - 1 };
        let limits: Vec<_> = (0..size).map(|v| rules.degree_limit(v).min(most) as u32).collect();
        let may_branch = limits.iter().filter(|&&limit| limit > 2).count();
        let max_branch_vertices = rules.max_branch_vertices.filter(|&most| most < may_branch);
        let state = |edge: &IndexedEdge| match rules.is_required(edge.index) {
            true => State::In,
            false => State::Free,
        };
        let domain = Domain {
            edges: edges.iter().map(state).collect(),
            vertices: vec![State::Free; max_branch_vertices.map_or(0, |_| size)],
        };
        let largest = |row: &Row| row.terms().iter().fold(0.0, |most, term| term.1.abs().max(most));
        Self {
            rows: rules.rows.iter().map(|row| restrict(row, &edges)).collect(),
            largest_coefficients: rules.rows.iter().map(largest).collect(),
            edges,
            domain,
            limits,
            max_branch_vertices,
        }
    }

    /// The kernel without the edges that are `Out`.
    pub(super) fn compacted(&self) -> Self {
        let mut kept = self.clone();
        let mut states = self.domain.edges.iter();
        kept.edges.retain(|_| states.next() != Some(&State::Out));
        kept.domain.edges.retain(|&state| state != State::Out);
        let renumber = |row: &Row| {
            let own = |&(place, a): &(usize, f64)| Some((kept.place(self.edges[place].index)?, a));
            Row::at_most(row.terms().iter().filter_map(own), row.upper())
        };
        Self { rows: self.rows.iter().map(renumber).collect(), ..kept }
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.limits.len()
    }

    /// Whether any rule speaks of degrees.
    pub(super) fn limits_degrees(&self) -> bool {
        let most = self.vertex_count() as u32 - 1;
        self.max_branch_vertices.is_some() || self.limits.iter().any(|&limit| limit < most)
    }

    /// The place of the edge with this index in the network.
    pub(super) fn place(&self, index: usize) -> Option<usize> {
        self.edges.binary_search_by_key(&index, |edge| edge.index).ok()
    }

    /// The decisions of `domain` that `earlier` has not made.
    pub(super) fn describe(&self, domain: &Domain, earlier: &Domain) -> Vec<Decision> {
        let edges = news(&domain.edges, &earlier.edges);
        let edges = edges.map(|(place, is_in)| Quantity::Edge(self.edges[place].index).is(is_in));
        let vertices = news(&domain.vertices, &earlier.vertices);
        edges.chain(vertices.map(|(vertex, is_in)| Quantity::Excess(vertex).is(is_in))).collect()
    }

    /// Its own domain with more decisions. None if they name what the kernel lacks.
    pub(super) fn read(&self, decisions: &[Decision]) -> Option<Domain> {
        let mut domain = self.domain.clone();
        for (quantity, holds) in decisions.iter().filter_map(Decision::settles) {
            match quantity {
                Quantity::Edge(index) => domain.edges[self.place(index)?] = State::of(holds),
                Quantity::Excess(vertex) => *domain.vertices.get_mut(vertex)? = State::of(holds),
                _ => {}
            }
        }
        Some(domain)
    }

    /// The kernel in a checkpoint's terms.
    pub(super) fn premise(&self) -> Vec<Decision> {
        let mut decisions = self.describe(&self.domain, &Domain::default());
        decisions.push(Decision::Edges(indices(&self.edges)));
        decisions
    }

    /// None if the decisions are no [`premise`](Self::premise).
    pub(super) fn from_premise(
        network: &Network,
        rules: &Rules,
        decisions: &[Decision],
    ) -> Option<Self> {
        let Decision::Edges(edges) = decisions.last()? else { return None };
        let kernel = Self::new(network, rules, IndexedEdge::look_up(network, edges));
        Some(Self { domain: kernel.read(decisions)?, ..kernel })
    }
}

/// Where a state is decided and differs from the earlier one, and whether it is `In`.
fn news(states: &[State], earlier: &[State]) -> impl Iterator<Item = (usize, bool)> {
    let is_new =
        |&(at, &state): &(usize, &State)| state != *earlier.get(at).unwrap_or(&State::Free);
    states.iter().enumerate().filter(is_new).map(|(at, &state)| (at, state == State::In))
}

fn restrict(row: &Row, edges: &[IndexedEdge]) -> Row {
    let terms = edges.iter().map(|edge| coefficient(row, edge.index)).enumerate();
    Row::at_most(terms.filter(|term| term.1 != 0.0), upper_side(row).1)
}

/// An edge's coefficient in one of the rules' rows, when that is turned to have an upper side.
pub(super) fn coefficient(row: &Row, index: usize) -> f64 {
    let terms = row.terms();
    // Most rows have a term for each edge.
    let direct = terms.get(index).filter(|term| term.0 == index);
    let searched = || Some(&terms[terms.binary_search_by_key(&index, |term| term.0).ok()?]);
    direct.or_else(searched).map_or(0.0, |term| upper_side(row).0 * term.1)
}

/// The sign that turns a row with one side into one with an upper side, and that side.
pub(super) fn upper_side(row: &Row) -> (f64, f64) {
    if row.upper().is_finite() { (1.0, row.upper()) } else { (-1.0, -row.lower()) }
}
