//! Where counts that belong to no tree need more edges.
//!
//! If a set of classes holds more than its rank, the classes outside it hold too few: they are all
//! that can join the set's components. The larger the set, the fewer places there are to put the
//! missing edges, and the more it costs to put them there. So the set is grown as far as it stays
//! overfull, and what is left outside is a few runs.

use petgraph::unionfind::UnionFind;

use super::super::classes::Classes;
use super::super::instance::Instance;

/// Consecutive classes. After the heaviest comes the lightest.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub(super) first: usize,
    pub(super) length: usize,
}

/// Every tree has at least `missing` more edges in these runs than the counts have.
pub(super) struct Shortfall {
    pub(super) runs: Vec<Run>,
    pub(super) missing: i32,
}

/// Counts for each boundary that no tree has.
pub(super) struct Refuted<'a> {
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

impl Refuted<'_> {
    /// How many edges the counts have in a run.
    pub(super) fn held(&self, run: Run) -> i32 {
        self.classes.at_most(run.first, run.length, 0).excess(self.counts)
    }

    /// The shortfall outside a set that is grown from these `overfull` classes.
    pub(super) fn shortfall(&self, overfull: &[usize]) -> Shortfall {
        let count = self.classes.len();
        let mut set = Set { components: UnionFind::new(self.instance.vertex_count), excess: 0 };
        let mut is_inside = vec![false; count];
        for &first in overfull {
            is_inside[first] = true;
            set = self.joined(set, Run { first, length: 1 });
        }
        let outside: Vec<usize> =
            (overfull[0]..overfull[0] + count).filter(|class| !is_inside[class % count]).collect();
        let mut runs: Vec<Run> = outside
            .chunk_by(|a, b| a + 1 == *b)
            .map(|run| Run { first: run[0] % count, length: run.len() })
            .collect();

        // Each run is a child, so whole runs are taken in first.
        while let Some((index, larger)) = (runs.iter().enumerate())
            .map(|(index, &run)| (index, self.joined(set.clone(), run)))
            .max_by_key(|(_, larger)| larger.excess)
            .filter(|(_, larger)| larger.excess > 0)
        {
            runs.remove(index);
            set = larger;
        }
        // Then the ends of the others: those that cost no excess, and last those that do.
        for may_cost in [false, true] {
            runs.iter_mut().for_each(|run| self.trim(run, &mut set, may_cost));
        }
        Shortfall { runs, missing: set.excess }
    }

    fn trim(&self, run: &mut Run, set: &mut Set, may_cost: bool) {
        let count = self.classes.len();
        for is_at_start in [true, false] {
            while run.length > 1 {
                let first = (run.first + if is_at_start { 0 } else { run.length - 1 }) % count;
                let larger = self.joined(set.clone(), Run { first, length: 1 });
                if larger.excess < if may_cost { 1 } else { set.excess } {
                    break;
                }
                *set = larger;
                let first = (run.first + usize::from(is_at_start)) % count;
                *run = Run { first, length: run.length - 1 };
            }
        }
    }

    fn joined(&self, mut set: Set, run: Run) -> Set {
        set.excess += self.held(run);
        for class in run.first..run.first + run.length {
            for edge in self.classes.edges(class % self.classes.len()) {
                let (u, v) = self.instance.ends(edge);
                set.excess -= i32::from(set.components.union(u as u32, v as u32));
            }
        }
        set
    }
}
