//! Maximum flow by FIFO push-relabel with global relabelling (Goldberg and Tarjan, 1988).
//!
//! There is no source and no sink: each vertex has an excess or a deficit, and as much excess as
//! possible is moved into deficits. It starts from any pseudoflow, so the last solve's flow makes a
//! warm start whatever has changed since. Integers keep it exact.

use std::collections::VecDeque;

/// The capacity of every arc. It keeps excess that goes round a cycle from overflowing a flow.
pub(super) const CAPACITY: i64 = 1 << 49;
/// The label of a vertex from which no deficit can be reached.
const CUT_OFF: u32 = u32::MAX;

pub(super) struct Arc {
    pub(super) tail: u32,
    pub(super) head: u32,
    pub(super) flow: i64,
}

/// One of the two directions of an arc. The backward one can only undo its flow.
#[derive(Clone, Copy, Default)]
struct ResidualArc {
    to: u32,
    /// Twice the arc's index, plus one for the backward direction.
    code: u32,
}

#[derive(Default)]
pub(super) struct Preflow {
    /// What each vertex holds, with the arcs' flows counted in. A deficit is negative.
    pub(super) excess: Vec<i64>,
    pub(super) arcs: Vec<Arc>,
    starts: Vec<u32>,
    residual_arcs: Vec<ResidualArc>,
    /// The current arc of each vertex: the first that may still lead nearer to a deficit.
    current: Vec<u32>,
    /// The distance labels: at most the number of steps from each vertex to a deficit.
    labels: Vec<u32>,
    active: VecDeque<u32>,
    reached: Vec<u32>,
    /// Residual arcs scanned.
    pub(super) steps: u64,
}

impl Preflow {
    pub(super) fn add_arc(&mut self, tail: usize, head: usize, flow: i64) {
        self.excess[tail] -= flow;
        self.excess[head] += flow;
        self.arcs.push(Arc { tail: tail as u32, head: head as u32, flow });
    }

    /// Pushes until no excess can reach a deficit. False if it was stopped first.
    pub(super) fn run(&mut self, should_stop: impl Fn() -> bool) -> bool {
        self.index_residual_arcs();
        while !should_stop() {
            self.global_relabel();
            if self.active.is_empty() {
                return true;
            }
            // A global relabelling is due when pushing has cost about half as much as that does.
            let budget = self.steps + self.residual_arcs.len() as u64 / 2;
            while self.steps <= budget
                && let Some(vertex) = self.active.pop_front()
            {
                self.discharge(vertex as usize);
            }
        }
        false
    }

    /// After a run: whether a vertex is in the largest closed set of the greatest excess.
    pub(super) fn is_cut_off(&self, vertex: usize) -> bool {
        self.labels[vertex] == CUT_OFF
    }

    fn index_residual_arcs(&mut self) {
        self.starts.clear();
        self.starts.resize(self.excess.len() + 1, 0);
        for arc in &self.arcs {
            self.starts[arc.tail as usize] += 1;
            self.starts[arc.head as usize] += 1;
        }
        (1..self.starts.len()).for_each(|vertex| self.starts[vertex] += self.starts[vertex - 1]);
        self.residual_arcs.resize(2 * self.arcs.len(), ResidualArc::default());
        for (index, arc) in self.arcs.iter().enumerate() {
            for (from, to, back) in [(arc.tail, arc.head, 0), (arc.head, arc.tail, 1)] {
                let start = &mut self.starts[from as usize];
                *start -= 1;
                self.residual_arcs[*start as usize] =
                    ResidualArc { to, code: 2 * index as u32 + back };
            }
        }
    }

    fn residual(&self, code: u32) -> i64 {
        let flow = self.arcs[code as usize / 2].flow;
        if code & 1 == 0 { CAPACITY - flow } else { flow }
    }

    fn is_open(&self, code: u32) -> bool {
        self.residual(code) > 0
    }

    /// Searches backward from the deficits, and lists the vertices whose excess can reach one.
    fn global_relabel(&mut self) {
        self.labels.clear();
        self.labels.extend(self.excess.iter().map(|&excess| if excess < 0 { 0 } else { CUT_OFF }));
        self.current.clone_from(&self.starts);
        self.reached.clear();
        self.reached
            .extend((0..).zip(&self.excess).filter(|(_, excess)| **excess < 0).map(|(v, _)| v));
        self.active.clear();
        let mut done = 0;
        while let Some(&vertex) = self.reached.get(done) {
            done += 1;
            let vertex = vertex as usize;
            for index in self.starts[vertex]..self.starts[vertex + 1] {
                let ResidualArc { to, code } = self.residual_arcs[index as usize];
                if self.labels[to as usize] == CUT_OFF && self.is_open(code ^ 1) {
                    self.labels[to as usize] = self.labels[vertex] + 1;
                    self.reached.push(to);
                    if self.excess[to as usize] > 0 {
                        self.active.push_front(to);
                    }
                }
            }
        }
        self.steps += self.residual_arcs.len() as u64;
    }

    /// Pushes a vertex's excess one step nearer, and if some is left, relabels it.
    fn discharge(&mut self, vertex: usize) {
        let (first, end) = (self.starts[vertex], self.starts[vertex + 1]);
        let nearer = self.labels[vertex].checked_sub(1);
        for index in self.current[vertex]..end {
            let ResidualArc { to, code } = self.residual_arcs[index as usize];
            self.steps += 1;
            if Some(self.labels[to as usize]) != nearer || !self.is_open(code) {
                continue;
            }
            let excess = self.excess[vertex];
            let amount = excess.min(self.residual(code));
            self.arcs[code as usize / 2].flow += if code & 1 == 0 { amount } else { -amount };
            self.excess[vertex] -= amount;
            self.excess[to as usize] += amount;
            if (1..=amount).contains(&self.excess[to as usize]) {
                self.active.push_back(to);
            }
            if amount == excess {
                self.current[vertex] = index;
                return;
            }
        }
        let open = self.residual_arcs[first as usize..end as usize]
            .iter()
            .filter(|arc| self.is_open(arc.code));
        let least = open.map(|arc| self.labels[arc.to as usize]).min().unwrap_or(CUT_OFF);
        (self.labels[vertex], self.current[vertex]) = (least.saturating_add(1), first);
        self.steps += u64::from(end - first) + 1;
        if self.labels[vertex] != CUT_OFF {
            self.active.push_back(vertex as u32);
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::graph::testing::{seeded, subsets};

    #[test]
    fn from_any_flow_it_finds_the_largest_closed_set_of_the_greatest_excess() {
        let (mut network, mut proper) = (Preflow::default(), 0);
        for seed in 0..1500 {
            let random = &mut seeded(seed);
            let size = random.random_range(1..10);
            let unit = [1, CAPACITY / 256][seed as usize % 2];
            let supplies: Vec<i64> = (0..size).map(|_| unit * random.random_range(-6..7)).collect();
            network.excess.clone_from(&supplies);
            network.arcs.clear();
            for _ in 0..random.random_range(0..2 * size) {
                let [tail, head] = [(); 2].map(|()| random.random_range(0..size));
                let flow =
                    [0, unit * random.random_range(0..9), CAPACITY][random.random_range(0..3)];
                if tail != head {
                    network.add_arc(tail, head, flow);
                }
            }
            assert!(network.run(|| false));

            let ends = || network.arcs.iter().map(|arc| (arc.tail as usize, arc.head as usize));
            let best = subsets(size)
                .filter(|set| {
                    ends().all(|(tail, head)| !set.contains(&tail) || set.contains(&head))
                })
                .max_by_key(|set| (set.iter().map(|&v| supplies[v]).sum::<i64>(), set.len()));
            let found: Vec<usize> = (0..size).filter(|&v| network.is_cut_off(v)).collect();
            proper += usize::from(!found.is_empty() && found.len() < size);
            assert_eq!(Some(found), best, "seed {seed}");

            let mut balances = supplies.clone();
            for (arc, (tail, head)) in network.arcs.iter().zip(ends()) {
                assert!((0..=CAPACITY).contains(&arc.flow), "seed {seed}");
                balances[tail] -= arc.flow;
                balances[head] += arc.flow;
            }
            assert_eq!(balances, network.excess, "seed {seed}");
        }
        assert!(proper > 500, "{proper}");
    }
}
