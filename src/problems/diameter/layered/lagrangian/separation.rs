//! Violated cuts of a point, chosen so that their multipliers can rise far.
//!
//! Two things make a minimum cut of the support better. Flow may *wait*, which is to go from a copy
//! to the next of the same vertex for nothing. The sets then hold each vertex down to some depth,
//! and far fewer of them are needed. And a copy outside the set is taken in if its arcs into the
//! set weigh more than those that enter it, where an arc without value weighs the more, the lower
//! its reduced cost is. Any set that holds all copies of a vertex gives a valid cut.

use super::super::graph::LayeredGraph;
use super::column::Column;
use super::flow::Flow;

/// The point is not accurate enough for smaller violations to mean anything.
const LEAST_VIOLATION: f32 = 0.02;
/// The most cuts for one vertex in a round, each beyond the last.
const NESTED_CUTS: usize = 2;
/// Smaller values are left out of the support.
const LEAST_VALUE: f32 = 1e-4;
/// The capacity of a link that no cut may hold.
const UNLIMITED: f32 = 9.0;
/// What an arc weighs beyond its value if its reduced cost is the least of its block,
const CREEP: f32 = 0.01;
/// ... and the excess, in typical costs, at which that has fallen to a quarter.
const CREEP_REACH: f32 = 0.1;
/// An arc from a copy without flow counts only this much, as its tail may yet be taken in.
const UNSUPPORTED: f32 = 0.2;

pub(super) struct Separation<'s> {
    graph: &'s LayeredGraph,
    flow: Flow,
    /// For each copy, the tails and the weights of its working arcs. In layer 0 they are the other
    /// ends of its centres.
    entering: Vec<Vec<(u32, f32)>>,
    has_flow: Vec<bool>,
    is_inside: Vec<bool>,
    /// The set, by layers.
    layers: Vec<Vec<u32>>,
    /// For each copy, the weight of its arcs into the set.
    gains: Vec<f32>,
    work: u64,
}

impl<'s> Separation<'s> {
    /// The point is the columns' mean values, and `unit` is a typical cost.
    pub(super) fn new(
        graph: &'s LayeredGraph,
        columns: &[Vec<Column>],
        unit: f64,
        may_wait: bool,
    ) -> Self {
        let (size, copies) = (graph.size, graph.copies());
        let (mut entering, mut has_flow) = (vec![Vec::new(); copies], vec![false; copies]);
        let weight = |column: &Column| {
            column.mean + CREEP / (1.0 + (column.excess / unit) as f32 / CREEP_REACH).powi(2)
        };
        let mut links = Vec::new();
        for column in columns[..size].iter().flatten().filter(|column| column.lease > 0) {
            let [tail, head] = column.ends;
            entering[head as usize].push((tail, weight(column)));
            links.extend((column.mean > LEAST_VALUE).then_some((tail, head, column.mean)));
        }
        // Each centre is a node between the source and its ends.
        let centres: Vec<_> = columns[size].iter().filter(|column| column.lease > 0).collect();
        let source = (copies + centres.len()) as u32;
        for (column, node) in centres.into_iter().zip(copies as u32..) {
            let [u, v] = column.ends;
            entering[u as usize].push((v, weight(column)));
            entering[v as usize].extend((u != v).then_some((u, weight(column))));
            if column.mean > LEAST_VALUE {
                links.extend([(source, node, column.mean), (node, u, UNLIMITED)]);
                links.push((node, v, UNLIMITED));
            }
        }
        for link in links.iter().filter(|link| (link.1 as usize) < copies) {
            has_flow[link.1 as usize] = true;
        }
        links.sort_by(|a, b| a.2.total_cmp(&b.2));
        let mut waits = Vec::new();
        for vertex in (0..size).filter(|_| may_wait) {
            let own = (vertex..copies - size).step_by(size).skip_while(|&copy| !has_flow[copy]);
            waits.extend(own.map(|copy| (copy as u32, (copy + size) as u32, UNLIMITED)));
        }
        Self {
            graph,
            flow: Flow::new(source, &[waits, links].concat()),
            entering,
            has_flow,
            is_inside: vec![false; copies],
            layers: vec![Vec::new(); graph.layers + 1],
            gains: vec![0.0; copies],
            work: 0,
        }
    }

    /// Shows `take` violated sets of a vertex, and returns by how much its flow falls short.
    pub(super) fn separate(&mut self, vertex: usize, mut take: impl FnMut(&[u32])) -> f32 {
        let copy = |depth| (depth * self.graph.size + vertex) as u32;
        let sinks: Vec<u32> = (1..=self.graph.layers).map(copy).collect();
        let (mut missing, mut shortfall, mut found) = (1.0, 0.0_f32, 0);
        while missing > LEAST_VIOLATION && found < NESTED_CUTS {
            if let Some(amount) = self.flow.augment(&sinks) {
                missing -= amount;
                continue;
            }
            shortfall = shortfall.max(missing);
            found += 1;
            take(&self.enlarged_set());
            self.flow.widen_cut();
        }
        self.flow.reset();
        shortfall
    }

    pub(super) fn work(&self) -> u64 {
        self.work + self.flow.work
    }

    /// The sink's side of the cut, enlarged from the deepest layer up.
    fn enlarged_set(&mut self) -> Vec<u32> {
        let size = self.graph.size;
        for &copy in self.flow.seen.iter().filter(|&&node| (node as usize) < self.gains.len()) {
            self.is_inside[copy as usize] = true;
            self.layers[copy as usize / size].push(copy);
        }
        let mut candidates = Vec::new();
        for depth in (0..self.graph.layers).rev() {
            for &head in &self.layers[depth + 1] {
                self.work += 20 + 4 * self.entering[head as usize].len() as u64;
                for &(tail, weight) in &self.entering[head as usize] {
                    if !self.is_inside[tail as usize] {
                        candidates.extend((self.gains[tail as usize] == 0.0).then_some(tail));
                        self.gains[tail as usize] += weight;
                    }
                }
            }
            for copy in candidates.drain(..) {
                if std::mem::take(&mut self.gains[copy as usize]) > self.loss(copy as usize) {
                    self.is_inside[copy as usize] = true;
                    self.layers[depth].push(copy);
                }
            }
        }
        let set = self.layers.concat();
        self.layers.iter_mut().for_each(Vec::clear);
        set.iter().for_each(|&copy| self.is_inside[copy as usize] = false);
        set
    }

    /// The weight that a copy would add to the cut if it were taken in.
    fn loss(&self, copy: usize) -> f32 {
        let outside = self.entering[copy].iter().filter(|arc| !self.is_inside[arc.0 as usize]);
        let counted = |&(tail, weight): &(u32, f32)| {
            let is_firm = copy < self.graph.size || self.has_flow[tail as usize] || weight > CREEP;
            if is_firm { weight } else { UNSUPPORTED * weight }
        };
        outside.map(counted).sum()
    }
}
