//! The side constraints as rows of the layered graph's LP.
//!
//! An edge is the sum of its arcs, which gives the rows over the edges. The others are stated for
//! each copy, and are then much stronger than their sums over the depths. With `z` the copy's
//! column, `δ⁺` the arcs that leave it, and room for `k` children:
//!
//! ```text
//! x(δ⁺) ≤ k z                         a degree limit,
//! x(arcs of e at the copy) = z        a required edge e at its vertex,
//! x(S) ≤ r (z - y) + min(|S|, k) y    for each S ⊆ δ⁺, with y ≤ z and Σ y ≤ B.
//! ```
//!
//! In the last, `y` is 1 if the copy is a branch vertex, and `r` is the number of children that it
//! may have otherwise. These degree-subset rows are separated, but for `S = δ⁺`.

use std::collections::BTreeSet;

use super::super::violations::coefficient;
use super::formulation::Formulation;
use super::graph::LayeredGraph;
use super::region::Region;
use crate::Result;
use crate::lp::{Column, Model, Point, Projection, Row, Separator};

/// A copy that may be a branch vertex.
pub(super) struct BranchCopy {
    pub(super) vertex: usize,
    /// The columns `y` and `z`. A central vertex has no `z`, which is 1.
    pub(super) indicator: usize,
    column: Option<usize>,
    leaving: Vec<usize>,
    /// The numbers `r` and `k`.
    free_room: usize,
    room: usize,
}

impl BranchCopy {
    fn subset_row(&self, arcs: &[usize]) -> Row {
        let (free, most) = (self.free_room as f64, arcs.len().min(self.room) as f64);
        let terms = arcs.iter().map(|&arc| (arc, 1.0)).chain([(self.indicator, free - most)]);
        at_most_times(terms, free, self.column)
    }
}

/// The row `terms ≤ factor z`, where a missing column `z` is 1.
fn at_most_times(terms: impl Iterator<Item = (usize, f64)>, factor: f64, z: Option<usize>) -> Row {
    match z {
        Some(column) => Row::at_most(terms.chain([(column, -factor)]), 0.0),
        None => Row::at_most(terms, factor),
    }
}

/// The network's edges as sums of arcs.
pub(super) fn projection(formulation: &Formulation, region: &Region) -> Projection {
    let terms = formulation.graph.edges.iter().enumerate().map(|(arc, &edge)| (edge as usize, arc));
    let central = region.central_edges.iter().map(|link| link.index);
    Projection::new(region.instance.weights.edge_count(), terms, central)
}

/// Adds the rules' rows over the edges, each times the power of two that brings its mean
/// coefficient near 1, as the first-order method needs. Returns that factor of each, and its place
/// in the model.
pub(super) fn add_edge_rows(
    model: &mut Model,
    graph: &LayeredGraph,
    region: &Region,
    projection: &Projection,
) -> Vec<Option<(f64, usize)>> {
    let central = region.central_edges.iter().map(|link| link.index);
    let edges: BTreeSet<_> = graph.edges.iter().map(|&edge| edge as usize).chain(central).collect();
    let add = |row: &Row| {
        let terms = edges.iter().map(|&edge| (edge, coefficient(row, edge)));
        let row = projection.row(&Row::between(terms, row.lower(), row.upper()));
        if row.terms().is_empty() && row.violation(&[]) <= 0.0 {
            return None;
        }
        let sum: f64 = row.terms().iter().map(|term| term.1.abs()).sum();
        let mean = if sum > 0.0 { sum / row.terms().len() as f64 } else { 1.0 };
        let factor = (-mean.log2().round().clamp(-400.0, 400.0)).exp2();
        let terms = row.terms().iter().map(|&(column, value)| (column, factor * value));
        model.add_row(Row::between(terms, factor * row.lower(), factor * row.upper()));
        Some((factor, model.rows.len() - 1))
    };
    region.instance.rules.rows.iter().map(add).collect()
}

/// Adds the rows of the copies, and returns those copies that have got a column `y`.
pub(super) fn add_copy_rows(
    model: &mut Model,
    formulation: &Formulation,
    region: &Region,
) -> Vec<BranchCopy> {
    let graph = formulation.graph;
    let mut leaving = vec![Vec::new(); graph.copies()];
    graph.tails.iter().enumerate().for_each(|(arc, &tail)| leaving[tail as usize].push(arc));
    add_required(model, formulation, region, &leaving);
    add_degrees(model, formulation, region, leaving)
}

fn add_required(
    model: &mut Model,
    formulation: &Formulation,
    region: &Region,
    leaving: &[Vec<usize>],
) {
    let (graph, network) = (formulation.graph, region.instance.weights.network);
    for (index, edge) in region.required.iter().filter_map(|&e| Some((e as u32, network.edge(e)?)))
    {
        for copy in graph.copies_of(edge.u).chain(graph.copies_of(edge.v)) {
            let arcs = graph.entering(copy).chain(leaving[copy].iter().copied());
            let own = arcs.filter(|&arc| graph.edges[arc] == index).map(|arc| (arc, 1.0));
            model.add_row(Row::equal(own.chain([(formulation.columns[copy], -1.0)]), 0.0));
        }
    }
}

fn add_degrees(
    model: &mut Model,
    formulation: &Formulation,
    region: &Region,
    leaving: Vec<Vec<usize>>,
) -> Vec<BranchCopy> {
    let (graph, most) = (formulation.graph, region.instance.rules.max_branch_vertices);
    let mut branch_copies = Vec::new();
    for (copy, leaving) in leaving.into_iter().enumerate() {
        let vertex = copy % graph.size;
        let column = (copy >= graph.size).then(|| formulation.columns[copy]);
        if !graph.is_reached(copy) || column.is_none() && !region.centre.contains(&vertex) {
            continue;
        }
        let upward = region.upward_degree(vertex);
        let (free_room, room) = (2 - upward, region.degree_limits[vertex] - upward);
        let outflow = |sign: f64| leaving.iter().map(move |&arc| (arc, sign));
        let is_undecided = most.is_some() && !region.is_branch_vertex[vertex];
        if is_undecided && room.min(leaving.len()) > free_room {
            let indicator = model.add_column(Column::binary(0.0));
            model.add_row(at_most_times([(indicator, 1.0)].into_iter(), 1.0, column));
            let own = BranchCopy { vertex, indicator, column, leaving, free_room, room };
            model.add_row(own.subset_row(&own.leaving));
            branch_copies.push(own);
            continue;
        }
        if leaving.len() > room {
            model.add_row(at_most_times(outflow(1.0), room as f64, column));
        }
        if most.is_some() && region.is_branch_vertex[vertex] {
            model.add_row(at_most_times(outflow(-1.0), -1.0 - free_room as f64, column));
        }
    }
    if let Some(most) = most.filter(|_| !branch_copies.is_empty()) {
        let known = region.is_branch_vertex.iter().filter(|&&holds| holds).count();
        let terms = branch_copies.iter().map(|copy| (copy.indicator, 1.0));
        model.add_row(Row::at_most(terms, (most - known) as f64));
    }
    branch_copies
}

/// Separates the degree-subset rows. The most violated `S` holds the arcs whose value exceeds `y`.
pub(super) struct DegreeSubsets<'c>(pub(super) &'c [BranchCopy]);

impl Separator for DegreeSubsets<'_> {
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        let values = point.values();
        let row = |copy: &BranchCopy| {
            let is_above = |&&arc: &&usize| values[arc] > values[copy.indicator] + 1e-6;
            let arcs: Vec<usize> = copy.leaving.iter().filter(is_above).copied().collect();
            (arcs.len() > copy.free_room).then(|| copy.subset_row(&arcs))
        };
        Ok(self.0.iter().filter_map(row).collect())
    }

    fn name(&self) -> &'static str {
        "degree-subset"
    }
}
