//! The integer program of a kernel.
//!
//! The tree is an arborescence on the groups, with a column for each arc. A vertex with a fee has a
//! switch, which is 1 if it branches, and a vertex with a rate has a column for its excess edges. A
//! vertex with both pays for its first excess edge through the switch, which is what makes the LP
//! charge a half-open switch for half an edge.

use spanwright_cuts::{DegreeSubsets, DirectedCuts, Link};

use super::kernel::{Kernel, Tree};
use crate::Result;
use crate::graph::{Incidence, exact_sum};
use crate::lp::{Column, Model, Row};

/// Switches are branched on first: once they are whole, the arcs almost always can be.
const SWITCH_PRIORITY: i32 = 2;
const EXCESS_PRIORITY: i32 = 1;

pub(super) struct Formulation {
    pub(super) model: Model,
    /// A group.
    pub(super) root: usize,
    /// For each edge, the columns of its arcs from `u` and from `v`. No arc enters the root, or
    /// lies within a group.
    arcs: Vec<[Option<usize>; 2]>,
    switches: Vec<Option<usize>>,
    excesses: Vec<Option<usize>>,
}

/// Sets of arcs that each sum to 0 or 1. A vertex pays if more than `room` of them are chosen.
struct Star {
    members: Vec<Vec<usize>>,
    room: usize,
}

impl Formulation {
    pub(super) fn new(kernel: &Kernel) -> Self {
        let (size, groups) = (kernel.vertex_count(), &kernel.groups);
        // A free root has no degree rows, which are weaker at the root than elsewhere.
        let rank =
            |&v: &usize| (kernel.penalties[v].is_free(), groups.graph.degree(groups.of_vertex[v]));
        let root = (0..size).max_by_key(rank).map_or(0, |vertex| groups.of_vertex[vertex]);
        let (switches, excesses) = (vec![None; size], vec![None; size]);
        let mut this = Self { model: Model::default(), root, arcs: Vec::new(), switches, excesses };
        this.model.allow_approximation();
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
        let most_excess = (kernel.graph.degree(vertex) - penalty.room) as f64;
        let Star { members, room } = self.arc_star(kernel, vertex);
        let mut degree_row: Vec<(usize, f64)> = ones(members.concat()).collect();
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
                let edges = self.edge_star(kernel, vertex);
                for member in if edges.room == 0 { edges.members } else { members } {
                    self.model.add_seed(Row::at_most(ones(member).chain([(switch, -1.0)]), 0.0));
                }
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

    /// The edges of a vertex other than its anchor, each as its arcs, and the room that is left
    /// for them.
    fn edge_star(&self, kernel: &Kernel, vertex: usize) -> Star {
        let arcs = |at: &Incidence| self.arcs[at.edge].into_iter().flatten().collect::<Vec<_>>();
        let members = kernel.graph.at(vertex).iter().map(arcs).filter(|arcs| !arcs.is_empty());
        let is_anchored = kernel.groups.anchors[vertex].is_some();
        Star {
            members: members.collect(),
            room: kernel.penalties[vertex].room - usize::from(is_anchored),
        }
    }

    /// The same by direction. At most one arc enters a group, so those that enter at the vertex
    /// are one member. If it stands alone, that member is certain, and takes up one place.
    fn arc_star(&self, kernel: &Kernel, vertex: usize) -> Star {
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
        Star { members, room: kernel.penalties[vertex].room - usize::from(is_anchored || !is_root) }
    }

    /// The most children that the group of a vertex can have while the vertex does not branch.
    pub(super) fn max_children(&self, kernel: &Kernel, vertex: usize) -> usize {
        let groups = &kernel.groups;
        let elsewhere = groups.graph.degree(groups.of_vertex[vertex]) - kernel.graph.degree(vertex);
        self.arc_star(kernel, vertex).room + elsewhere
    }

    /// Each vertex that has a switch, with its column.
    pub(super) fn switched(&self) -> impl Iterator<Item = (usize, usize)> {
        self.switches.iter().enumerate().filter_map(|(vertex, switch)| Some((vertex, (*switch)?)))
    }

    /// Each arc as `(tail, head, column)`, between groups.
    pub(super) fn all_arcs(&self, kernel: &Kernel) -> impl Iterator<Item = (usize, usize, usize)> {
        kernel.links.iter().zip(&self.arcs).flat_map(|(link, [forward, backward])| {
            let [u, v] = kernel.groups.ends(link);
            [forward.map(|column| (u, v, column)), backward.map(|column| (v, u, column))]
                .into_iter()
                .flatten()
        })
    }

    pub(super) fn directed_cuts(&self, kernel: &Kernel) -> Result<DirectedCuts> {
        let arcs = self.all_arcs(kernel).map(|(tail, head, column)| Link::new(tail, head, column));
        Ok(DirectedCuts::spanning(kernel.groups.count(), self.root, arcs)?)
    }

    pub(super) fn edge_subsets(&self, kernel: &Kernel) -> DegreeSubsets {
        self.subsets(|vertex| self.edge_star(kernel, vertex))
    }

    pub(super) fn arc_subsets(&self, kernel: &Kernel) -> DegreeSubsets {
        self.subsets(|vertex| self.arc_star(kernel, vertex))
    }

    fn subsets(&self, star: impl Fn(usize) -> Star) -> DegreeSubsets {
        let mut stars = DegreeSubsets::default();
        for (vertex, switch) in self.switched() {
            let Star { members, room } = star(vertex);
            stars.add_star(switch, room, members);
        }
        stars
    }

    pub(super) fn edge_values(&self, kernel: &Kernel, point: &[f64]) -> Vec<f64> {
        let value = |arcs: &[Option<usize>; 2]| arcs.iter().flatten().map(|&arc| point[arc]).sum();
        let mut values: Vec<f64> = self.arcs.iter().map(value).collect();
        kernel.groups.anchor_edges().for_each(|edge| values[edge] = 1.0);
        values
    }

    pub(super) fn switch_values(&self, point: &[f64]) -> Vec<f64> {
        self.switches.iter().map(|switch| switch.map_or(0.0, |column| point[column])).collect()
    }

    /// The point that stands for a tree, once that has been given the anchors.
    pub(super) fn encode(&self, kernel: &Kernel, tree: &Tree) -> Vec<f64> {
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
