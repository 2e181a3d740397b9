//! Directed cuts in which a branch vertex counts once, however many of its arcs cross.
//!
//! Call a vertex a *gate* if it has no child unless it branches, as when it has a threshold of 2, a
//! parent and a pendant edge. In a plain cut `x(δ⁻(W)) ≥ 1`, a gate with `y = 1/2` can feed the set
//! `W` alone, by two arcs of one half. But a tree that enters `W` from a gate has `y = 1` there, so
//! the gate's arcs into `W` may be replaced by its `y`. These are the vertex-separator rows of a
//! connected dominating set.
//!
//! They are separated exactly, with the plain cuts, by maximum flows in which the arcs of a gate
//! leave from a copy of it that is fed with the capacity `y`.

use spanwright_cuts::{MIN_VIOLATION, MaxFlow};

use super::super::kernel::Kernel;
use super::arborescence::{Formulation, ones};
use crate::Result;
use crate::lp::{Point, Purpose, Row, Separator};

/// A smaller capacity is left out of the flow network.
const NEGLIGIBLE: f64 = 1e-9;

#[derive(Clone, Copy)]
struct Arc {
    /// A group.
    tail: usize,
    column: usize,
    /// The gate that it leaves, by its place among the gates.
    gate: Option<usize>,
}

struct Gate {
    group: usize,
    indicator: usize,
}

pub(in super::super) struct VertexCuts {
    root: usize,
    /// For each group, the arcs that enter it.
    entering: Vec<Vec<Arc>>,
    gates: Vec<Gate>,
    is_inside: Vec<bool>,
    flow: MaxFlow,
}

impl Formulation {
    /// Without `has_gates`, it finds the plain directed cuts alone.
    pub(in super::super) fn vertex_cuts(&self, kernel: &Kernel, has_gates: bool) -> VertexCuts {
        let groups = &kernel.groups;
        let (mut entering, mut gates) = (vec![Vec::new(); groups.count()], Vec::new());
        for (vertex, &tail) in groups.of_vertex.iter().enumerate() {
            let threshold = kernel.penalties[vertex].threshold;
            let indicator = self.indicators[vertex]
                .filter(|_| has_gates && self.arc_star(kernel, vertex, threshold).threshold == 0);
            let gate = indicator.map(|_| gates.len());
            gates.extend(indicator.map(|indicator| Gate { group: tail, indicator }));
            for at in kernel.graph.at(vertex) {
                let column = self.arc_from(kernel, vertex, at.edge);
                let arc = column.map(|column| Arc { tail, column, gate });
                entering[groups.of_vertex[at.neighbour]].extend(arc);
            }
        }
        let is_inside = vec![false; groups.count()];
        VertexCuts { root: self.root, entering, gates, is_inside, flow: MaxFlow::default() }
    }
}

impl VertexCuts {
    /// Rows that are violated by more than `tolerance`, at most one for each group.
    pub(in super::super) fn violated(
        &mut self,
        values: &[f64],
        tolerance: f64,
    ) -> Result<Vec<Row>> {
        self.build_network(values)?;
        let (count, mut rows) = (self.entering.len(), Vec::new());
        let wanted = 1.0 - (tolerance - MIN_VIOLATION);
        for group in 0..count {
            if self.flow.pull(group, wanted)? < 1.0 - tolerance {
                let side = self.flow.sink_side().iter().copied();
                let set: Vec<usize> = side.filter(|&own| own < count).collect();
                rows.push(self.row_of(&set, values, tolerance));
            }
            self.flow.add_source(group)?;
        }
        Ok(rows)
    }

    /// The copies of the gates are numbered after the groups.
    fn build_network(&mut self, values: &[f64]) -> Result<()> {
        let count = self.entering.len();
        self.flow.reset(count + self.gates.len());
        for (number, gate) in self.gates.iter().enumerate() {
            self.flow.link(gate.group, count + number, values[gate.indicator].max(0.0), 0.0)?;
        }
        for (head, arcs) in self.entering.iter().enumerate() {
            for arc in arcs.iter().filter(|arc| values[arc.column] > NEGLIGIBLE) {
                let tail = arc.gate.map_or(arc.tail, |gate| count + gate);
                self.flow.link(tail, head, values[arc.column], 0.0)?;
            }
        }
        Ok(self.flow.add_source(self.root)?)
    }

    /// The cut of a set of groups, with each gate in the form that has the lesser value. As one arc
    /// enters each group, it can be written with the arcs within the set, if that is shorter.
    fn row_of(&mut self, set: &[usize], values: &[f64], tolerance: f64) -> Row {
        set.iter().for_each(|&group| self.is_inside[group] = true);
        let arcs = set.iter().flat_map(|&group| &self.entering[group]);
        let (within, mut crossing): (Vec<Arc>, Vec<Arc>) =
            arcs.partition(|arc| self.is_inside[arc.tail]);
        set.iter().for_each(|&group| self.is_inside[group] = false);
        crossing.sort_by_key(|arc| arc.gate);
        let mut cut = Vec::new();
        let mut subtour: Vec<_> = ones(within.iter().map(|arc| arc.column)).collect();
        for arcs in crossing.chunk_by(|a, b| a.gate == b.gate) {
            let columns = arcs.iter().map(|arc| arc.column);
            let flow: f64 = columns.clone().map(|column| values[column]).sum();
            match arcs[0].gate.map(|gate| self.gates[gate].indicator) {
                Some(indicator) if arcs.len() > 1 && values[indicator] <= flow => {
                    cut.push((indicator, 1.0));
                    subtour.extend(ones(columns).chain([(indicator, -1.0)]));
                }
                _ => cut.extend(ones(columns)),
            }
        }
        let subtour = (subtour.len() <= cut.len())
            .then(|| Row::at_most(subtour, set.len() as f64 - 1.0))
            .filter(|row| row.violation(values) > tolerance);
        subtour.unwrap_or_else(|| Row::at_least(cut, 1.0))
    }
}

impl Separator for VertexCuts {
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        self.violated(point.values(), point.tolerance())
    }

    fn purpose(&self) -> Purpose {
        Purpose::Needed
    }
}
