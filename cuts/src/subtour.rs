//! Subtour elimination constraints, `x(E(S)) ≤ |S| - 1`, separated by minimum cuts (after Padberg
//! and Wolsey, "Trees and cuts", 1983).
//!
//! With `d(v)` the sum of the values at `v`,
//! `|S| - x(within S) = sum over S of (1 - d(v)/2) + x(edges leaving S)/2`.
//! That is the capacity of a cut, less the demands inside it, in a network where a vertex is
//! supplied with `1 - d(v)/2` or demands its negative. Once the demands are met, the row of `S`
//! holds exactly if one more unit can be brought into `S`.

use crate::error::Error;
use crate::link::{Link, Links};
use crate::max_flow::MaxFlow;
use crate::row::Row;
use crate::tolerance::{MIN_VIOLATION, NEGLIGIBLE};

/// Exact separation of `x(edges within S) <= |S| - 1`, for trees or for tours.
#[derive(Clone, Debug)]
#[doc(alias = "subtour elimination")]
pub struct Subtours {
    edges: Links,
    flow: MaxFlow,
    is_tour: bool,
}

impl Subtours {
    /// For the forests of a graph with these edges. In a directed model, give both arcs as parallel
    /// edges. `S` may be the set of all vertices, whose row no tour meets: see [`tour`](Self::tour).
    pub fn new(vertex_count: usize, edges: impl IntoIterator<Item = Link>) -> Result<Self, Error> {
        let edges = Links::new(vertex_count, edges)?;
        Ok(Self { edges, flow: MaxFlow::default(), is_tour: false })
    }

    /// For the tours through all vertices, where `S` is a proper subset. It finds the cuts that
    /// carry less than 2, and gives the row of the smaller side. Where that row holds, because the
    /// point's degrees are not 2, it gives `x(edges leaving S) >= 2`.
    #[doc(alias("TSP", "travelling salesman"))]
    pub fn tour(vertex_count: usize, edges: impl IntoIterator<Item = Link>) -> Result<Self, Error> {
        Ok(Self { is_tour: true, ..Self::new(vertex_count, edges)? })
    }

    /// Rows that `point` violates, at most one a vertex. None means that there is none.
    pub fn separate(&mut self, point: &[f64]) -> Result<Vec<Row>, Error> {
        self.edges.check(point)?;
        if self.is_tour { self.separate_tour(point) } else { self.separate_forest(point) }
    }

    fn separate_tour(&mut self, point: &[f64]) -> Result<Vec<Row>, Error> {
        let vertex_count = self.edges.vertex_count();
        self.flow.reset(vertex_count);
        for edge in self.edges.all().iter().filter(|edge| point[edge.column] > NEGLIGIBLE) {
            self.flow.link(edge.tail, edge.head, point[edge.column], point[edge.column])?;
        }
        let mut rows = Vec::new();
        for vertex in 0..vertex_count {
            if vertex > 0 && self.flow.pull(vertex, 2.0)? < 2.0 - MIN_VIOLATION {
                rows.extend(self.row_of_thin_cut(point).filter(|row| !rows.contains(row)));
            }
            self.flow.add_source(vertex)?;
        }
        Ok(rows)
    }

    fn row_of_thin_cut(&mut self, point: &[f64]) -> Option<Row> {
        let mut is_inside = vec![false; self.edges.vertex_count()];
        self.flow.sink_side().iter().for_each(|&vertex| is_inside[vertex] = true);
        let (inside, outside): (Vec<_>, Vec<_>) = (0..is_inside.len()).partition(|&v| is_inside[v]);
        let smaller = if inside.len() <= outside.len() { inside } else { outside };
        let [within, _] = self.edges.within_and_entering(&smaller);
        let is_violated = |row: &Row| row.violation(point) > MIN_VIOLATION;
        Some(Row::at_most(within, smaller.len() as f64 - 1.0)).filter(is_violated).or_else(|| {
            let edges = self.edges.all().iter();
            let crossing = edges.filter(|edge| is_inside[edge.tail] != is_inside[edge.head]);
            Some(Row::at_least(crossing.map(|edge| (edge.column, 1.0)), 2.0)).filter(is_violated)
        })
    }

    fn separate_forest(&mut self, point: &[f64]) -> Result<Vec<Row>, Error> {
        let vertex_count = self.edges.vertex_count();
        let source = vertex_count;
        self.flow.reset(vertex_count + 1);
        self.flow.add_source(source)?;
        let mut supply = vec![1.0; vertex_count];
        for edge in self.edges.all().iter().filter(|edge| point[edge.column] > NEGLIGIBLE) {
            let half = point[edge.column] / 2.0;
            self.flow.link(edge.tail, edge.head, half, half)?;
            supply[edge.tail] -= half;
            supply[edge.head] -= half;
        }
        for (vertex, &amount) in supply.iter().enumerate().filter(|(_, amount)| **amount > 0.0) {
            self.flow.link(source, vertex, amount, 0.0)?;
        }
        let mut rows = Vec::new();
        for (vertex, &amount) in supply.iter().enumerate().filter(|(_, amount)| **amount < 0.0) {
            if self.flow.pull(vertex, -amount)? < -amount {
                rows.extend(self.row_of_sink_side(point));
                self.flow.add_source(vertex)?;
            }
        }
        for vertex in 0..vertex_count {
            if self.flow.pull(vertex, 1.0)? < 1.0 - MIN_VIOLATION {
                rows.extend(self.row_of_sink_side(point));
            }
            self.flow.add_source(vertex)?;
        }
        Ok(rows)
    }

    fn row_of_sink_side(&mut self, point: &[f64]) -> Option<Row> {
        let set = self.flow.sink_side();
        let [within, _] = self.edges.within_and_entering(set);
        let row = Row::at_most(within, set.len() as f64 - 1.0);
        (row.violation(point) > MIN_VIOLATION).then_some(row)
    }
}
