//! Wong's dual ascent for large graphs, which looks at an arc only when it could become tight.
//!
//! The duals of the sets that hold a copy `h` sum to its load `Y_h`, and an arc into `h` has a
//! reduced cost of at least `c_a - Y_h`. So the arcs of a copy are *opened* by rising cost, as its
//! load reaches them. A vertex's components are nested. If `t_k(h)` is the sum of the duals of the
//! vertex `k` at the time when `h` joined its component, the arc from `g` to `h` is opened with
//!
//! ```text
//! r_a = c_a - Σ_k max(0, t_k(g) - t_k(h)).
//! ```
//!
//! A turn grows one component by Dijkstra's algorithm, and lowers the reduced costs once, at its
//! end. Costs are rounded down to whole ticks, so all of this is exact.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::LayeredGraph;

/// The ticks in the largest cost that counts. The sum of three such numbers is still an `i32`.
const MAX_TICKS: i32 = 1 << 29;
const NEVER: i32 = i32::MAX;
/// A component keeps its turn until it is this many times as large as the next.
const TURN_SLACK: f64 = 1.2;
/// A copy in layer 0 counts as this many in the size of a component, as it stands for centres whose
/// bounds the component no longer raises.
const CENTRAL_SIZE: usize = 4;
/// The table of times has at most this many entries: 240 MB.
const MAX_TIMES: usize = 60_000_000;
/// For each of those entries: itself, and a guess at the components and the open arcs.
const BYTES_PER_TIME: u64 = 10;

pub(super) struct LazyAscent {
    size: usize,
    /// The cost of a tick, a power of two.
    pub(super) tick: f64,
    /// For each copy `h`, and in its row for each vertex `k`, the time `t_k(h)` or [`NEVER`].
    times: Vec<i32>,
    /// The sum of each vertex's duals.
    totals: Vec<i32>,
    /// The vertices whose components no arc enters, so that their duals may be infinite.
    cut_off: Vec<usize>,
    /// For each vertex, the copies of its component in the order in which they joined.
    components: Vec<Vec<u32>>,
    /// For each vertex, how many more copies in layer 0 its component is to reach.
    missing: Vec<usize>,
    /// For each copy, the tails and the reduced costs of its open arcs.
    open: Vec<Vec<(u32, i32)>>,
    /// For each copy, at most the cost of its first arc that is not open.
    next_costs: Vec<i32>,
    loads: Vec<i32>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    turn: Turn,
    pub(super) work: u64,
}

/// The state of Dijkstra's algorithm. Its times count from the start of the turn.
struct Turn {
    /// When each copy joined, or [`NEVER`].
    joined: Vec<i32>,
    /// The earliest time at which each copy is known to join.
    labels: Vec<i32>,
    labelled: Vec<u32>,
    /// Copies that join, and copies (marked `true`) whose next arc is to be opened.
    events: BinaryHeap<Reverse<(i32, u32, bool)>>,
}

impl LazyAscent {
    /// The memory that it needs; None if that is too much to be of use.
    pub(super) fn bytes_needed(size: usize, layers: usize) -> Option<u64> {
        let entries = size.saturating_mul(size).saturating_mul(layers + 1);
        (entries <= MAX_TIMES).then_some(entries as u64 * BYTES_PER_TIME)
    }

    /// The graph's arcs must be sorted. A component grows until it holds `wanted` copies of layer
    /// 0. No bound above `ceiling`, which is a cost of arcs, is of interest.
    pub(super) fn new(graph: &LayeredGraph, wanted: usize, ceiling: f64) -> Self {
        let (size, copies) = (graph.size, graph.copies());
        let mut times = vec![NEVER; copies * size];
        let mut components = vec![Vec::new(); size];
        for &vertex in &graph.terminals {
            for copy in graph.copies_of(vertex) {
                times[copy * size + vertex] = 0;
                components[vertex].push(copy as u32);
            }
        }
        let ceiling = ceiling.min(graph.heaviest_choice()).max(1e-200);
        Self {
            size,
            tick: (ceiling / f64::from(MAX_TICKS)).log2().ceil().exp2(),
            times,
            totals: vec![0; size],
            cut_off: Vec::new(),
            components,
            missing: vec![wanted; size],
            open: vec![Vec::new(); copies],
            next_costs: vec![0; copies],
            loads: vec![0; copies],
            queue: graph.terminals.iter().map(|&vertex| Reverse((0, vertex))).collect(),
            turn: Turn {
                joined: vec![NEVER; copies],
                labels: vec![NEVER; copies],
                labelled: Vec::new(),
                events: BinaryHeap::new(),
            },
            work: 0,
        }
    }

    /// Gives the smallest component its turn, and returns false if none is left.
    pub(super) fn advance(&mut self, graph: &LayeredGraph) -> bool {
        let Some(Reverse((own, vertex))) = self.queue.pop() else { return false };
        let next = self.queue.peek().map_or(own, |entry| entry.0.0);
        let most = (TURN_SLACK * next as f64) as usize + 1;
        let mut component = std::mem::take(&mut self.components[vertex]);
        let mut size = self.begin_turn(graph, &component);
        let (start, mut now) = (self.totals[vertex], 0);
        let goes_on = loop {
            let Some((time, copy, is_opening)) = self.turn.next_event() else {
                self.cut_off.push(vertex);
                break false;
            };
            if is_opening {
                self.open_arcs(graph, copy);
                continue;
            }
            if time > now && size > most {
                break true;
            }
            now = time.min(MAX_TICKS - start);
            if now < time {
                break false;
            }
            self.turn.joined[copy as usize] = now;
            self.turn.labels[copy as usize] = 0;
            self.times[copy as usize * self.size + vertex] = start + now;
            component.push(copy);
            self.missing[vertex] -= usize::from((copy as usize) < self.size);
            if self.missing[vertex] == 0 {
                break false;
            }
            size += self.scan(graph, copy);
        };
        self.end_turn(&component, now);
        self.totals[vertex] += now;
        self.components[vertex] = component;
        self.queue.extend(goes_on.then_some(Reverse((size, vertex))));
        true
    }

    /// Labels the tails of a whole component, and returns its size.
    fn begin_turn(&mut self, graph: &LayeredGraph, component: &[u32]) -> usize {
        let Turn { joined, labels, labelled, .. } = &mut self.turn;
        for &copy in component {
            (joined[copy as usize], labels[copy as usize]) = (0, 0);
        }
        let mut scanned = 0;
        for arcs in component.iter().map(|&copy| &self.open[copy as usize]) {
            scanned += arcs.len();
            if scanned < labels.len() / 8 {
                labelled.extend(arcs.iter().map(|arc| arc.0));
            }
            for &(tail, reduced) in arcs {
                labels[tail as usize] = labels[tail as usize].min(reduced);
            }
        }
        if scanned >= labels.len() / 8 {
            labelled.clear();
            labelled
                .extend((0..labels.len() as u32).filter(|&copy| labels[copy as usize] != NEVER));
        }
        labelled.retain(|&copy| joined[copy as usize] == NEVER);
        let mut events = std::mem::take(&mut self.turn.events).into_vec();
        let joining = |&copy: &u32| Reverse((self.turn.labels[copy as usize], copy, false));
        events.extend(self.turn.labelled.iter().map(joining));
        events.extend(component.iter().filter_map(|&copy| self.opening(graph, copy)));
        self.work += 3 * scanned as u64 + 25 * events.len() as u64;
        self.turn.events = events.into();
        component.iter().map(|&copy| self.size_of(copy)).sum()
    }

    fn size_of(&self, copy: u32) -> usize {
        if (copy as usize) < self.size { CENTRAL_SIZE } else { 1 }
    }

    /// Labels the tails of a copy that has joined. Returns what it adds to the component's size.
    fn scan(&mut self, graph: &LayeredGraph, copy: u32) -> usize {
        let (arcs, joined) = (&self.open[copy as usize], self.turn.joined[copy as usize]);
        arcs.iter().for_each(|&(tail, reduced)| self.turn.label(tail, joined + reduced));
        self.work += 60 + 4 * arcs.len() as u64;
        self.turn.events.extend(self.opening(graph, copy));
        self.size_of(copy)
    }

    /// The event at which the load of a copy reaches the cost of its next arc.
    fn opening(&self, graph: &LayeredGraph, copy: u32) -> Option<Reverse<(i32, u32, bool)>> {
        let head = copy as usize;
        let time = self.turn.joined[head] + self.next_costs[head] - self.loads[head];
        (self.open[head].len() < graph.entering(head).len()).then_some(Reverse((time, copy, true)))
    }

    /// Opens the next few arcs of a copy, with their reduced costs at the start of the turn.
    fn open_arcs(&mut self, graph: &LayeredGraph, copy: u32) {
        let head = copy as usize;
        let known = self.open[head].len();
        for arc in graph.entering(head).skip(known).take(4 + known / 4) {
            let tail = graph.tails[arc];
            let pairs = self.row(tail as usize).iter().zip(self.row(head)).zip(&self.totals);
            let load: i32 = pairs.map(|((&from, &to), &total)| (from.min(total) - to).max(0)).sum();
            let reduced = self.ticks(graph.costs[arc]) - load;
            debug_assert!(reduced >= 0);
            self.open[head].push((tail, reduced));
            self.turn.label(tail, self.turn.joined[head] + reduced);
            self.work += 20 + self.size as u64 / 2;
        }
        let next = graph.entering(head).nth(self.open[head].len());
        self.next_costs[head] = next.map_or(0, |arc| self.ticks(graph.costs[arc]));
        self.turn.events.extend(self.opening(graph, copy));
    }

    /// Takes the turn's duals, which sum to `now`, off the reduced costs.
    fn end_turn(&mut self, component: &[u32], now: i32) {
        let Turn { joined, labels, labelled, events } = &mut self.turn;
        for head in component.iter().map(|&copy| copy as usize).filter(|_| now > 0) {
            let since = joined[head];
            self.loads[head] = (self.loads[head] + now - since).min(MAX_TICKS);
            for (tail, reduced) in &mut self.open[head] {
                *reduced -= (joined[*tail as usize].min(now) - since).max(0);
            }
        }
        for &copy in component {
            (joined[copy as usize], labels[copy as usize]) = (NEVER, NEVER);
        }
        labelled.drain(..).for_each(|copy| labels[copy as usize] = NEVER);
        events.clear();
    }

    fn ticks(&self, cost: f64) -> i32 {
        ((cost / self.tick) as i32).min(MAX_TICKS)
    }

    fn row(&self, copy: usize) -> &[i32] {
        &self.times[copy * self.size..][..self.size]
    }

    /// The sum of each vertex's duals.
    pub(super) fn totals(&self) -> Vec<f64> {
        let mut totals: Vec<_> =
            self.totals.iter().map(|&own| f64::from(own) * self.tick).collect();
        self.cut_off.iter().for_each(|&vertex| totals[vertex] = f64::INFINITY);
        totals
    }

    /// The rows of the table of times for layer 0, as costs.
    pub(super) fn central_times(&self) -> Vec<f64> {
        let cost = |&time| if time == NEVER { f64::INFINITY } else { f64::from(time) * self.tick };
        self.times[..self.size * self.size].iter().map(cost).collect()
    }

    /// A bound on the cost of the arcs of any tree around this centre.
    pub(super) fn cost_around(&self, [u, v]: [usize; 2]) -> f64 {
        let (first, second) = (self.row(u), self.row(v));
        if self.cut_off.iter().any(|&vertex| first[vertex].min(second[vertex]) == NEVER) {
            return f64::INFINITY;
        }
        let ticks = first
            .iter()
            .zip(second)
            .zip(&self.totals)
            .map(|((&a, &b), &total)| i64::from(a.min(b).min(total)));
        ticks.sum::<i64>() as f64 * self.tick
    }

    /// A coarse version of a vertex's duals: for each `step` of their sum, the component in the
    /// middle of it, and the step. The set of the vertex's own copies is left out.
    pub(super) fn samples(&self, vertex: usize, step: f64) -> Vec<(&[u32], f64)> {
        let component = &self.components[vertex][..];
        let time = |&copy: &u32| f64::from(self.row(copy as usize)[vertex]) * self.tick;
        let first = component.iter().find(|&&copy| copy as usize % self.size != vertex);
        let end = f64::from(self.totals[vertex]) * self.tick;
        let (mut from, mut samples) = (first.map_or(end, time), Vec::<(&[u32], f64)>::new());
        while from < end {
            let to = end.min(from + step);
            let count = component.partition_point(|copy| time(copy) <= (from + to) / 2.0);
            match samples.last_mut().filter(|last| last.0.len() == count) {
                Some(last) => last.1 += to - from,
                None => samples.push((&component[..count], to - from)),
            }
            from = to;
        }
        samples
    }
}

impl Turn {
    fn label(&mut self, copy: u32, time: i32) {
        let label = &mut self.labels[copy as usize];
        if time < *label {
            if *label == NEVER {
                self.labelled.push(copy);
            }
            *label = time;
            self.events.push(Reverse((time, copy, false)));
        }
    }

    fn next_event(&mut self) -> Option<(i32, u32, bool)> {
        let is_live = |event: &(i32, u32, bool)| event.2 || self.joined[event.1 as usize] == NEVER;
        std::iter::from_fn(|| self.events.pop()).map(|event| event.0).find(is_live)
    }
}
