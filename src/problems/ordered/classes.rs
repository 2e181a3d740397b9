//! Edges of equal weight as classes, and a tree as its counts.
//!
//! Boundary `j` lies after the first `j` classes, and a tree's count there is the number of its
//! edges in those classes. The counts decide the objective: raising the count at one boundary to
//! `v` makes the weight at position `v` lighter by the rise between the two classes there, and so
//! costs `-λ_v (w_{j+1} - w_j)`.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::instance::Instance;
use super::ranks::Ranks;
use crate::Stop;
use crate::engine::Limits;

/// A difference constraint on the counts at two boundaries: `n_to - n_from ≤ most`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(super) struct Difference {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) most: i32,
}

impl Difference {
    /// By how much these counts violate it.
    pub(super) fn excess(self, counts: &[i32]) -> i32 {
        counts[self.to] - counts[self.from] - self.most
    }

    /// What holds of integer counts wherever this does not.
    pub(super) fn opposite(self) -> Self {
        Self { from: self.to, to: self.from, most: -self.most - 1 }
    }
}

pub(super) struct Classes {
    /// The first edge after each boundary.
    pub(super) starts: Vec<usize>,
    of_edge: Vec<u32>,
    pub(super) weights: Vec<f64>,
    /// The least and the greatest count that a tree can have at each boundary.
    pub(super) lower: Vec<i32>,
    pub(super) upper: Vec<i32>,
    ranks: Ranks,
}

impl Classes {
    pub(super) fn new(instance: &Instance, limits: &Limits) -> Result<Self, Stop> {
        let (mut starts, mut of_edge, mut weights) = (vec![0], Vec::new(), Vec::new());
        for (class, equal) in instance.weights.chunk_by(|a, b| a == b).enumerate() {
            of_edge.resize(of_edge.len() + equal.len(), class as u32);
            starts.push(of_edge.len());
            weights.push(equal[0]);
        }
        let [lower, upper] = [&instance.heaviest, &instance.lightest].map(|tree| {
            starts.iter().map(|&start| tree.partition_point(|&edge| edge < start) as i32).collect()
        });
        Ok(Self { starts, of_edge, weights, lower, upper, ranks: Ranks::new(instance, 2, limits)? })
    }

    pub(super) fn len(&self) -> usize {
        self.weights.len()
    }

    pub(super) fn edges(&self, class: usize) -> Range<usize> {
        self.starts[class]..self.starts[class + 1]
    }

    pub(super) fn of_edge(&self, edge: usize) -> usize {
        self.of_edge[edge] as usize
    }

    /// The number of statements "the count at this boundary is at least that" which are open.
    pub(super) fn open_levels(&self) -> usize {
        self.lower.iter().zip(&self.upper).map(|(lower, upper)| (upper - lower) as usize).sum()
    }

    /// What it costs to raise the count at an inner boundary to `level`, from one less.
    pub(super) fn level_cost(&self, instance: &Instance, boundary: usize, level: i32) -> f64 {
        let rise = self.weights[boundary] - self.weights[boundary - 1];
        -rise * instance.coefficients[level as usize - 1]
    }

    /// The objective at rising counts, in the caller's terms.
    pub(super) fn value(&self, instance: &Instance, counts: &[i32]) -> f64 {
        let edges = |(class, pair): (usize, &[i32])| {
            std::iter::repeat_n(self.starts[class], (pair[1] - pair[0]) as usize)
        };
        instance.value(&counts.windows(2).enumerate().flat_map(edges).collect::<Vec<_>>())
    }

    /// The interval of `length` classes from `first` has at most `most` of a tree's edges. An
    /// interval that passes the heaviest class goes on with the lightest.
    pub(super) fn at_most(&self, first: usize, length: usize, most: i32) -> Difference {
        let (from, to) = (first, first + length);
        if to <= self.len() {
            Difference { from, to, most }
        } else {
            Difference { from, to: to - self.len(), most: most - self.upper[self.len()] }
        }
    }

    /// The rank inequalities of the intervals that start with class `first`, from the shortest up.
    pub(super) fn rank_inequalities(&self, first: usize) -> impl Iterator<Item = Difference> {
        let (start, edge_count) = (self.starts[first], self.of_edge.len());
        let tree_size = self.upper[self.len()];
        let mut rank = 0;
        (1..self.len()).map_while(move |length| {
            let last = first + length - 1;
            let (class, lap) =
                if last < self.len() { (last, 0) } else { (last - self.len(), edge_count) };
            rank += self.edges(class).filter(|edge| self.ranks.raises(start, edge + lap)).count();
            ((rank as i32) < tree_size).then(|| self.at_most(first, length, rank as i32))
        })
    }

    /// The rank inequalities of the classes one by one, two by two, four by four, and so on.
    pub(super) fn sample_inequalities(&self) -> Vec<Difference> {
        let mut sample = Vec::new();
        for length in (0..self.len().max(1).ilog2()).map(|power| 1 << power) {
            let firsts = (0..self.len()).step_by(length);
            let intervals =
                firsts.filter_map(|first| self.rank_inequalities(first).nth(length - 1));
            sample.extend(intervals.map(|inequality| self.widen(inequality)));
        }
        sample.sort_unstable();
        sample.dedup();
        sample
    }

    /// A rank inequality for the longest interval that has the same rank and holds this one's.
    pub(super) fn widen(&self, Difference { from, to, most }: Difference) -> Difference {
        let edge_count = self.of_edge.len();
        let (lap, rank) = if from < to { (0, most) } else { (1, most + self.upper[self.len()]) };
        let interval = self.ranks.widen(self.starts[from]..self.starts[to] + lap * edge_count);
        let first = self.starts.partition_point(|&start| start < interval.start);
        let end = interval.end / edge_count * self.len() + self.of_edge(interval.end % edge_count);
        self.at_most(first, end - first, rank)
    }
}
