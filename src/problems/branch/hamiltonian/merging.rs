//! A cover by disjoint cycles, and the 2-opt exchanges that merge two of them.
//!
//! If one cycle has the edge `ux` and another `vy`, and the graph has `uv` and `xy`, then trading the
//! first two for the last two makes one cycle.

use petgraph::unionfind::UnionFind;

use super::question::Question;
use crate::graph::Incidence;

pub(super) struct Cycles<'q> {
    question: &'q Question,
    /// For each vertex, its two edges.
    chosen: Vec<Vec<Incidence>>,
    cycles: UnionFind<usize>,
}

impl<'q> Cycles<'q> {
    /// Each vertex has two of the `edges`.
    pub(super) fn new(question: &'q Question, edges: impl Iterator<Item = usize>) -> Self {
        let size = question.graph.vertex_count();
        let mut this =
            Self { question, chosen: vec![Vec::new(); size], cycles: UnionFind::new(size) };
        edges.for_each(|edge| this.take(edge));
        this
    }

    /// Makes exchanges until none is left.
    pub(super) fn merge(&mut self) {
        while (0..self.question.ends.len()).filter(|&edge| self.merge_by(edge)).count() > 0 {}
    }

    pub(super) fn edges(&self) -> Vec<usize> {
        let is_chosen = |&edge: &usize| {
            self.chosen[self.question.ends[edge].0].iter().any(|at| at.edge == edge)
        };
        (0..self.question.ends.len()).filter(is_chosen).collect()
    }

    /// For each cycle, the edges that leave its vertices. There are none if one cycle has them all.
    pub(super) fn cuts(&mut self) -> Vec<Vec<usize>> {
        let mut cuts = vec![Vec::new(); self.chosen.len()];
        for (edge, &(u, v)) in self.question.ends.iter().enumerate() {
            let sides = [u, v].map(|end| self.cycles.find_mut(end));
            if sides[0] != sides[1] {
                sides.into_iter().for_each(|side| cuts[side].push(edge));
            }
        }
        cuts.retain(|cut| !cut.is_empty());
        cuts
    }

    /// Makes an exchange that takes in this edge, if there is one.
    fn merge_by(&mut self, edge: usize) -> bool {
        let Question { ends, is_required, .. } = self.question;
        let (u, v) = ends[edge];
        if self.cycles.find_mut(u) == self.cycles.find_mut(v) {
            return false;
        }
        let may_leave = |end: usize| self.chosen[end].iter().filter(|at| !is_required[at.edge]);
        let mut pairs = may_leave(u).flat_map(|x| may_leave(v).map(move |y| (x, y)));
        let exchange = pairs.find_map(|(x, y)| {
            Some((x.edge, y.edge, self.edge_between(x.neighbour, y.neighbour)?))
        });
        let Some((first, second, closing)) = exchange else { return false };
        for leaving in [first, second] {
            let (a, b) = ends[leaving];
            [a, b].into_iter().for_each(|end| self.chosen[end].retain(|at| at.edge != leaving));
        }
        self.take(edge);
        self.take(closing);
        true
    }

    fn edge_between(&self, x: usize, y: usize) -> Option<usize> {
        let graph = &self.question.graph;
        let (near, far) = if graph.degree(x) <= graph.degree(y) { (x, y) } else { (y, x) };
        graph.at(near).iter().find(|at| at.neighbour == far).map(|at| at.edge)
    }

    fn take(&mut self, edge: usize) {
        let (u, v) = self.question.ends[edge];
        self.chosen[u].push(Incidence { neighbour: v, edge });
        self.chosen[v].push(Incidence { neighbour: u, edge });
        self.cycles.union(u, v);
    }
}
