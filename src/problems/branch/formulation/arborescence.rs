//! The directed cut formulation of a kernel.
//!
//! The tree is an arborescence on the groups, with a binary `x` for each arc. A vertex with a fixed
//! charge `f` has an indicator `y`, which is 1 if it branches. With the threshold `t` and the
//! greatest degree `d` that the graph and its limit allow, its rows are
//!
//! ```text
//! degree(v) ≤ t + (d - t) y                       without a unit cost,
//! degree(v) ≤ t + y + z,   z ≤ (d - t - 1) y      with a unit cost u.
//! ```
//!
//! The objective has `(f + u) y + u z`. Paying for the first excess edge through `y` is what makes
//! the LP charge half an indicator for half an edge. Without a fixed charge there is only `z`.

use spanwright_cuts::DegreeSubsets;

use super::super::kernel::{Kernel, Tree};
use crate::graph::{Incidence, exact_sum};
use crate::lp::{Column, Model, Row};
use crate::solve::{Columns, Quantity};

/// Indicators are branched on first: once they are integral, the arcs almost always can be.
pub(super) const INDICATOR_PRIORITY: i32 = 2;
const EXCESS_PRIORITY: i32 = 1;

pub(in super::super) struct Formulation {
    pub(in super::super) model: Model,
    /// A group.
    pub(in super::super) root: usize,
    /// For each edge, the columns of its arcs from `u` and from `v`. No arc enters the root, or
    /// lies within a group.
    arcs: Vec<[Option<usize>; 2]>,
    pub(super) indicators: Vec<Option<usize>>,
    excesses: Vec<Option<usize>>,
    pub(super) counters: Vec<Counter>,
}

/// Sets of arcs that each sum to 0 or 1. A vertex pays if more than `threshold` of them are chosen.
pub(super) struct Star {
    pub(super) members: Vec<Vec<usize>>,
    pub(super) threshold: usize,
}

/// An indicator without a cost, whose column is 1 if the vertex has more than `degree` edges.
#[derive(Clone, Copy)]
pub(super) struct Counter {
    pub(super) vertex: usize,
    pub(super) degree: usize,
    pub(super) column: usize,
}

impl Formulation {
    pub(in super::super) fn new(kernel: &Kernel) -> Self {
        let (size, groups) = (kernel.vertex_count(), &kernel.groups);
        let root = groups.of_vertex[kernel.root()];
        let (indicators, excesses) = (vec![None; size], vec![None; size]);
        let mut this = Self {
            model: Model::default(),
            root,
            arcs: Vec::new(),
            indicators,
            excesses,
            counters: Vec::new(),
        };
        // The first-order method needs rows with small coefficients.
        if kernel.restrictions.as_ref().is_none_or(|own| own.budgets.is_empty()) {
            this.model.allow_approximation();
        }
        this.model
            .add_constant(exact_sum(groups.anchor_edges().map(|edge| kernel.links[edge].cost)));
        this.add_arcs(kernel);
        let mut arcs: Vec<_> = this.all_arcs(kernel).collect();
        arcs.sort_by_key(|&(_, head, _)| head);
        for entering in arcs.chunk_by(|a, b| a.1 == b.1) {
            this.model.add_row(Row::equal(ones(entering.iter().map(|arc| arc.2)), 1.0));
        }
        let pair = |&(tail, head, _): &(usize, usize, usize)| (tail.min(head), tail.max(head));
        arcs.sort_by_key(pair);
        for between in arcs.chunk_by(|a, b| pair(a) == pair(b)) {
            if between.iter().all(|arc| arc.0 != root) {
                this.model.add_seed(Row::at_most(ones(between.iter().map(|arc| arc.2)), 1.0));
            }
        }
        kernel.paying().for_each(|(vertex, _)| this.add_penalty(kernel, vertex));
        if let Some(restrictions) = &kernel.restrictions {
            this.add_side_rows(kernel, restrictions);
        }
        this
    }

    fn add_arcs(&mut self, kernel: &Kernel) {
        let groups = &kernel.groups;
        let mut depths = vec![0; groups.count()];
        for (group, back) in groups.graph.breadth_first(self.root, |_| true) {
            depths[group] = depths[back.neighbour] + 1;
        }
        let deepest = depths.iter().copied().max().unwrap_or(0) + 1;
        for link in &kernel.links {
            let [u, v] = groups.ends(link);
            let arcs = [(u, v), (v, u)].map(|(tail, head)| {
                // Leaning towards arcs from near the root steers the LP clear of many subtours.
                let scatter = (self.model.column_count() as f64 * 0.618_033_988_75).fract();
                let tie_break = (f64::from(depths[tail]) + 0.2 * scatter) / f64::from(deepest);
                (head != self.root && head != tail)
                    .then(|| self.model.add_column(Column::binary(link.cost).tie_break(tie_break)))
            });
            self.arcs.push(arcs);
        }
    }

    fn add_penalty(&mut self, kernel: &Kernel, vertex: usize) {
        let penalty = kernel.penalties[vertex];
        let most_excess = (kernel.greatest_degree(vertex) - penalty.threshold) as f64;
        let Star { members, threshold } = self.arc_star(kernel, vertex, penalty.threshold);
        let mut degree_row: Vec<(usize, f64)> = ones(members.concat()).collect();
        let mut uncovered = most_excess;
        if penalty.fixed_charge > 0.0 {
            let indicator = self.model.add_column(
                Column::binary(penalty.fixed_charge + penalty.unit_cost)
                    .priority(INDICATOR_PRIORITY),
            );
            let covered = if penalty.unit_cost > 0.0 { 1.0 } else { most_excess };
            degree_row.push((indicator, -covered));
            uncovered -= covered;
            self.indicators[vertex] = Some(indicator);
            if threshold == 0 && most_excess > 1.0 {
                let edges = self.edge_star(kernel, vertex, penalty.threshold);
                for member in if edges.threshold == 0 { edges.members } else { members } {
                    self.model.add_seed(Row::at_most(ones(member).chain([(indicator, -1.0)]), 0.0));
                }
            }
        }
        if uncovered > 0.0 {
            let excess = self.model.add_column(
                Column::integer(penalty.unit_cost, 0.0, uncovered).priority(EXCESS_PRIORITY),
            );
            degree_row.push((excess, -1.0));
            self.excesses[vertex] = Some(excess);
            if let Some(indicator) = self.indicators[vertex] {
                self.model.add_row(Row::at_most([(excess, 1.0), (indicator, -uncovered)], 0.0));
            }
        }
        self.model.add_row(Row::at_most(degree_row, threshold as f64));
    }

    pub(in super::super) fn arcs_of(&self, edge: usize) -> impl Iterator<Item = usize> + use<> {
        self.arcs[edge].into_iter().flatten()
    }

    pub(super) fn arc_from(&self, kernel: &Kernel, tail: usize, edge: usize) -> Option<usize> {
        self.arcs[edge][usize::from(kernel.links[edge].u != tail)]
    }

    /// The edges of a vertex other than its anchor, each as its arcs, and what is left for them of
    /// a `threshold` on its degree.
    fn edge_star(&self, kernel: &Kernel, vertex: usize, threshold: usize) -> Star {
        let arcs = |at: &Incidence| self.arcs_of(at.edge).collect::<Vec<_>>();
        let members = kernel.graph.at(vertex).iter().map(arcs).filter(|arcs| !arcs.is_empty());
        let is_anchored = kernel.groups.anchors[vertex].is_some();
        Star { members: members.collect(), threshold: threshold - usize::from(is_anchored) }
    }

    /// The same by direction. At most one arc enters a group, so those that enter at the vertex
    /// are one member. If it stands alone, that member is certain, and takes up one place.
    pub(super) fn arc_star(&self, kernel: &Kernel, vertex: usize, threshold: usize) -> Star {
        let star = kernel.graph.at(vertex);
        let leaving = star.iter().filter_map(|at| self.arc_from(kernel, vertex, at.edge));
        let mut members: Vec<Vec<usize>> = leaving.map(|arc| vec![arc]).collect();
        let is_anchored = kernel.groups.anchors[vertex].is_some();
        let is_root = kernel.groups.of_vertex[vertex] == self.root;
        if is_anchored && !is_root {
            members.push(
                star.iter().filter_map(|at| self.arc_from(kernel, at.neighbour, at.edge)).collect(),
            );
        }
        Star { members, threshold: threshold - usize::from(is_anchored || !is_root) }
    }

    /// The most children that the group of a vertex can have while the vertex does not branch.
    pub(in super::super) fn max_children(&self, kernel: &Kernel, vertex: usize) -> usize {
        let groups = &kernel.groups;
        let elsewhere = groups.graph.degree(groups.of_vertex[vertex]) - kernel.graph.degree(vertex);
        self.arc_star(kernel, vertex, kernel.penalties[vertex].threshold).threshold + elsewhere
    }

    /// Each vertex that has an indicator, with its column.
    pub(in super::super) fn with_indicators(&self) -> impl Iterator<Item = (usize, usize)> {
        self.indicators
            .iter()
            .enumerate()
            .filter_map(|(vertex, indicator)| Some((vertex, (*indicator)?)))
    }

    /// Each arc as `(tail, head, column)`, between groups.
    pub(in super::super) fn all_arcs(
        &self,
        kernel: &Kernel,
    ) -> impl Iterator<Item = (usize, usize, usize)> {
        kernel.links.iter().zip(&self.arcs).flat_map(|(link, [forward, backward])| {
            let [u, v] = kernel.groups.ends(link);
            [forward.map(|column| (u, v, column)), backward.map(|column| (v, u, column))]
                .into_iter()
                .flatten()
        })
    }

    pub(in super::super) fn edge_subsets(&self, kernel: &Kernel) -> DegreeSubsets {
        self.subsets(kernel, |vertex, degree| self.edge_star(kernel, vertex, degree))
    }

    pub(in super::super) fn arc_subsets(&self, kernel: &Kernel) -> DegreeSubsets {
        self.subsets(kernel, |vertex, degree| self.arc_star(kernel, vertex, degree))
    }

    fn subsets(&self, kernel: &Kernel, star: impl Fn(usize, usize) -> Star) -> DegreeSubsets {
        let mut stars = DegreeSubsets::default();
        let charged = self.with_indicators().map(|(vertex, column)| Counter {
            vertex,
            degree: kernel.penalties[vertex].threshold,
            column,
        });
        for Counter { vertex, degree, column } in charged.chain(self.counters.iter().copied()) {
            let Star { members, threshold } = star(vertex, degree);
            stars.add_star(column, threshold, members);
        }
        stars
    }

    pub(in super::super) fn edge_values(&self, kernel: &Kernel, point: &[f64]) -> Vec<f64> {
        let value = |arcs: &[Option<usize>; 2]| arcs.iter().flatten().map(|&arc| point[arc]).sum();
        let mut values: Vec<f64> = self.arcs.iter().map(value).collect();
        kernel.groups.anchor_edges().for_each(|edge| values[edge] = 1.0);
        values
    }

    pub(in super::super) fn indicator_values(&self, point: &[f64]) -> Vec<f64> {
        self.indicators
            .iter()
            .map(|indicator| indicator.map_or(0.0, |column| point[column]))
            .collect()
    }

    /// What the columns mean in the network.
    pub(in super::super) fn columns(&self, kernel: &Kernel) -> Columns {
        let mut columns = Columns::default();
        for (link, arcs) in kernel.links.iter().zip(&self.arcs) {
            for (arc, is_forward) in arcs.iter().zip([true, false]) {
                if let Some(column) = *arc {
                    columns.indicator(column, Quantity::Arc { edge: link.original, is_forward }, 0);
                }
            }
        }
        for (vertex, _) in kernel.paying() {
            let indicator = self.indicators[vertex];
            if let Some(column) = indicator {
                columns.indicator(column, kernel.excess(vertex), 0);
            }
            if let Some(column) = self.excesses[vertex] {
                columns.amount(column, kernel.excess(vertex), indicator.is_some().into());
            }
        }
        for &Counter { vertex, column, .. } in &self.counters {
            columns.indicator(column, Quantity::Degree(kernel.originals[vertex]), 2);
        }
        columns
    }

    /// The point that stands for a tree, once that has been given the anchors.
    pub(in super::super) fn encode(&self, kernel: &Kernel, tree: &Tree) -> Vec<f64> {
        let mut point = vec![0.0; self.model.column_count()];
        let (groups, tree) = (&kernel.groups, kernel.with_anchors(tree));
        let (is_in_tree, degrees) = (kernel.membership(&tree), kernel.degrees(&tree));
        for (head, back) in groups.graph.breadth_first(self.root, |edge| is_in_tree[edge]) {
            let is_backward = groups.ends(&kernel.links[back.edge])[0] == head;
            self.arcs[back.edge][usize::from(is_backward)]
                .into_iter()
                .for_each(|arc| point[arc] = 1.0);
        }
        for (vertex, penalty) in
            kernel.paying().filter(|&(vertex, penalty)| degrees[vertex] > penalty.threshold)
        {
            let beyond_indicator = degrees[vertex]
                - penalty.threshold
                - usize::from(self.indicators[vertex].is_some());
            self.indicators[vertex].into_iter().for_each(|indicator| point[indicator] = 1.0);
            self.excesses[vertex]
                .into_iter()
                .for_each(|excess| point[excess] = beyond_indicator as f64);
        }
        for &Counter { vertex, degree, column } in &self.counters {
            point[column] = f64::from(degrees[vertex] > degree);
        }
        point
    }
}

pub(super) fn ones(columns: impl IntoIterator<Item = usize>) -> impl Iterator<Item = (usize, f64)> {
    columns.into_iter().map(|column| (column, 1.0))
}
