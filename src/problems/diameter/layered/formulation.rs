//! The directed cut formulation of a layered graph.
//!
//! The arcs `x_a` are the first columns. After them comes a column `z_vd` for each copy, which is 1
//! if the vertex `v` has the depth `d`:
//!
//! ```text
//! min c x   subject to   x(δ⁻(v, d)) = z_vd,   Σ_d z_vd = 1,   x(δ⁻(W)) ≥ 1,
//! ```
//!
//! where `W` is any set below layer 0 that holds all copies of some vertex.

use super::graph::LayeredGraph;
use crate::lp::{Column, Model, Row};

pub(super) struct Formulation<'g> {
    pub(super) graph: &'g LayeredGraph,
    /// For each copy below layer 0 that an arc enters, its column.
    pub(super) columns: Vec<usize>,
}

impl<'g> Formulation<'g> {
    /// `components` are sets of copies, each with the vertex whose copies it all holds. Their cuts
    /// are in the first LP.
    pub(super) fn new(
        graph: &'g LayeredGraph,
        components: &[(usize, Vec<usize>)],
    ) -> (Self, Model) {
        let mut model = Model::default();
        model.allow_approximation();
        model.add_constant(graph.bound(0.0, 0));
        graph.costs.iter().for_each(|&cost| _ = model.add_column(Column::binary(cost)));
        let mut columns = vec![usize::MAX; graph.copies()];
        for &vertex in &graph.terminals {
            for copy in graph.copies_of(vertex) {
                columns[copy] = model.add_column(Column::binary(0.0));
                let arcs = graph.entering(copy).map(|arc| (arc, 1.0));
                model.add_row(Row::equal(arcs.chain([(columns[copy], -1.0)]), 0.0));
            }
            model
                .add_row(Row::equal(graph.copies_of(vertex).map(|copy| (columns[copy], 1.0)), 1.0));
        }
        let this = Self { graph, columns };
        let mut is_inside = vec![false; graph.copies()];
        for (vertex, copies) in components {
            copies.iter().for_each(|&copy| is_inside[copy] = true);
            model.add_seed(this.cut(*vertex, copies, &is_inside));
            copies.iter().for_each(|&copy| is_inside[copy] = false);
        }
        (this, model)
    }

    /// The row "an arc enters this set", which holds all copies of `vertex`. For each other copy it
    /// lists the arcs from outside, or if they are more, its flow less the arcs from inside. The
    /// flows of the vertex's own copies sum to 1, and so drop out.
    pub(super) fn cut(&self, vertex: usize, copies: &[usize], is_inside: &[bool]) -> Row {
        let graph = self.graph;
        let mut terms = Vec::new();
        for &copy in copies {
            let arcs = |inside: bool| {
                graph
                    .entering(copy)
                    .filter(move |&arc| is_inside[graph.tails[arc] as usize] == inside)
            };
            let is_own = copy % graph.size == vertex;
            if is_own || 2 * arcs(true).count() + 1 < graph.entering(copy).len() {
                terms.extend(
                    arcs(true)
                        .map(|arc| (arc, -1.0))
                        .chain((!is_own).then_some((self.columns[copy], 1.0))),
                );
            } else {
                terms.extend(arcs(false).map(|arc| (arc, 1.0)));
            }
        }
        Row::at_least(terms, 0.0)
    }

    /// Each depth `d` of a vertex, with the sum of its `z` over the depths up to `d`.
    pub(super) fn cumulative_values(
        &self,
        vertex: usize,
        values: &[f64],
    ) -> impl Iterator<Item = (usize, f64)> {
        self.graph.copies_of(vertex).scan(0.0, |sum, copy| {
            *sum += values[self.columns[copy]];
            Some((copy / self.graph.size, *sum))
        })
    }
}
