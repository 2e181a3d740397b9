//! Single exchanges: an edge enters the tree, and any edge of its cycle leaves.

use super::super::host::Host;
use super::tally::Tally;
use crate::graph::Adjacency;

/// Of the edges of least reduced cost, these many a vertex are tried.
const ENTERING_PER_VERTEX: usize = 3;
/// The work of looking at one edge of a cycle.
const STEP_WORK: usize = 40;

/// Makes exchanges that lower the merit and leave the degrees no worse, until there is none or
/// `budget` is spent. Returns whether it has made any.
pub(super) fn exchange(tally: &mut Tally<'_>, mut budget: usize, host: &mut dyn Host) -> bool {
    let (kernel, guide, mut tree) = (tally.kernel, tally.guide, RootedTree::new(tally));
    let entering =
        &guide.promising[..guide.promising.len().min(ENTERING_PER_VERTEX * kernel.vertex_count())];
    let (mut idle, mut has_changed, mut cycle) = (0, false, Vec::new());
    for &place in entering.iter().cycle() {
        idle += 1;
        if idle > entering.len() {
            break;
        }
        if tally.has[place] {
            continue;
        }
        let ends = kernel.edges[place].ends();
        tree.path(ends, &mut cycle);
        let (mut least, mut best) = (tally.merit() - tally.least_gain(), None);
        let excess = tally.excess();
        tally.add(place);
        for &(vertex, side) in &cycle {
            let leaving = tree.steps[vertex].1;
            if tally.is_free(leaving) && tally.weight - tally.edges[leaving].weight < least {
                tally.remove(leaving);
                if tally.excess() <= excess && tally.merit() < least {
                    (least, best) = (tally.merit(), Some((vertex, side)));
                }
                tally.add(leaving);
            }
        }
        tally.remove(best.map_or(place, |(vertex, _)| tree.steps[vertex].1));
        if let Some((vertex, side)) = best {
            tree.rehang(vertex, ends[side], (ends[1 - side], place));
            (idle, has_changed) = (0, true);
        }
        let work = STEP_WORK * cycle.len();
        budget = budget.saturating_sub(work);
        if !host.spend(work) || budget == 0 {
            break;
        }
    }
    has_changed
}

struct RootedTree {
    /// Each vertex's parent, and the place of the edge to it. The root is its own parent.
    steps: Vec<(usize, usize)>,
    /// For each vertex, the last walk that has met it.
    marks: Vec<usize>,
    walks: usize,
}

impl RootedTree {
    fn new(tally: &Tally<'_>) -> Self {
        let (places, size) = (tally.places(), tally.kernel.vertex_count());
        let ends = places.iter().map(|&place| tally.edges[place].ends().into());
        let mut steps = vec![(0, 0); size];
        for (vertex, back) in Adjacency::new(size, ends).breadth_first(0, |_| true) {
            steps[vertex] = (back.neighbour, places[back.edge]);
        }
        Self { steps, marks: vec![0; size], walks: 0 }
    }

    /// The lower ends of the edges between two vertices, each with the one that lies below it.
    fn path(&mut self, ends: [usize; 2], path: &mut Vec<(usize, usize)>) {
        self.walks += 1;
        ends.iter().for_each(|&end| self.marks[end] = self.walks);
        let (mut heads, mut side) = (ends, 0);
        let top = loop {
            let parent = self.steps[heads[side]].0;
            if parent != heads[side] && self.marks[parent] == self.walks {
                break parent;
            }
            self.marks[parent] = self.walks;
            heads[side] = parent;
            side = 1 - side;
        };
        path.clear();
        for (side, mut vertex) in ends.into_iter().enumerate() {
            while vertex != top {
                path.push((vertex, side));
                vertex = self.steps[vertex].0;
            }
        }
    }

    /// Cuts off the subtree of `top`, and hangs it from its vertex `below` by a new step.
    fn rehang(&mut self, top: usize, mut below: usize, mut step: (usize, usize)) {
        loop {
            let (parent, place) = std::mem::replace(&mut self.steps[below], step);
            if below == top {
                return;
            }
            (below, step) = (parent, (below, place));
        }
    }
}
