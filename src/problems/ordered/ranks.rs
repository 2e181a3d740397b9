//! The graphic matroid's rank of every interval of consecutive edges, in linear memory.
//!
//! Go through the edges and keep the forest of the newest: an edge that closes a cycle expels the
//! oldest edge on it. That pairs edges off, and an interval's rank is its length less the pairs in
//! it.

use std::ops::Range;

use petgraph::unionfind::UnionFind;

use super::instance::Instance;
use crate::Stop;
use crate::engine::Limits;
use crate::graph::Forest;

/// The limits are looked at after this many steps along cycles, which take about a millisecond.
const STEPS_PER_CHECK: usize = 1 << 18;

pub(super) struct Ranks {
    /// For each edge, one more than the edge that it expels, or 0.
    expels: Vec<u32>,
    /// For each edge, the edge that expels it, or more than any.
    expelled_by: Vec<u32>,
}

impl Ranks {
    /// For the sorted edges, repeated `laps` times. With two laps, an interval that passes the
    /// heaviest edge goes on with the lightest, and so is all that lies outside an ordinary
    /// interval.
    pub(super) fn new(instance: &Instance, laps: usize, limits: &Limits) -> Result<Self, Stop> {
        let length = laps * instance.edges.len();
        let ends = |edge: usize| instance.ends(edge % instance.edges.len());
        let mut ranks = Self { expels: vec![0; length], expelled_by: vec![u32::MAX; length] };
        let mut forest = Forest::new(instance.vertex_count);
        let mut components = UnionFind::new(instance.vertex_count);
        let mut steps = 0;
        for edge in 0..length {
            let (u, v) = ends(edge);
            if !components.union(u, v)
                && let Some(cycle) = forest.path((u, v))
                && let Some(&oldest) = cycle.iter().min()
            {
                steps += cycle.len();
                forest.cut(oldest, ends(oldest));
                (ranks.expels[edge], ranks.expelled_by[oldest]) = (oldest as u32 + 1, edge as u32);
            }
            forest.link(edge, (u, v));
            if steps > STEPS_PER_CHECK {
                steps = 0;
                limits.reached().map_or(Ok(()), Err)?;
            }
        }
        Ok(ranks)
    }

    /// Whether `edge` raises the rank of the interval from `start` up to it.
    pub(super) fn raises(&self, start: usize, edge: usize) -> bool {
        self.expels[edge] as usize <= start
    }

    /// The longest interval of the same rank that holds `interval`.
    pub(super) fn widen(&self, Range { mut start, mut end }: Range<usize>) -> Range<usize> {
        while end < self.expels.len() && !self.raises(start, end) {
            end += 1;
        }
        while start > 0 && (self.expelled_by[start - 1] as usize) < end {
            start -= 1;
        }
        start..end
    }

    /// For each first edge in turn, the last edge of the shortest interval from it that has this
    /// positive `rank`. It ends with the last such interval.
    pub(super) fn shortest_intervals(&self, rank: usize) -> impl Iterator<Item = usize> {
        let (mut end, mut held) = (0, 0);
        (0..self.expels.len()).map_while(move |start| {
            while held < rank {
                held += usize::from(*self.expels.get(end)? as usize <= start);
                end += 1;
            }
            held -= usize::from(self.expelled_by[start] as usize >= end);
            Some(end - 1)
        })
    }
}
