//! Maximum flow by shortest augmenting paths with capacity scaling, made for separation: many small
//! flows in one network.
//!
//! Flow is pulled into a sink along shortest paths, found by searching backwards until any source
//! is met. A finished sink can be made a source, with its flow left in place: a set that holds no
//! source and no earlier sink has as much flow leaving as entering, so its residual in-capacity is
//! still its capacity (Hao and Orlin's observation). The sources then close in on the later
//! sinks, and most searches see only a few vertices.

use crate::error::{Error, check_vertex};
use crate::tolerance::NEGLIGIBLE;

const NONE: usize = usize::MAX;

/// Capacity scaling keeps short paths through tiny arcs from taking many augmentations. A path must
/// at first carry this fraction of what is wanted, and less by the same factor when there is none.
const SCALING_FACTOR: f64 = 0.1;
/// Below this fraction, any path will do.
const LAST_SCALE: f64 = 0.005;

/// Arcs come in pairs: arc `a ^ 1` is the reverse of arc `a`.
#[derive(Clone, Debug)]
struct Arc {
    tail: usize,
    next_with_same_head: usize,
    residual: f64,
}

/// A flow network with real capacities, whose memory is kept from one use to the next.
#[derive(Clone, Debug, Default)]
pub struct MaxFlow {
    arcs: Vec<Arc>,
    first_entering: Vec<usize>,
    is_source: Vec<bool>,
    /// For each vertex met by the current search, the arc that leads on towards the sink.
    onward: Vec<usize>,
    met_in_search: Vec<u64>,
    search: u64,
    met: Vec<usize>,
}

impl MaxFlow {
    /// Starts a network with these many vertices, and no arc or source.
    pub fn reset(&mut self, vertex_count: usize) {
        self.arcs.clear();
        self.met.clear();
        self.first_entering.clear();
        self.first_entering.resize(vertex_count, NONE);
        self.is_source.clear();
        self.is_source.resize(vertex_count, false);
        self.onward.resize(vertex_count, NONE);
        self.met_in_search.resize(vertex_count, 0);
    }

    /// Joins two vertices, with capacity `forward` from `tail` to `head` and `backward` against.
    pub fn link(
        &mut self,
        tail: usize,
        head: usize,
        forward: f64,
        backward: f64,
    ) -> Result<(), Error> {
        check_vertex(tail.max(head), self.is_source.len())?;
        for (tail, head, residual) in [(tail, head, forward), (head, tail, backward)] {
            self.arcs.push(Arc { tail, next_with_same_head: self.first_entering[head], residual });
            self.first_entering[head] = self.arcs.len() - 1;
        }
        Ok(())
    }

    /// Makes a vertex a source of unlimited supply.
    pub fn add_source(&mut self, vertex: usize) -> Result<(), Error> {
        *self.is_source.get_mut(vertex).ok_or(Error::UnknownVertex(vertex))? = true;
        Ok(())
    }

    /// Brings up to `wanted` more units from the sources to `sink`, and returns how many came.
    /// If that is less than `wanted`, it is the residual capacity of a minimum cut.
    #[doc(alias = "augment")]
    pub fn pull(&mut self, sink: usize, wanted: f64) -> Result<f64, Error> {
        check_vertex(sink, self.is_source.len())?;
        if self.is_source[sink] {
            return Ok(wanted);
        }
        let mut arrived = 0.0;
        let mut threshold =
            if wanted.is_finite() { NEGLIGIBLE.max(SCALING_FACTOR * wanted) } else { NEGLIGIBLE };
        while arrived < wanted {
            let Some(source) = self.search_back_from(sink, threshold) else {
                if threshold == NEGLIGIBLE {
                    return Ok(arrived);
                }
                threshold = if threshold > LAST_SCALE * wanted {
                    NEGLIGIBLE.max(SCALING_FACTOR * threshold)
                } else {
                    NEGLIGIBLE
                };
                continue;
            };
            let missing = wanted - arrived;
            let mut amount = missing;
            self.along_path(source, sink, |arcs, arc| amount = amount.min(arcs[arc].residual));
            self.along_path(source, sink, |arcs, arc| {
                arcs[arc].residual -= amount;
                arcs[arc ^ 1].residual += amount;
            });
            if amount == missing {
                break;
            }
            arrived += amount;
        }
        Ok(wanted)
    }

    /// After a [`pull`](Self::pull) that fell short: the smallest sink side of a minimum cut.
    pub fn sink_side(&self) -> &[usize] {
        &self.met
    }

    /// After a [`pull`](Self::pull) that fell short: for each vertex, whether it is on the
    /// smallest source side of a minimum cut.
    pub fn source_side(&self) -> Vec<bool> {
        let mut reached = self.is_source.clone();
        let mut stack: Vec<usize> = (0..reached.len()).filter(|&v| reached[v]).collect();
        while let Some(vertex) = stack.pop() {
            let mut arc = self.first_entering[vertex];
            while arc != NONE {
                let neighbour = self.arcs[arc].tail;
                if !reached[neighbour] && self.arcs[arc ^ 1].residual > NEGLIGIBLE {
                    reached[neighbour] = true;
                    stack.push(neighbour);
                }
                arc = self.arcs[arc].next_with_same_head;
            }
        }
        reached
    }

    /// The source nearest to `sink` by arcs with a residual capacity above `threshold`.
    fn search_back_from(&mut self, sink: usize, threshold: f64) -> Option<usize> {
        self.search += 1;
        self.met.clear();
        self.met.push(sink);
        self.met_in_search[sink] = self.search;
        let mut done = 0;
        while let Some(&vertex) = self.met.get(done) {
            done += 1;
            let mut index = self.first_entering[vertex];
            while let Some(arc) = self.arcs.get(index) {
                if arc.residual > threshold && self.met_in_search[arc.tail] != self.search {
                    self.onward[arc.tail] = index;
                    if self.is_source[arc.tail] {
                        return Some(arc.tail);
                    }
                    self.met_in_search[arc.tail] = self.search;
                    self.met.push(arc.tail);
                }
                index = arc.next_with_same_head;
            }
        }
        None
    }

    fn along_path(&mut self, source: usize, sink: usize, mut visit: impl FnMut(&mut [Arc], usize)) {
        let mut vertex = source;
        while vertex != sink {
            let arc = self.onward[vertex];
            visit(&mut self.arcs, arc);
            vertex = self.arcs[arc ^ 1].tail;
        }
    }
}
