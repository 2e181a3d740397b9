//! A Hamiltonian cycle by dynamic programming over a tree decomposition, as bucket elimination.
//!
//! A [table](super::table) holds the ways in which a set of edges can be part of the cycle. Each edge
//! starts as a table of its own. The vertices are taken in an elimination order, and the tables that
//! have the vertex are joined into one. The last table has all edges, and a state if there is a cycle.

use super::elimination::min_fill_order;
use super::question::{Answer, Question};
use super::table::{MAX_BOUNDARY, Origin, Table};

/// The program is given up beyond this many states in all, each of which keeps 8 bytes.
const MAX_STATES: usize = 10_000_000;

pub(super) struct DynamicProgram {
    /// For each vertex, its place in the order.
    ranks: Vec<usize>,
    /// For each place, the tables whose first boundary vertex is there, each with its number.
    buckets: Vec<Vec<(usize, Table)>>,
    /// The bucket that is being joined.
    current: usize,
    /// For each table beyond those of the edges, the two that it joins and the origin of each state.
    joins: Vec<([usize; 2], Vec<Origin>)>,
    state_count: usize,
}

impl DynamicProgram {
    /// For a connected graph. None if its width is too large.
    pub(super) fn new(
        question: &Question,
        work: &mut u64,
        should_stop: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let order = min_fill_order(&question.graph, MAX_BOUNDARY - 1, work, should_stop)?;
        let mut ranks = vec![0; order.len()];
        order.iter().enumerate().for_each(|(rank, &vertex)| ranks[vertex] = rank);
        let mut buckets: Vec<_> = order.iter().map(|_| Vec::new()).collect();
        for (edge, &(u, v)) in question.ends.iter().enumerate() {
            buckets[ranks[u].min(ranks[v])].push((edge, Table::of_edge(question, edge)));
        }
        Some(Self { ranks, buckets, current: 0, joins: Vec::new(), state_count: 0 })
    }

    /// Makes one join. None if the tables have grown too large, or on a stop.
    pub(super) fn advance(
        &mut self,
        question: &Question,
        work: &mut u64,
        should_stop: &dyn Fn() -> bool,
    ) -> Option<Answer> {
        while self.buckets[self.current].is_empty() {
            self.current += 1;
        }
        let bucket = &mut self.buckets[self.current];
        bucket.sort_by_key(|(_, table)| table.len());
        let (Some(first), Some(second)) = (bucket.pop(), bucket.pop()) else {
            // A vertex on a boundary has an edge in another table, unless it has only one.
            return Some(Answer::NoCycle);
        };
        let (table, origins) = first.1.join(&second.1, &question.graph, work, should_stop)?;
        if origins.is_empty() {
            return Some(Answer::NoCycle);
        }
        self.state_count += origins.len();
        let number = question.ends.len() + self.joins.len();
        self.joins.push(([first.0, second.0], origins));
        let Some(rank) = table.boundary().map(|vertex| self.ranks[vertex]).min() else {
            return Some(Answer::Cycle(self.edges_of(number, question.ends.len())));
        };
        self.buckets[rank].push((number, table));
        (self.state_count <= MAX_STATES).then_some(Answer::Unknown)
    }

    /// The edges of the first state of a table.
    fn edges_of(&self, table: usize, edge_count: usize) -> Vec<usize> {
        let (mut edges, mut stack) = (Vec::new(), vec![(table, 0)]);
        while let Some((table, state)) = stack.pop() {
            match table.checked_sub(edge_count).map(|join| &self.joins[join]) {
                Some((tables, origins)) => {
                    stack.extend(tables.iter().copied().zip(origins[state as usize]))
                }
                None => edges.extend((state == Table::EDGE_IS_TAKEN).then_some(table)),
            }
        }
        edges
    }
}
