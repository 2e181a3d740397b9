//! The dynamic program: the cheapest way to grow a window until it spans.
//!
//! A state is a window that is as wide as its rank allows, and the number of edges taken on the
//! left. It has two moves, which take the edge just before the window or the one just after it.
//! The windows are listed rank by rank, and the costs to go are then filled in backward.

use std::ops::Range;

use super::super::instance::{Instance, Tree};
use super::centres::Windows;
use crate::engine::Context;
use crate::tolerance::MAX_CANCELLATION;

/// Memory is asked for in steps of this many windows or words.
const RESERVE: usize = 1 << 18;
const NONE: u32 = u32::MAX;

struct Window {
    edges: Range<u32>,
    /// The numbers of edges on the left with which it can be reached.
    lefts: Range<u32>,
    /// The windows after a move to the left and to the right, by their places in the next rank.
    next: [u32; 2],
    /// Where its states start among those of its rank.
    offset: u32,
}

impl Window {
    /// The numbers of edges on the left after which each move still has a position to fill.
    fn movable(&self, rank: usize, split: usize, tree_size: usize) -> [Range<usize>; 2] {
        let (first, end) = (self.lefts.start as usize, self.lefts.end as usize);
        [first..end.min(split), first.max((rank + split + 1).saturating_sub(tree_size))..end]
    }

    fn state(&self, left: usize) -> usize {
        self.offset as usize + left - self.lefts.start as usize
    }

    fn edge(&self, side: usize) -> usize {
        if side == 0 { self.edges.start as usize - 1 } else { self.edges.end as usize }
    }
}

#[derive(Default)]
pub(in super::super) struct Growth {
    windows: Vec<Window>,
    /// The windows of each rank, and the number of their states.
    layers: Vec<(Range<usize>, usize)>,
    /// Weights are counted from this one, near the centres, so that their terms hardly cancel.
    origin: f64,
    costs: Vec<f64>,
    later_costs: Vec<f64>,
    /// For each rank, a bit for each state that is set if its best move is to the right.
    moves: Vec<bitvec::vec::BitVec>,
}

impl Growth {
    /// Offers the best tree that grows from these centres, if it beats the incumbent. None means
    /// that the search was stopped first.
    pub(super) fn search(
        &mut self,
        centres: Range<usize>,
        context: &mut Context<'_, Windows<'_>>,
    ) -> Option<()> {
        let instance = context.problem().instance;
        self.origin = weight_at(instance, centres.start);
        self.list_windows(centres.clone(), context)?;
        self.fill_costs(false, context)?;
        let best = centres.zip(&self.costs).min_by(|a, b| a.1.total_cmp(b.1));
        let (centre, cost) = best.unwrap_or((0, &f64::INFINITY));
        // The two parts may cancel, and then only the tree's exact value can tell.
        let offset = self.origin * instance.total;
        let error = instance.rounding_error(cost.abs() + offset.abs());
        if (cost + offset - error) * instance.unit < context.cutoff() {
            // Moves are kept for one centre only, as they take most of the memory.
            self.list_windows(centre..centre + 1, context)?;
            self.fill_costs(true, context)?;
            context.offer(self.follow_moves());
        }
        Some(())
    }

    fn list_windows(
        &mut self,
        centres: Range<usize>,
        context: &Context<'_, Windows<'_>>,
    ) -> Option<()> {
        let Windows { instance, data, .. } = context.problem();
        let (tree_size, edge_count) = (instance.tree_size(), instance.edges.len());
        self.windows.clear();
        self.layers.clear();
        self.layers.push((0..centres.len(), centres.len()));
        self.windows.extend(centres.zip(0..).map(|(centre, offset)| Window {
            edges: centre as u32..centre as u32,
            lefts: 0..1,
            next: [NONE; 2],
            offset,
        }));
        for rank in 0..tree_size {
            let layer = self.layers[rank].0.clone();
            if layer.end / RESERVE > layer.start / RESERVE {
                check_room(RESERVE * size_of::<Window>(), context)?;
            }
            for index in layer.clone() {
                let Range { start, end } = self.windows[index].edges;
                let (start, end) = (start as usize, end as usize);
                let [left, right] = self.windows[index].movable(rank, data.split, tree_size);
                if start > 0 && !left.is_empty() {
                    let edges = data.ranks.widen(start - 1..end);
                    let lefts = left.start + 1..left.end + 1;
                    self.windows[index].next[0] = self.reach(layer.end, edges, lefts);
                }
                if end < edge_count && !right.is_empty() {
                    let edges = data.ranks.widen(start..end + 1);
                    self.windows[index].next[1] = self.reach(layer.end, edges, right);
                }
            }
            let mut states = 0;
            for window in &mut self.windows[layer.end..] {
                window.offset = states as u32;
                states += window.lefts.len();
            }
            self.layers.push((layer.end..self.windows.len(), states));
            if context.should_stop() {
                return None;
            }
        }
        Some(())
    }

    /// Adds states to the rank whose windows start at `first`, and returns their window's place in
    /// it. Windows are reached from left to right, so only the newest can be reached again.
    fn reach(&mut self, first: usize, edges: Range<usize>, lefts: Range<usize>) -> u32 {
        let [edges, lefts] = [edges, lefts].map(|range| range.start as u32..range.end as u32);
        match self.windows[first..].last_mut() {
            Some(same) if same.edges == edges => {
                same.lefts = same.lefts.start.min(lefts.start)..same.lefts.end.max(lefts.end);
            }
            _ => self.windows.push(Window { edges, lefts, next: [NONE; 2], offset: 0 }),
        }
        (self.windows.len() - 1 - first) as u32
    }

    /// Leaves the cost of each centre in `costs`.
    fn fill_costs(
        &mut self,
        keeps_moves: bool,
        context: &mut Context<'_, Windows<'_>>,
    ) -> Option<()> {
        let Windows { instance, data, .. } = context.problem();
        let (tree_size, split) = (instance.tree_size(), data.split);
        // In this order, the coefficients of either move are consecutive over a window's states.
        let backward: Vec<f64> = instance.coefficients.iter().rev().copied().collect();
        if keeps_moves {
            check_room(self.layers.iter().map(|(_, states)| states / 8).sum(), context)?;
            self.moves.resize(tree_size, Default::default());
        }
        self.costs.clear();
        self.costs.resize(self.layers[tree_size].1, 0.0);
        for rank in (0..tree_size).rev() {
            let (layer, states) = self.layers[rank].clone();
            std::mem::swap(&mut self.costs, &mut self.later_costs);
            self.costs.clear();
            self.costs.resize(states, f64::INFINITY);
            if keeps_moves {
                self.moves[rank] = bitvec::bitvec![0; states];
            }
            for window in &self.windows[layer.clone()] {
                for (side, lefts) in window.movable(rank, split, tree_size).into_iter().enumerate()
                {
                    if window.next[side] == NONE {
                        continue;
                    }
                    let next = &self.windows[layer.end + window.next[side] as usize];
                    let later = &self.later_costs[next.state(lefts.start + 1 - side)..];
                    let factors = &backward[tree_size + lefts.start - split - side * (rank + 1)..];
                    let weight = instance.weights[window.edge(side)] - self.origin;
                    let offers = later.iter().zip(factors).map(|(rest, c)| rest + c * weight);
                    let states = window.state(lefts.start)..window.state(lefts.end);
                    if keeps_moves && side == 1 {
                        for (state, offer) in states.clone().zip(offers.clone()) {
                            self.moves[rank].set(state, offer < self.costs[state]);
                        }
                    }
                    for (cost, offer) in self.costs[states].iter_mut().zip(offers) {
                        *cost = if offer < *cost { offer } else { *cost };
                    }
                }
            }
            context.spend((states + 40 * layer.len()) as u64);
            if context.should_stop() {
                return None;
            }
        }
        Some(())
    }

    fn follow_moves(&self) -> Tree {
        let (mut place, mut left) = (0, 0);
        let mut tree = Tree::new();
        for ((layer, _), moves) in self.layers.iter().zip(&self.moves) {
            let window = &self.windows[layer.start + place];
            let side = usize::from(moves[window.state(left)]);
            tree.push(window.edge(side));
            (place, left) = (window.next[side] as usize, left + 1 - side);
        }
        tree.sort_unstable();
        tree
    }
}

/// Whether these centres are near enough to each other to be grown from one origin, with a rounding
/// error far below what tells a tree from one worth `cutoff`.
pub(super) fn are_close(instance: &Instance, centres: &Range<usize>, cutoff: f64) -> bool {
    let spread = weight_at(instance, centres.end - 1) - weight_at(instance, centres.start);
    let size = || instance.coefficients.iter().map(|factor| factor.abs()).sum::<f64>();
    instance.is_integral || spread == 0.0 || spread * size() <= MAX_CANCELLATION * cutoff.abs()
}

fn weight_at(instance: &Instance, centre: usize) -> f64 {
    instance.weights.get(centre).or(instance.weights.last()).copied().unwrap_or(0.0)
}

fn check_room(bytes: usize, context: &Context<'_, Windows<'_>>) -> Option<()> {
    if bytes > RESERVE && !context.limits().has_room_for(bytes as u64) {
        context.stop_for_memory();
        return None;
    }
    Some(())
}
