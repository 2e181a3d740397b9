//! The layered graph of a node.
//!
//! Copy `depth * size + vertex` is that vertex at that depth, and each arc goes one layer down.
//! Weights are shifted so that the lightest is 0, which changes every tree by the same amount.

use std::ops::Range;

use super::super::instance::Instance;
use super::centred::Centred;
use crate::tolerance::rounding_error;

/// Of one worker's graph and its reduced costs.
const BYTES_PER_ARC: u64 = 32;
/// The same with each arc's edge, and a copy of the graph at its priced costs.
const BYTES_PER_INDEXED_ARC: u64 = 56;
/// Beyond this size, one ascent takes many minutes.
const MAX_ARCS: u64 = 40_000_000;

/// A node lists its arcs only up to this many, so that it stays small.
pub(super) const MAX_LISTED_ARCS: usize = 20_000;

/// One of the centres that a graph's layer 0 offers.
#[derive(Clone, Copy)]
pub(super) struct Centre {
    /// The ends of the central edge, the lower first, or the central vertex twice.
    pub(super) ends: [usize; 2],
    /// What it adds to the cost of the arcs.
    pub(super) cost: f64,
    /// A bound on the weight of the trees around it.
    pub(super) bound: f64,
}

impl Centre {
    /// The one centre of a node's graph, whose constant has the weight of the central edge.
    pub(super) fn fixed(ends: [usize; 2]) -> Self {
        Self { ends, cost: 0.0, bound: f64::NEG_INFINITY }
    }
}

/// The memory that `threads` workers need; None if the graph is too large to be of use.
pub(in super::super) fn bytes_needed(instance: &Instance, threads: usize) -> Option<u64> {
    let (size, layers) = (instance.vertex_count() as u64, instance.limit.depth() as u64);
    let arcs = (2 * instance.weights.edge_count() as u64 + size).saturating_mul(layers);
    let bytes = if instance.is_indexed { BYTES_PER_INDEXED_ARC } else { BYTES_PER_ARC };
    (arcs <= MAX_ARCS).then(|| arcs * bytes * threads as u64)
}

#[derive(Clone)]
pub(super) struct LayeredGraph {
    /// The number of vertices.
    pub(super) size: usize,
    pub(super) layers: usize,
    /// For each copy, where the arcs that enter it start.
    pub(super) starts: Vec<u32>,
    pub(super) tails: Vec<u32>,
    pub(super) costs: Vec<f64>,
    /// If the instance is indexed, the index of each arc's edge in the network.
    pub(super) edges: Vec<u32>,
    /// The vertices that need a parent.
    pub(super) terminals: Vec<usize>,
    /// What is taken off each weight.
    pub(super) shift: f64,
    /// A tree's weight less the cost of its arcs.
    pub(super) constant: f64,
}

impl LayeredGraph {
    /// Every vertex has a copy in layer 0, and a central edge's weight is not counted.
    pub(super) fn of_all_centres(
        instance: &Instance,
        should_stop: impl Fn() -> bool,
    ) -> Option<Self> {
        let mut graph = Self::empty(instance, &[]);
        for head in graph.size..graph.copies() {
            let above = head - head % graph.size - graph.size;
            instance
                .weights
                .around(head % graph.size)
                .for_each(|(vertex, weight)| graph.push(above + vertex, weight));
            graph.starts.push(graph.tails.len() as u32);
            if should_stop() {
                return None;
            }
        }
        Some(graph)
    }

    /// The sorted arcs that a best tree around any of these centres, or any at all, may need. Every
    /// vertex is a terminal, and a central one hangs from its own copy in layer 0 for nothing. Side
    /// constraints are relaxed.
    pub(super) fn of_centres(
        instance: &Instance,
        centres: Option<&[Centre]>,
        should_stop: impl Fn() -> bool,
    ) -> Option<Self> {
        let (weights, mut graph) = (&instance.weights, Self::empty(instance, &[]));
        let size = graph.size;
        let mut is_central = vec![centres.is_none(); size];
        for centre in centres.unwrap_or_default() {
            centre.ends.iter().for_each(|&end| is_central[end] = true);
        }
        let mut stars = Vec::new();
        for vertex in 0..size {
            let direct = |centre: &Centre| match centre.ends.contains(&vertex) {
                true => f64::NEG_INFINITY,
                false => centre
                    .ends
                    .map(|hub| weights.between(vertex, hub))
                    .into_iter()
                    .fold(f64::INFINITY, f64::min),
            };
            let dominating = centres.filter(|_| instance.shortcuts.is_separable);
            let heaviest = dominating.map_or(f64::INFINITY, |centres| {
                centres.iter().map(direct).fold(f64::NEG_INFINITY, f64::max)
            });
            let mut star: Vec<_> = weights.around(vertex).filter(|own| own.1 <= heaviest).collect();
            star.sort_by(|a, b| a.1.total_cmp(&b.1));
            stars.push(star);
            (!should_stop()).then_some(())?;
        }
        for head in size..graph.copies() {
            let (above, vertex) = (head - head % size - size, head % size);
            if above == 0 && is_central[vertex] {
                graph.push(vertex, graph.shift);
            }
            for &(parent, weight) in &stars[vertex] {
                if if above == 0 { is_central[parent] } else { graph.is_reached(above + parent) } {
                    graph.push(above + parent, weight);
                }
            }
            graph.starts.push(graph.tails.len() as u32);
            (!should_stop()).then_some(())?;
        }
        Some(graph)
    }

    /// The arcs that a best tree of the node may need, if the instance is not indexed. An arc that
    /// weighs as much as its head's edge to the centre is not among them: that edge would lift the
    /// whole subtree at no cost.
    pub(super) fn of_node(
        instance: &Instance,
        node: &Centred,
        should_stop: impl Fn() -> bool,
    ) -> Option<Self> {
        let (weights, [first, second]) = (&instance.weights, node.centre);
        let mut graph = Self::empty(instance, &node.centre);
        let size = graph.size;
        if first != second {
            graph.constant += weights.between(first, second) - graph.shift;
        }
        let ranges = node.depth_ranges(size, graph.layers);
        let mut listed = node.arcs.as_deref().map(|arcs| arcs.iter().peekable());
        for head in size..graph.copies() {
            let (depth, vertex) = (head / size, head % size);
            let is_allowed = (ranges[vertex].0..=ranges[vertex].1).contains(&depth);
            if let Some(arcs) = &mut listed {
                while let Some(&(tail, _)) = arcs.next_if(|arc| arc.1 as usize == head) {
                    if is_allowed && graph.is_reached(tail as usize) {
                        graph.push(tail as usize, weights.between(vertex, tail as usize % size));
                    }
                }
            } else if is_allowed {
                let [direct, other] = node.centre.map(|hub| weights.between(vertex, hub));
                let (hub, direct) = if other < direct { (second, other) } else { (first, direct) };
                if depth == 1 && direct.is_finite() {
                    graph.push(hub, direct);
                } else if depth > 1 {
                    weights.around(vertex).for_each(|(parent, weight)| {
                        let tail = head - vertex - size + parent;
                        if weight < direct && graph.is_reached(tail) {
                            graph.push(tail, weight);
                        }
                    });
                }
            }
            graph.starts.push(graph.tails.len() as u32);
            if vertex % 64 == 63 && should_stop() {
                return None;
            }
        }
        Some(graph)
    }

    pub(super) fn empty(instance: &Instance, centre: &[usize]) -> Self {
        let (size, shift) = (instance.vertex_count(), instance.lightest_edge);
        Self {
            size,
            layers: instance.limit.depth(),
            starts: vec![0; size + 1],
            tails: Vec::new(),
            costs: Vec::new(),
            edges: Vec::new(),
            terminals: (0..size).filter(|vertex| !centre.contains(vertex)).collect(),
            shift,
            constant: shift * (size - 1) as f64,
        }
    }

    #[inline]
    pub(super) fn push(&mut self, tail: usize, weight: f64) {
        self.tails.push(tail as u32);
        self.costs.push(weight - self.shift);
    }

    pub(super) fn copies(&self) -> usize {
        self.size * (self.layers + 1)
    }

    pub(super) fn arc_count(&self) -> usize {
        self.tails.len()
    }

    #[inline]
    pub(super) fn entering(&self, copy: usize) -> Range<usize> {
        self.starts[copy] as usize..self.starts[copy + 1] as usize
    }

    #[inline]
    pub(super) fn is_reached(&self, copy: usize) -> bool {
        copy < self.size || !self.entering(copy).is_empty()
    }

    /// The copies of a vertex below layer 0 that an arc enters, from the top down.
    pub(super) fn copies_of(&self, vertex: usize) -> impl Iterator<Item = usize> {
        (1..=self.layers)
            .map(move |depth| depth * self.size + vertex)
            .filter(|&copy| self.is_reached(copy))
    }

    /// The arcs that enter any copy of a vertex.
    pub(super) fn arcs_into(&self, vertex: usize) -> impl Iterator<Item = usize> {
        self.copies_of(vertex).flat_map(|copy| self.entering(copy))
    }

    /// Each arc as `(tail, head)`, in order.
    pub(super) fn ends(&self) -> impl Iterator<Item = (u32, u32)> {
        (self.size..self.copies()).flat_map(move |head| {
            self.entering(head).map(move |arc| (self.tails[arc], head as u32))
        })
    }

    /// Sorts the arcs of each copy by rising cost, and returns false if it is stopped.
    pub(super) fn sort_arcs(&mut self, should_stop: impl Fn() -> bool) -> bool {
        let mut arcs = Vec::new();
        for head in (self.size..self.copies()).take_while(|_| !should_stop()) {
            let with_edge = |arc| (self.costs[arc], self.tails[arc], self.edges.get(arc).copied());
            arcs.extend(self.entering(head).map(with_edge));
            arcs.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (arc, (cost, tail, edge)) in self.entering(head).zip(arcs.drain(..)) {
                (self.costs[arc], self.tails[arc]) = (cost, tail);
                edge.into_iter().for_each(|edge| self.edges[arc] = edge);
            }
        }
        !should_stop()
    }

    /// The cost of each terminal's heaviest arc, summed. The arcs must be sorted.
    pub(super) fn heaviest_choice(&self) -> f64 {
        let last = |copy| self.costs[self.entering(copy).end - 1];
        self.terminals
            .iter()
            .map(|&vertex| self.copies_of(vertex).map(last).fold(0.0, f64::max))
            .sum()
    }

    /// Keeps the arcs that `is_kept`, by their old numbers, and that can still be reached.
    pub(super) fn retain(&mut self, is_kept: impl Fn(usize) -> bool) {
        let (mut read, mut written) = (0, 0);
        for head in self.size..self.copies() {
            for arc in std::mem::replace(&mut read, self.starts[head + 1] as usize)..read {
                if is_kept(arc) && self.is_reached(self.tails[arc] as usize) {
                    (self.tails[written], self.costs[written]) = (self.tails[arc], self.costs[arc]);
                    if let Some(&edge) = self.edges.get(arc) {
                        self.edges[written] = edge;
                    }
                    written += 1;
                }
            }
            self.starts[head + 1] = written as u32;
        }
        self.tails.truncate(written);
        self.costs.truncate(written);
        self.edges.truncate(written);
    }

    /// A bound on the weight, from a bound on the arcs' cost that took `operations` roundings.
    pub(super) fn bound(&self, cost: f64, operations: usize) -> f64 {
        let error = rounding_error(2 * (operations + self.size));
        cost * (1.0 - error) + self.constant
            - rounding_error(4) * (self.constant.abs() + self.shift.abs() * self.size as f64)
    }
}
