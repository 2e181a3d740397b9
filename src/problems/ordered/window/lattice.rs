//! The windows that grow from a block of centres, rank by rank, and the moves between them.
//!
//! Each window is as wide as its rank allows. So two of one rank are not nested, and they are
//! listed from left to right. A block of `B` centres has at most `B + r` windows of rank `r`.

use std::ops::Range;

use super::super::ranks::Ranks;
use super::centres::Windows;

/// Memory is asked for in steps of this many windows or words.
pub(super) const RESERVE: usize = 1 << 18;
pub(super) const NONE: u32 = u32::MAX;

pub(super) struct Window {
    edges: Range<u32>,
    /// The numbers of edges on the left with which it can be reached.
    lefts: Range<u32>,
    /// The windows after a move to the left and to the right, by their places in the next rank.
    pub(super) next: [u32; 2],
    /// Where its states start among those of its rank.
    offset: u32,
}

impl Window {
    /// The numbers of edges on the left after which each move still has a position to fill.
    pub(super) fn movable(&self, rank: usize, split: usize, tree_size: usize) -> [Range<usize>; 2] {
        let (first, end) = (self.lefts.start as usize, self.lefts.end as usize);
        [first..end.min(split), first.max((rank + split + 1).saturating_sub(tree_size))..end]
    }

    pub(super) fn state(&self, left: usize) -> usize {
        self.offset as usize + left - self.lefts.start as usize
    }

    pub(super) fn edge(&self, side: usize) -> usize {
        if side == 0 { self.edges.start as usize - 1 } else { self.edges.end as usize }
    }
}

#[derive(Default)]
pub(super) struct Lattice {
    pub(super) windows: Vec<Window>,
    /// The windows of each rank, and the number of their states.
    pub(super) layers: Vec<(Range<usize>, usize)>,
    /// How many edges the listing has passed to widen its windows.
    pub(super) scanned: usize,
}

impl Lattice {
    /// Lists the windows of these centres. Before each rank it asks whether to `go_on`, and names
    /// the bytes that it is about to take. None if it may not.
    pub(super) fn list(
        &mut self,
        problem: &Windows<'_>,
        centres: Range<usize>,
        go_on: impl Fn(usize) -> Option<()>,
    ) -> Option<()> {
        let Windows { instance, data, .. } = problem;
        let (tree_size, edge_count) = (instance.tree_size(), instance.edges.len());
        self.windows.clear();
        self.layers.clear();
        self.scanned = 0;
        self.layers.push((0..centres.len(), centres.len()));
        self.windows.extend(centres.zip(0..).map(|(centre, offset)| Window {
            edges: centre as u32..centre as u32,
            lefts: 0..1,
            next: [NONE; 2],
            offset,
        }));
        for rank in 0..tree_size {
            let layer = self.layers[rank].0.clone();
            let needs_room = layer.end / RESERVE > layer.start / RESERVE;
            go_on(usize::from(needs_room) * RESERVE * size_of::<Window>())?;
            for index in layer.clone() {
                let Range { start, end } = self.windows[index].edges;
                let [left, right] = self.windows[index].movable(rank, data.split, tree_size);
                if start > 0 && !left.is_empty() {
                    let lefts = left.start + 1..left.end + 1;
                    self.windows[index].next[0] =
                        self.reach(&data.ranks, layer.end, start - 1..end, lefts);
                }
                if (end as usize) < edge_count && !right.is_empty() {
                    self.windows[index].next[1] =
                        self.reach(&data.ranks, layer.end, start..end + 1, right);
                }
            }
            let mut states = 0;
            for window in &mut self.windows[layer.end..] {
                window.offset = states as u32;
                states += window.lefts.len();
            }
            self.layers.push((layer.end..self.windows.len(), states));
        }
        Some(())
    }

    /// Adds states to the window that holds these `edges`, among those of the rank that starts at
    /// `first`, and returns its place there.
    ///
    /// It is the newest window or lies to its right, so no edge is passed twice for one rank and
    /// one direction.
    fn reach(
        &mut self,
        ranks: &Ranks,
        first: usize,
        edges: Range<u32>,
        lefts: Range<usize>,
    ) -> u32 {
        let lefts = lefts.start as u32..lefts.end as u32;
        match self.windows[first..].last_mut() {
            Some(newest) if edges.end <= newest.edges.end => {
                newest.lefts = newest.lefts.start.min(lefts.start)..newest.lefts.end.max(lefts.end);
            }
            _ => {
                let wide = ranks.widen(edges.start as usize..edges.end as usize);
                self.scanned += wide.len() - edges.len();
                let edges = wide.start as u32..wide.end as u32;
                self.windows.push(Window { edges, lefts, next: [NONE; 2], offset: 0 });
            }
        }
        (self.windows.len() - 1 - first) as u32
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand::seq::SliceRandom;

    use super::super::super::instance::Instance;
    use super::super::block_size;
    use super::*;
    use crate::engine::Limits;
    use crate::graph::testing::{connected, seeded};
    use crate::{Edge, Settings};

    /// A random graph in which each edge is followed by up to `copies` parallel ones.
    fn instance(seed: u64, (size, extra): (usize, usize), copies: usize) -> Instance {
        let random = &mut seeded(seed);
        let mut ends = connected(random, size, extra);
        ends.shuffle(random);
        let repeated = |&pair: &(usize, usize)| vec![pair; 1 + random.random_range(0..=copies)];
        let ends = ends.iter().flat_map(repeated).zip(0..);
        let edges: Vec<_> = ends.map(|((u, v), at)| Edge { u, v, weight: f64::from(at) }).collect();
        let weights = edges.iter().map(|edge| edge.weight).collect();
        let coefficients = (1..size).map(|at| if at <= size / 2 { -1.0 } else { 1.0 }).collect();
        Instance::new(((0..edges.len()).collect(), edges), weights, coefficients).unwrap()
    }

    /// Lists every block, as if no bound ruled out a centre.
    fn for_each_block(instance: &Instance, mut visit: impl FnMut(&Windows<'_>, &Lattice)) {
        let (split, limits) = (instance.vertex_count / 2, Limits::start(&Settings::default()));
        let (problem, mut lattice) =
            (Windows::new(instance, split, 1, &limits).unwrap(), Lattice::default());
        let block = block_size(&problem);
        for first in problem.root.clone().step_by(block) {
            lattice.list(&problem, first..(first + block).min(problem.root.end), |_| Some(()));
            visit(&problem, &lattice);
        }
    }

    #[test]
    fn each_move_leads_to_the_widest_window_of_the_next_rank() {
        let mut moves = 0;
        for seed in 0..200 {
            let instance =
                instance(seed, (3 + seed as usize % 12, seed as usize % 30), seed as usize % 3);
            for_each_block(&instance, |problem, Lattice { windows, layers, .. }| {
                for (layer, _) in layers {
                    for (window, side) in
                        windows[layer.clone()].iter().flat_map(|own| [(own, 0), (own, 1)])
                    {
                        if window.next[side] != NONE {
                            let Range { start, end } = window.edges;
                            let wide = problem
                                .data
                                .ranks
                                .widen(start as usize + side - 1..end as usize + side);
                            let next = &windows[layer.end + window.next[side] as usize];
                            assert_eq!(
                                next.edges,
                                wide.start as u32..wide.end as u32,
                                "seed {seed}"
                            );
                            moves += 1;
                        }
                    }
                }
            });
        }
        assert!(moves > 10_000, "{moves}");
    }

    #[test]
    fn states_and_scans_stay_within_the_edges_times_the_square_of_the_tree_size() {
        for (shape, copies) in
            [((200, 400), 0), ((40, 3000), 0), ((5, 4), 40_000), ((12, 30), 2000)]
        {
            let (instance, mut steps) = (instance(1, shape, copies), 0);
            for_each_block(&instance, |_, lattice| {
                steps +=
                    lattice.scanned + lattice.layers.iter().map(|layer| layer.1).sum::<usize>();
            });
            let most = 8 * instance.edges.len() * instance.tree_size().pow(2);
            assert!(steps <= most, "{shape:?}: {steps} of {most}");
        }
    }
}
