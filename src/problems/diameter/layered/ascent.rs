//! Wong's dual ascent.
//!
//! A vertex's moat is the set of copies that reach one of its own by arcs of no reduced cost. Every
//! tree enters the moat, so the least reduced cost across its edge can be taken off all those arcs
//! and added to the bound. That goes on until each moat holds the centre. The moat with the fewest
//! entering arcs grows first, as that uses up the least.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::Graph;

/// In a long ascent, the heuristics are offered a turn after this much work.
pub(super) const WORK_PER_TURN: u64 = 20_000_000;
/// A moat keeps its turn until it has this many times the arcs of the next.
const TURN_SLACK: f64 = 1.25;

pub(super) struct Ascent {
    pub(super) reduced_costs: Vec<f64>,
    /// The sum of the duals; infinite if some vertex cannot be reached.
    pub(super) total: f64,
    /// The sum for each vertex's own moats.
    pub(super) totals: Vec<f64>,
    pub(super) steps: usize,
    pub(super) work: u64,
    /// A reduced cost up to this counts as none. More makes the steps fewer and the bound weaker.
    tolerance: f64,
    /// For each vertex, a factor on the size of its moat when the turns are decided.
    handicaps: Vec<f64>,
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    moat: Moat,
}

struct Moat {
    copies: Vec<usize>,
    /// The turn in which each copy was last in the moat.
    marks: Vec<u32>,
    turn: u32,
    /// The arcs that enter it.
    rim: Vec<u32>,
}

/// What the caller learns of a moat after each growth.
pub(super) struct Growth<'g> {
    pub(super) vertex: usize,
    /// All its copies. The first `known` were shown in the last call.
    pub(super) copies: &'g [usize],
    pub(super) known: usize,
    /// The vertex's duals so far, all of which are on smaller moats.
    pub(super) total: f64,
}

impl Ascent {
    pub(super) fn new(graph: &Graph, tolerance: f64, handicaps: Vec<f64>) -> Self {
        Self {
            reduced_costs: graph.costs.clone(),
            total: 0.0,
            totals: vec![0.0; graph.size],
            steps: 0,
            work: 0,
            tolerance,
            handicaps,
            queue: graph.terminals.iter().map(|&vertex| Reverse((0, vertex))).collect(),
            moat: Moat {
                copies: Vec::new(),
                marks: vec![0; graph.copies()],
                turn: 0,
                rim: Vec::new(),
            },
        }
    }

    /// Gives the next moat its turn, and returns false if none is left. With `is_centred`, a moat
    /// is done when it holds a copy in layer 0; otherwise it goes on to reach them all.
    pub(super) fn advance(
        &mut self,
        graph: &Graph,
        is_centred: bool,
        mut observe: impl FnMut(Growth),
    ) -> bool {
        let Some(Reverse((_, vertex))) = self.queue.pop() else { return false };
        let next = self.queue.peek().map_or(f64::INFINITY, |entry| entry.0.0 as f64);
        let (moat, costs) = (&mut self.moat, &mut self.reduced_costs[..]);
        moat.turn += 1;
        moat.copies.clear();
        moat.rim.clear();
        graph
            .copies_of(vertex)
            .chain((!is_centred).then_some(vertex))
            .for_each(|copy| moat.add(copy));
        let mut done = 0;
        loop {
            let known = done;
            while let Some(&copy) = moat.copies.get(done) {
                if is_centred && copy < graph.size {
                    return true;
                }
                done += 1;
                self.work += 10 + 2 * graph.entering(copy).len() as u64;
                for arc in graph.entering(copy) {
                    if costs[arc] <= self.tolerance {
                        moat.add(graph.tails[arc] as usize);
                    } else {
                        moat.rim.push(arc as u32);
                    }
                }
            }
            let step = moat.trim_rim(graph, costs);
            observe(Growth { vertex, copies: &moat.copies, known, total: self.totals[vertex] });
            if moat.rim.is_empty() {
                self.totals[vertex] = f64::INFINITY;
                if is_centred {
                    self.total = f64::INFINITY;
                }
                return !is_centred;
            }
            let size = (moat.rim.len() as f64 * self.handicaps[vertex]).floor();
            if size > TURN_SLACK * next {
                self.queue.push(Reverse((size as u64, vertex)));
                return true;
            }
            self.total += step;
            self.totals[vertex] += step;
            self.steps += 1;
            self.work += 20 + 3 * moat.rim.len() as u64;
            for index in 0..moat.rim.len() {
                let arc = moat.rim[index] as usize;
                costs[arc] -= step;
                if costs[arc] <= self.tolerance {
                    moat.add(graph.tails[arc] as usize);
                }
            }
            // The last moat has nobody to yield to, but the caller must get to check its limits.
            if self.steps.is_multiple_of(256) {
                self.queue.push(Reverse((size as u64, vertex)));
                return true;
            }
        }
    }

    /// For each copy, the least reduced cost of a path to it from layer 0. A tree with an arc costs
    /// at least the bound, the path to its tail, and its own reduced cost.
    pub(super) fn distances(&self, graph: &Graph) -> Vec<f64> {
        let mut distances = vec![0.0; graph.copies()];
        for copy in graph.size..graph.copies() {
            let through =
                |arc: usize| distances[graph.tails[arc] as usize] + self.reduced_costs[arc];
            distances[copy] = graph.entering(copy).map(through).fold(f64::INFINITY, f64::min);
        }
        distances
    }
}

impl Moat {
    fn add(&mut self, copy: usize) {
        if std::mem::replace(&mut self.marks[copy], self.turn) != self.turn {
            self.copies.push(copy);
        }
    }

    /// Drops the arcs whose tails have come inside, and returns the least reduced cost of the rest.
    fn trim_rim(&mut self, graph: &Graph, costs: &[f64]) -> f64 {
        let (mut kept, mut least) = (0, f64::INFINITY);
        for index in 0..self.rim.len() {
            let arc = self.rim[index];
            let is_outside = self.marks[graph.tails[arc as usize] as usize] != self.turn;
            let cost = if is_outside { costs[arc as usize] } else { f64::INFINITY };
            least = if cost < least { cost } else { least };
            self.rim[kept] = arc;
            kept += usize::from(is_outside);
        }
        self.rim.truncate(kept);
        least
    }
}
