//! Exact separation of the directed cuts of the layered graph.
//!
//! The cuts of a single further copy come first: `x(u, d → v, d + 1) + x(v, d - 1 → u, d) ≤ z_ud`,
//! which rules out two-cycles. The rest come from a maximum flow to each vertex. A minimum cut of
//! the support says nothing of the copies without flow, and leaving them all outside would put many
//! cheap arcs in the cut. So each is taken inside if all the arcs that enter it come from there.

use spanwright_cuts::{MIN_VIOLATION, MaxFlow};

use super::formulation::Formulation;
use crate::Result;
use crate::lp::{Point, Purpose, Row, Separator};

const NEGLIGIBLE: f64 = 1e-9;

pub(super) struct LayeredCuts<'f> {
    formulation: &'f Formulation<'f>,
    flow: MaxFlow,
    is_inside: Vec<bool>,
}

impl<'f> LayeredCuts<'f> {
    pub(super) fn new(formulation: &'f Formulation<'f>) -> Self {
        let is_inside = vec![false; formulation.graph.copies()];
        Self { formulation, flow: MaxFlow::default(), is_inside }
    }

    /// The cut of `vertex`'s copies and `others`.
    fn cut(
        &mut self,
        vertex: usize,
        others: impl Iterator<Item = usize>,
        values: &[f64],
        is_enlarged: bool,
    ) -> Row {
        let graph = self.formulation.graph;
        let mut copies: Vec<usize> = graph
            .copies_of(vertex)
            .chain(others.filter(|copy| copy % graph.size != vertex))
            .collect();
        copies.iter().for_each(|&copy| self.is_inside[copy] = true);
        if is_enlarged {
            self.enlarge(&mut copies, values);
        }
        let row = self.formulation.cut(vertex, &copies, &self.is_inside);
        copies.iter().for_each(|&copy| self.is_inside[copy] = false);
        row
    }

    fn enlarge(&mut self, copies: &mut Vec<usize>, values: &[f64]) {
        let Formulation { graph, columns } = self.formulation;
        for copy in (2 * graph.size..graph.copies()).filter(|&copy| graph.is_reached(copy)) {
            let is_enclosed = || {
                graph.tails[graph.entering(copy)].iter().all(|&tail| self.is_inside[tail as usize])
            };
            if !self.is_inside[copy] && values[columns[copy]] <= NEGLIGIBLE && is_enclosed() {
                self.is_inside[copy] = true;
                copies.push(copy);
            }
        }
    }

    /// Cuts that `values` violate by more than `tolerance`. None means that there is none.
    pub(super) fn violated(
        &mut self,
        values: &[f64],
        tolerance: f64,
        should_stop: impl Fn() -> bool,
    ) -> Result<Vec<Row>> {
        let Formulation { graph, columns } = self.formulation;
        let (size, sinks) = (graph.size, graph.copies());
        let mut rows = Vec::new();
        let wanted = 1.0 - (tolerance - MIN_VIOLATION);
        self.flow.reset(sinks + size);
        (0..size).try_for_each(|centre| self.flow.add_source(centre))?;
        for (arc, (tail, head)) in
            graph.ends().enumerate().filter(|&(arc, _)| values[arc] > NEGLIGIBLE)
        {
            let (tail, head) = (tail as usize, head as usize);
            self.flow.link(tail, head, values[arc], 0.0)?;
            if tail >= size {
                let back = graph
                    .entering(tail)
                    .find(|&back| graph.tails[back] as usize % size == head % size);
                if values[arc] + back.map_or(0.0, |back| values[back])
                    > values[columns[tail]] + tolerance
                {
                    rows.push(self.cut(head % size, [tail].into_iter(), values, false));
                }
            }
        }
        for &vertex in &graph.terminals {
            graph
                .copies_of(vertex)
                .try_for_each(|copy| self.flow.link(copy, sinks + vertex, 2.0, 0.0))?;
        }
        for &vertex in graph.terminals.iter().take_while(|_| !should_stop()) {
            // A unit that fell short stays in the network, and is harmless: see `MaxFlow`.
            if self.flow.pull(sinks + vertex, wanted)? < 1.0 - tolerance {
                let others: Vec<usize> =
                    self.flow.sink_side().iter().copied().filter(|&copy| copy < sinks).collect();
                rows.push(self.cut(vertex, others.into_iter(), values, true));
            }
            self.flow.add_source(sinks + vertex)?;
        }
        Ok(rows)
    }
}

impl Separator for LayeredCuts<'_> {
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        self.violated(point.values(), point.tolerance(), || point.should_stop())
    }

    fn purpose(&self) -> Purpose {
        Purpose::Needed
    }

    fn name(&self) -> &'static str {
        "layered-cut"
    }
}
