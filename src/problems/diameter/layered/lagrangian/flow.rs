//! A unit of flow to each vertex in turn, through the support of a point.
//!
//! Paths are sought depth first and backwards, by the widest arc first. The graph is shallow, so
//! that mostly leads straight to the source, and a search that fails has seen only the sink's side.

const NEGLIGIBLE: f32 = 1e-5;
const NO_ARC: u32 = u32::MAX;

pub(super) struct Flow {
    source: u32,
    /// For each node, where its residual arcs start in `entering`.
    starts: Vec<u32>,
    /// The tail and the number of each. Arc `2 i` is link `i`, and `2 i + 1` is its reverse.
    entering: Vec<(u32, u32)>,
    capacities: Vec<f32>,
    residuals: Vec<f32>,
    changed: Vec<u32>,
    /// The search that saw each node last, and the node and arc that lead on to a sink.
    visits: Vec<(u32, u32, u32)>,
    search: u32,
    stack: Vec<u32>,
    /// The nodes that the last search saw.
    pub(super) seen: Vec<u32>,
    pub(super) work: u64,
}

impl Flow {
    /// The links are `(tail, head, capacity)`, and the last to enter a node is tried first. The
    /// source is the last node.
    pub(super) fn new(source: u32, links: &[(u32, u32, f32)]) -> Self {
        let numbered = || links.iter().zip((0..).step_by(2));
        let reverse = numbered().map(|(&(tail, head, _), arc)| (tail, (head, arc + 1)));
        let forward = numbered().map(|(&(tail, head, _), arc)| (head, (tail, arc)));
        let mut arcs: Vec<(u32, (u32, u32))> = reverse.chain(forward).collect();
        arcs.sort_by_key(|arc| arc.0);
        let start = |node| arcs.partition_point(|arc| arc.0 < node) as u32;
        let capacities: Vec<f32> = links.iter().flat_map(|link| [link.2, 0.0]).collect();
        Self {
            source,
            starts: (0..=source + 1).map(start).collect(),
            entering: arcs.iter().map(|arc| arc.1).collect(),
            residuals: capacities.clone(),
            capacities,
            changed: Vec::new(),
            visits: vec![(0, 0, NO_ARC); source as usize + 1],
            search: 0,
            stack: Vec::new(),
            seen: Vec::new(),
            work: 100 * links.len() as u64,
        }
    }

    /// Sends more flow to the sinks along one path, and returns how much. If there is none,
    /// [`Self::seen`] is the sinks' side of a minimum cut.
    pub(super) fn augment(&mut self, sinks: &[u32]) -> Option<f32> {
        self.search += 1;
        sinks.iter().for_each(|&sink| self.visits[sink as usize] = (self.search, sink, NO_ARC));
        sinks.clone_into(&mut self.seen);
        sinks.clone_into(&mut self.stack);
        while let Some(head) = self.stack.pop() {
            let arcs = self.arcs_into(head);
            self.work += 10 + 3 * arcs.len() as u64;
            for &(tail, arc) in &self.entering[arcs] {
                let visit = &mut self.visits[tail as usize];
                if self.residuals[arc as usize] > NEGLIGIBLE && visit.0 != self.search {
                    *visit = (self.search, head, arc);
                    if tail == self.source {
                        return Some(self.push());
                    }
                    self.seen.push(tail);
                    self.stack.push(tail);
                }
            }
        }
        None
    }

    fn push(&mut self) -> f32 {
        let (first, mut visit) = (self.changed.len(), self.visits[self.source as usize]);
        while visit.2 != NO_ARC {
            self.changed.push(visit.2);
            visit = self.visits[visit.1 as usize];
        }
        let path = &self.changed[first..];
        let amount = path.iter().map(|&arc| self.residuals[arc as usize]).fold(1.0, f32::min);
        for &arc in path {
            self.residuals[arc as usize] -= amount;
            self.residuals[arc as usize ^ 1] += amount;
        }
        amount
    }

    /// Widens the links of the cut that was just found, so that the next lies beyond it.
    pub(super) fn widen_cut(&mut self) {
        for &head in &self.seen {
            for &(tail, arc) in &self.entering[self.arcs_into(head)] {
                if arc % 2 == 0 && self.visits[tail as usize].0 != self.search {
                    self.residuals[arc as usize] += 1.0;
                    self.changed.push(arc);
                }
            }
        }
    }

    /// Takes all flow and all widening back.
    pub(super) fn reset(&mut self) {
        for arc in self.changed.drain(..).flat_map(|arc| [arc as usize, arc as usize ^ 1]) {
            self.residuals[arc] = self.capacities[arc];
        }
    }

    fn arcs_into(&self, node: u32) -> std::ops::Range<usize> {
        self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize
    }
}
