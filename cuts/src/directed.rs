//! Directed cut inequalities: `x(δ⁻(S)) ≥ 1` for each vertex set `S` that holds a terminal and not
//! the root.
//!
//! Each terminal in turn is the sink of a maximum flow of one unit, and then joins the sources. The
//! first terminal of a violated set gets less, so the separation is exact. Of the minimum cuts it
//! takes the one nearest to the sink, which is known as a back cut.

use crate::error::{Error, check_vertex};
use crate::link::{Link, Links};
use crate::max_flow::MaxFlow;
use crate::row::Row;
use crate::tolerance::{MIN_VIOLATION, NEGLIGIBLE};

/// Exact separation of `x(arcs entering S) >= 1`.
#[derive(Clone, Debug)]
pub struct DirectedCuts {
    arcs: Links,
    root: usize,
    terminals: Vec<usize>,
    /// Whether exactly one arc enters every vertex but the root.
    spanning: bool,
    flow: MaxFlow,
}

impl DirectedCuts {
    /// For a spanning arborescence. The model must hold the equations "one arc enters each vertex
    /// but the root": a cut is then the same as the subtour row `x(arcs within S) <= |S| - 1`, and
    /// whichever has fewer terms is returned.
    pub fn spanning(
        vertex_count: usize,
        root: usize,
        arcs: impl IntoIterator<Item = Link>,
    ) -> Result<Self, Error> {
        Ok(Self { spanning: true, ..Self::steiner(vertex_count, root, arcs, 0..vertex_count)? })
    }

    /// For an arborescence that must reach `terminals`, and may use the other vertices.
    pub fn steiner(
        vertex_count: usize,
        root: usize,
        arcs: impl IntoIterator<Item = Link>,
        terminals: impl IntoIterator<Item = usize>,
    ) -> Result<Self, Error> {
        let terminals: Vec<usize> = terminals.into_iter().filter(|&v| v != root).collect();
        terminals.iter().chain([&root]).try_for_each(|&v| check_vertex(v, vertex_count))?;
        let arcs = Links::new(vertex_count, arcs)?;
        Ok(Self { arcs, root, terminals, spanning: false, flow: MaxFlow::default() })
    }

    /// Rows that `point` violates, at most one a terminal. None means that there is none.
    pub fn separate(&mut self, point: &[f64]) -> Result<Vec<Row>, Error> {
        self.separate_beyond(point, MIN_VIOLATION)
    }

    /// Like [`separate`](Self::separate), for rows that are violated by more than `tolerance`. On a
    /// point with many tiny values it is much faster, as the last of a unit is the hardest to
    /// route.
    pub fn separate_beyond(&mut self, point: &[f64], tolerance: f64) -> Result<Vec<Row>, Error> {
        self.arcs.check(point)?;
        let tolerance = tolerance.max(MIN_VIOLATION);
        let wanted = 1.0 - (tolerance - MIN_VIOLATION);
        self.flow.reset(self.arcs.vertex_count());
        for arc in self.arcs.all().iter().filter(|arc| point[arc.column] > NEGLIGIBLE) {
            self.flow.link(arc.tail, arc.head, point[arc.column], 0.0)?;
        }
        self.flow.add_source(self.root)?;
        let mut rows = Vec::new();
        for &terminal in &self.terminals {
            if self.flow.pull(terminal, wanted)? < 1.0 - tolerance {
                let set = self.flow.sink_side();
                let [within, entering] = self.arcs.within_and_entering(set);
                let subtour = (self.spanning && within.len() <= entering.len())
                    .then(|| Row::at_most(within, set.len() as f64 - 1.0))
                    .filter(|row| row.violation(point) > tolerance);
                rows.push(subtour.unwrap_or_else(|| Row::at_least(entering, 1.0)));
            }
            self.flow.add_source(terminal)?;
        }
        Ok(rows)
    }
}
