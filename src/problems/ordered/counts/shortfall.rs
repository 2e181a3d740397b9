//! Where counts that belong to no tree need more edges.
//!
//! If a set of classes holds more than its rank, the classes outside it hold too few: they are all
//! that can join the set's components. The larger the set, the fewer places there are to put the
//! missing edges, and the more it costs to put them there. So the set is grown as far as it stays
//! overfull, and what is left outside is a few intervals.

use petgraph::unionfind::UnionFind;

use super::super::classes::Classes;
use super::super::instance::Instance;

/// Consecutive classes. After the heaviest comes the lightest.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    pub(super) first: usize,
    pub(super) length: usize,
}

/// Every tree has at least `missing` more edges in these intervals than the counts have.
pub(super) struct Shortfall {
    pub(super) intervals: Vec<Interval>,
    pub(super) missing: i32,
}

/// Counts for each boundary that no tree has.
pub(super) struct InfeasibleCounts<'a> {
    pub(super) instance: &'a Instance,
    pub(super) classes: &'a Classes,
    pub(super) counts: &'a [i32],
}

/// A set of classes, as its components and what it holds beyond its rank.
#[derive(Clone)]
struct Set {
    components: UnionFind<u32>,
    excess: i32,
}

impl InfeasibleCounts<'_> {
    /// How many edges the counts have in an interval.
    pub(super) fn count_in(&self, interval: Interval) -> i32 {
        self.classes.at_most(interval.first, interval.length, 0).excess(self.counts)
    }

    /// The shortfall outside a set that is grown from these `overfull` classes.
    pub(super) fn shortfall(&self, overfull: &[usize]) -> Shortfall {
        let count = self.classes.len();
        let mut set = Set { components: UnionFind::new(self.instance.vertex_count), excess: 0 };
        let mut is_inside = vec![false; count];
        for &first in overfull {
            is_inside[first] = true;
            set = self.joined(set, Interval { first, length: 1 });
        }
        let outside: Vec<usize> =
            (overfull[0]..overfull[0] + count).filter(|class| !is_inside[class % count]).collect();
        let mut intervals: Vec<Interval> = outside
            .chunk_by(|a, b| a + 1 == *b)
            .map(|interval| Interval { first: interval[0] % count, length: interval.len() })
            .collect();

        // Each interval is a child, so whole intervals are taken in first.
        while let Some((index, larger)) = (intervals.iter().enumerate())
            .map(|(index, &interval)| (index, self.joined(set.clone(), interval)))
            .max_by_key(|(_, larger)| larger.excess)
            .filter(|(_, larger)| larger.excess > 0)
        {
            intervals.remove(index);
            set = larger;
        }
        // Then the ends of the others: those that cost no excess, and last those that do.
        for may_cost in [false, true] {
            intervals.iter_mut().for_each(|interval| self.trim(interval, &mut set, may_cost));
        }
        Shortfall { intervals, missing: set.excess }
    }

    fn trim(&self, interval: &mut Interval, set: &mut Set, may_cost: bool) {
        let count = self.classes.len();
        for is_at_start in [true, false] {
            while interval.length > 1 {
                let first =
                    (interval.first + if is_at_start { 0 } else { interval.length - 1 }) % count;
                let larger = self.joined(set.clone(), Interval { first, length: 1 });
                if larger.excess < if may_cost { 1 } else { set.excess } {
                    break;
                }
                *set = larger;
                let first = (interval.first + usize::from(is_at_start)) % count;
                *interval = Interval { first, length: interval.length - 1 };
            }
        }
    }

    fn joined(&self, mut set: Set, interval: Interval) -> Set {
        set.excess += self.count_in(interval);
        for class in interval.first..interval.first + interval.length {
            for edge in self.classes.edges(class % self.classes.len()) {
                let (u, v) = self.instance.ends(edge);
                set.excess -= i32::from(set.components.union(u as u32, v as u32));
            }
        }
        set
    }
}
