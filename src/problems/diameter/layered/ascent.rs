//! Dual ascent on the directed cut formulation (Wong, "A dual ascent approach for Steiner tree
//! problems on a directed graph", 1984).
//!
//! The dual has a variable `y_W ≥ 0` for each set `W` of copies that every arborescence must enter:
//!
//! ```text
//! max Σ y_W   subject to   r_a = c_a - Σ {y_W : a enters W} ≥ 0 for each arc a.
//! ```
//!
//! A vertex's component is the set of copies that reach one of its own by arcs with `r_a = 0`. A
//! step raises its `y_W` by the least reduced cost in its cut. That goes on until each component
//! holds the centre. The component with the smallest cut grows first, as that lowers the fewest
//! reduced costs. An arborescence with the arc `a` then costs at least `Σ y_W + d(tail) + r_a`,
//! where `d` is the distance from the centre in reduced costs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::LayeredGraph;

/// In a long ascent, the heuristics are offered a turn after this much work.
pub(super) const WORK_PER_TURN: u64 = 20_000_000;
/// A component keeps its turn until it has this many times the arcs of the next.
const TURN_SLACK: f64 = 1.25;

pub(super) struct DualAscent {
    pub(super) reduced_costs: Vec<f64>,
    /// The sum of the duals; infinite if some vertex cannot be reached.
    pub(super) total: f64,
    /// The sum for each vertex's own components.
    pub(super) totals: Vec<f64>,
    pub(super) steps: usize,
    pub(super) work: u64,
    /// A reduced cost up to this counts as none. More makes the steps fewer and the bound weaker.
    tolerance: f64,
    /// For each vertex, a factor on the size of its component when the turns are decided.
    size_factors: Vec<f64>,
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    component: Component,
}

struct Component {
    copies: Vec<usize>,
    /// The turn in which each copy was last in the component.
    marks: Vec<u32>,
    turn: u32,
    /// The arcs that enter it.
    cut: Vec<u32>,
}

/// What the caller learns of a component after each growth.
pub(super) struct ComponentGrowth<'g> {
    pub(super) vertex: usize,
    /// All its copies. The first `known` were shown in the last call.
    pub(super) copies: &'g [usize],
    pub(super) known: usize,
    /// The vertex's duals so far, all of which are on smaller components.
    pub(super) total: f64,
}

impl DualAscent {
    pub(super) fn new(graph: &LayeredGraph, tolerance: f64, size_factors: Vec<f64>) -> Self {
        Self {
            reduced_costs: graph.costs.clone(),
            total: 0.0,
            totals: vec![0.0; graph.size],
            steps: 0,
            work: 0,
            tolerance,
            size_factors,
            queue: graph.terminals.iter().map(|&vertex| Reverse((0, vertex))).collect(),
            component: Component {
                copies: Vec::new(),
                marks: vec![0; graph.copies()],
                turn: 0,
                cut: Vec::new(),
            },
        }
    }

    /// Gives the next component its turn, and returns false if none is left. With `is_centred`, a
    /// component is done when it holds a copy in layer 0; otherwise it goes on to reach them all.
    pub(super) fn advance(
        &mut self,
        graph: &LayeredGraph,
        is_centred: bool,
        mut observe: impl FnMut(ComponentGrowth),
    ) -> bool {
        let Some(Reverse((_, vertex))) = self.queue.pop() else { return false };
        let next = self.queue.peek().map_or(f64::INFINITY, |entry| entry.0.0 as f64);
        let (component, costs) = (&mut self.component, &mut self.reduced_costs[..]);
        component.turn += 1;
        component.copies.clear();
        component.cut.clear();
        graph
            .copies_of(vertex)
            .chain((!is_centred).then_some(vertex))
            .for_each(|copy| component.add(copy));
        let mut done = 0;
        loop {
            let known = done;
            while let Some(&copy) = component.copies.get(done) {
                if is_centred && copy < graph.size {
                    return true;
                }
                done += 1;
                self.work += 10 + 2 * graph.entering(copy).len() as u64;
                for arc in graph.entering(copy) {
                    if costs[arc] <= self.tolerance {
                        component.add(graph.tails[arc] as usize);
                    } else {
                        component.cut.push(arc as u32);
                    }
                }
            }
            let step = component.trim_cut(graph, costs);
            observe(ComponentGrowth {
                vertex,
                copies: &component.copies,
                known,
                total: self.totals[vertex],
            });
            if component.cut.is_empty() {
                self.totals[vertex] = f64::INFINITY;
                if is_centred {
                    self.total = f64::INFINITY;
                }
                return !is_centred;
            }
            let size = (component.cut.len() as f64 * self.size_factors[vertex]).floor();
            if size > TURN_SLACK * next {
                self.queue.push(Reverse((size as u64, vertex)));
                return true;
            }
            self.total += step;
            self.totals[vertex] += step;
            self.steps += 1;
            self.work += 20 + 3 * component.cut.len() as u64;
            for index in 0..component.cut.len() {
                let arc = component.cut[index] as usize;
                costs[arc] -= step;
                if costs[arc] <= self.tolerance {
                    component.add(graph.tails[arc] as usize);
                }
            }
            // The last component has nobody to yield to, but the caller must get to check its
            // limits.
            if self.steps.is_multiple_of(256) {
                self.queue.push(Reverse((size as u64, vertex)));
                return true;
            }
        }
    }

    /// For each copy, the least reduced cost of a path to it from layer 0.
    pub(super) fn distances(&self, graph: &LayeredGraph) -> Vec<f64> {
        let mut distances = vec![0.0; graph.copies()];
        for copy in graph.size..graph.copies() {
            let through =
                |arc: usize| distances[graph.tails[arc] as usize] + self.reduced_costs[arc];
            distances[copy] = graph.entering(copy).map(through).fold(f64::INFINITY, f64::min);
        }
        distances
    }

    /// A bound on the cost of any arborescence that has this arc, given the [`Self::distances`].
    pub(super) fn through(&self, arc: usize, graph: &LayeredGraph, distances: &[f64]) -> f64 {
        self.total + distances[graph.tails[arc] as usize] + self.reduced_costs[arc]
    }
}

impl Component {
    fn add(&mut self, copy: usize) {
        if std::mem::replace(&mut self.marks[copy], self.turn) != self.turn {
            self.copies.push(copy);
        }
    }

    /// Drops the arcs whose tails have come inside, and returns the least reduced cost of the rest.
    fn trim_cut(&mut self, graph: &LayeredGraph, costs: &[f64]) -> f64 {
        let (mut kept, mut least) = (0, f64::INFINITY);
        for index in 0..self.cut.len() {
            let arc = self.cut[index];
            let is_outside = self.marks[graph.tails[arc as usize] as usize] != self.turn;
            let cost = if is_outside { costs[arc as usize] } else { f64::INFINITY };
            least = if cost < least { cost } else { least };
            self.cut[kept] = arc;
            kept += usize::from(is_outside);
        }
        self.cut.truncate(kept);
        least
    }
}
