//! Some of the network's edges, with the side constraints restated over them.
//!
//! The kernel of an exact search holds every tree that is lighter than the incumbent. No dominance
//! rule goes into it, so it stays sound under any further row. An edge is named by its *place* in
//! the kernel.

use serde::{Deserialize, Serialize};
use spanwright_cuts::Row;

use super::edge::{IndexedEdge, indices, sort_distinct};
use crate::Network;
use crate::graph::Adjacency;
use crate::solve::{Decision, Quantity, Rules, required};

/// What is decided of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum State {
    Free,
    In,
    Out,
}

pub(super) struct Kernel {
    /// In the network's order.
    pub(super) edges: Vec<IndexedEdge>,
    /// None is `Out`.
    pub(super) states: Vec<State>,
    pub(super) adjacency: Adjacency,
    /// Each vertex's greatest degree, which is below the number of vertices.
    pub(super) limits: Vec<u32>,
    pub(super) max_branch_vertices: Option<usize>,
    /// The rules' rows over the places, each turned so that it has an upper side.
    pub(super) rows: Vec<Row>,
}

impl Kernel {
    /// Adds the required edges, and those with the indices `fixed`, as edges that are `In`.
    pub(super) fn new(
        network: &Network,
        rules: &Rules,
        mut edges: Vec<IndexedEdge>,
        fixed: &[usize],
    ) -> Self {
        let fixed = IndexedEdge::look_up(network, &[&rules.required, fixed].concat());
        edges.extend(&fixed);
        edges.retain(|edge| !rules.is_forbidden(edge.index));
        sort_distinct(&mut edges);
        let size = network.vertex_count();
        let mut kernel = Self {
            states: vec![State::Free; edges.len()],
            adjacency: Adjacency::new(size, edges.iter().map(|edge| edge.ends().into())),
            edges,
            limits: (0..size).map(|v| rules.degree_limit(v).min(size - 1) as u32).collect(),
            max_branch_vertices: rules.max_branch_vertices,
            rows: Vec::new(),
        };
        if rules.max_branch_vertices == Some(0) {
            kernel.limits.iter_mut().for_each(|limit| *limit = 2.min(*limit));
            kernel.max_branch_vertices = None;
        }
        for place in Vec::from_iter(fixed.iter().filter_map(|edge| kernel.place(edge.index))) {
            kernel.states[place] = State::In;
        }
        kernel.rows = rules.rows.iter().map(|row| kernel.restrict(row)).collect();
        kernel
    }

    fn restrict(&self, row: &Row) -> Row {
        let (sign, upper) = upper_side(row);
        let terms = row.terms();
        if terms.len() < self.edges.len() {
            let own = terms.iter().filter_map(|&(edge, a)| Some((self.place(edge)?, sign * a)));
            return Row::at_most(own, upper);
        }
        let own = self.edges.iter().enumerate().filter_map(|(place, edge)| {
            let term = terms.binary_search_by_key(&edge.index, |term| term.0).ok()?;
            Some((place, sign * terms[term].1))
        });
        Row::at_most(own, upper)
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.limits.len()
    }

    /// The place of the edge with this index in the network.
    pub(super) fn place(&self, index: usize) -> Option<usize> {
        self.edges.binary_search_by_key(&index, |edge| edge.index).ok()
    }

    /// The places of the edges in this state.
    pub(super) fn places(&self, state: State) -> impl Iterator<Item = usize> + Clone {
        (0..self.edges.len()).filter(move |&place| self.states[place] == state)
    }

    /// The kernel in a checkpoint's terms.
    pub(super) fn premise(&self) -> Vec<Decision> {
        let fixed = self.places(State::In).map(|at| Quantity::Edge(self.edges[at].index).is(true));
        fixed.chain([Decision::Edges(indices(&self.edges))]).collect()
    }

    /// None if the decisions are no [`premise`](Self::premise).
    pub(super) fn from_premise(
        network: &Network,
        rules: &Rules,
        decisions: &[Decision],
    ) -> Option<Self> {
        let Decision::Edges(edges) = decisions.last()? else { return None };
        let edge = |quantity| if let Quantity::Edge(edge) = quantity { Some(edge) } else { None };
        let fixed: Vec<_> = required(decisions).map(edge).collect::<Option<_>>()?;
        Some(Self::new(network, rules, IndexedEdge::look_up(network, edges), &fixed))
    }
}

/// The sign that turns a row with one side into one with an upper side, and that side.
pub(super) fn upper_side(row: &Row) -> (f64, f64) {
    if row.upper().is_finite() { (1.0, row.upper()) } else { (-1.0, -row.lower()) }
}
