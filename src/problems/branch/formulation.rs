//! The integer program of a kernel.
//!
//! The tree is an arborescence with a column for each arc. A vertex with a fee has a switch, which
//! is 1 if it branches, and a vertex with a rate has a column for its excess edges. A vertex with
//! both pays for its first excess edge through the switch, which is what makes the LP charge a
//! half-open switch for half an edge.

use spanwright_cuts::{DegreeSubsets, DirectedCuts, Link};

use super::kernel::{Kernel, Tree};
use crate::Result;
use crate::lp::{Column, Model, Row};

/// Switches are branched on first: once they are whole, the arcs almost always can be.
const SWITCH_PRIORITY: i32 = 2;
const EXCESS_PRIORITY: i32 = 1;

pub(super) struct Formulation {
    pub(super) model: Model,
    pub(super) root: usize,
    /// For each edge, the columns of its arcs from `u` and from `v`. No arc enters the root.
    arcs: Vec<[Option<usize>; 2]>,
    switches: Vec<Option<usize>>,
    excesses: Vec<Option<usize>>,
}

impl Formulation {
    pub(super) fn new(kernel: &Kernel) -> Self {
        let (size, graph) = (kernel.vertex_count(), &kernel.graph);
        // A free root has no degree rows, which are weaker at the root than elsewhere.
        let root = (0..size)
            .max_by_key(|&v| (kernel.penalties[v].is_free(), graph.degree(v)))
            .unwrap_or(0);
        let (switches, excesses) = (vec![None; size], vec![None; size]);
        let mut this = Self { model: Model::default(), root, arcs: Vec::new(), switches, excesses };
        this.add_arcs(kernel);
        for vertex in (0..size).filter(|&vertex| vertex != root) {
            let entering = graph
                .at(vertex)
                .iter()
                .filter_map(|at| this.arc_from(kernel, at.neighbour, at.edge));
            this.model.add_row(Row::equal(ones(entering), 1.0));
        }
        kernel.paying().for_each(|(vertex, _)| this.add_penalty(kernel, vertex));
        this
    }

    fn add_arcs(&mut self, kernel: &Kernel) {
        let mut depths = vec![0; kernel.vertex_count()];
        for (vertex, back) in kernel.graph.breadth_first(self.root, |_| true) {
            depths[vertex] = depths[back.neighbour] + 1;
        }
        let deepest = depths.iter().copied().max().unwrap_or(0) + 1;
        for link in &kernel.links {
            let arcs = [(link.u, link.v), (link.v, link.u)].map(|(tail, head)| {
                // Leaning towards arcs from near the root steers the LP clear of many subtours.
                let scatter = (self.model.column_count() as f64 * 0.618_033_988_75).fract();

                let tie_break = (f64::from(depths[tail]) + 0.2 * scatter) / f64::from(deepest);
                (head != self.root)
                    .then(|| self.model.add_column(Column::binary(link.cost).tie_break(tie_break)))
            });
            if let [Some(forward), Some(backward)] = arcs {
                self.model.add_seed(Row::at_most(ones([forward, backward]), 1.0));
            }
            self.arcs.push(arcs);
        }
    }

    fn add_penalty(&mut self, kernel: &Kernel, vertex: usize) {
        let penalty = kernel.penalties[vertex];
        let most_excess = (kernel.graph.degree(vertex) - penalty.room) as f64;
        let leaving: Vec<usize> = self.leaving(kernel, vertex).collect();
        let room = self.room_for_arcs(kernel, vertex);
        let mut degree_row: Vec<(usize, f64)> = ones(leaving.iter().copied()).collect();
        let mut unswitched = most_excess;
        if penalty.fee > 0.0 {
            let switch = self
                .model
                .add_column(Column::binary(penalty.fee + penalty.rate).priority(SWITCH_PRIORITY));
            let covered = if penalty.rate > 0.0 { 1.0 } else { most_excess };
            degree_row.push((switch, -covered));
            unswitched -= covered;
            self.switches[vertex] = Some(switch);
            if room == 0 && most_excess > 1.0 {
                leaving.iter().for_each(|&arc| {
                    self.model.add_seed(Row::at_most([(arc, 1.0), (switch, -1.0)], 0.0))
                });
            }
        }
        if unswitched > 0.0 {
            let excess = self.model.add_column(
                Column::integer(penalty.rate, 0.0, unswitched).priority(EXCESS_PRIORITY),
            );
            degree_row.push((excess, -1.0));
            self.excesses[vertex] = Some(excess);
            if let Some(switch) = self.switches[vertex] {
                self.model.add_row(Row::at_most([(excess, 1.0), (switch, -unswitched)], 0.0));
            }
        }
        self.model.add_row(Row::at_most(degree_row, room as f64));
    }

    fn arc_from(&self, kernel: &Kernel, tail: usize, edge: usize) -> Option<usize> {
        self.arcs[edge][usize::from(kernel.links[edge].u != tail)]
    }

    fn leaving(&self, kernel: &Kernel, vertex: usize) -> impl Iterator<Item = usize> {
        kernel.graph.at(vertex).iter().filter_map(move |at| self.arc_from(kernel, vertex, at.edge))
    }

    /// The arc that enters a vertex takes up one place of its room.
    pub(super) fn room_for_arcs(&self, kernel: &Kernel, vertex: usize) -> usize {
        kernel.penalties[vertex].room - usize::from(vertex != self.root)
    }

    /// Each vertex that has a switch, with its column.
    pub(super) fn switched(&self) -> impl Iterator<Item = (usize, usize)> {
        self.switches.iter().enumerate().filter_map(|(vertex, switch)| Some((vertex, (*switch)?)))
    }

    /// Each arc as `(tail, head, column)`.
    pub(super) fn all_arcs(&self, kernel: &Kernel) -> impl Iterator<Item = (usize, usize, usize)> {
        kernel.links.iter().zip(&self.arcs).flat_map(|(link, [forward, backward])| {
            [
                forward.map(|column| (link.u, link.v, column)),
                backward.map(|column| (link.v, link.u, column)),
            ]
            .into_iter()
            .flatten()
        })
    }

    pub(super) fn directed_cuts(&self, kernel: &Kernel) -> Result<DirectedCuts> {
        let arcs = self.all_arcs(kernel).map(|(tail, head, column)| Link::new(tail, head, column));
        Ok(DirectedCuts::spanning(kernel.vertex_count(), self.root, arcs)?)
    }

    pub(super) fn edge_subsets(&self, kernel: &Kernel) -> DegreeSubsets {
        let mut stars = DegreeSubsets::default();
        for (vertex, switch) in self.switched() {
            let edges = kernel
                .graph
                .at(vertex)
                .iter()
                .map(|at| self.arcs[at.edge].into_iter().flatten().collect());
            stars.add_star(switch, kernel.penalties[vertex].room, edges);
        }
        stars
    }

    pub(super) fn arc_subsets(&self, kernel: &Kernel) -> DegreeSubsets {
        let mut stars = DegreeSubsets::default();
        for (vertex, switch) in self.switched() {
            stars.add_star(
                switch,
                self.room_for_arcs(kernel, vertex),
                self.leaving(kernel, vertex).map(|arc| vec![arc]),
            );
        }
        stars
    }

    pub(super) fn edge_values(&self, point: &[f64]) -> Vec<f64> {
        self.arcs
            .iter()
            .map(|arcs| arcs.iter().flatten().map(|&column| point[column]).sum())
            .collect()
    }

    pub(super) fn switch_values(&self, point: &[f64]) -> Vec<f64> {
        self.switches.iter().map(|switch| switch.map_or(0.0, |column| point[column])).collect()
    }

    /// The point that stands for a tree.
    pub(super) fn encode(&self, kernel: &Kernel, tree: &Tree) -> Vec<f64> {
        let mut point = vec![0.0; self.model.column_count()];
        let (is_in_tree, degrees) = (kernel.membership(tree), kernel.degrees(tree));
        for (_, back) in kernel.graph.breadth_first(self.root, |edge| is_in_tree[edge]) {
            self.arc_from(kernel, back.neighbour, back.edge)
                .into_iter()
                .for_each(|arc| point[arc] = 1.0);
        }
        for (vertex, penalty) in
            kernel.paying().filter(|&(vertex, penalty)| degrees[vertex] > penalty.room)
        {
            let beyond_switch =
                degrees[vertex] - penalty.room - usize::from(self.switches[vertex].is_some());
            self.switches[vertex].into_iter().for_each(|switch| point[switch] = 1.0);
            self.excesses[vertex]
                .into_iter()
                .for_each(|excess| point[excess] = beyond_switch as f64);
        }
        point
    }
}

fn ones(columns: impl IntoIterator<Item = usize>) -> impl Iterator<Item = (usize, f64)> {
    columns.into_iter().map(|column| (column, 1.0))
}
