//! The dynamic program: the cheapest way to grow a window until it spans.
//!
//! A state is a window that is as wide as its rank allows, and the number of edges taken on the
//! left. It has two moves, which take the edge just before the window or the one just after it.
//! The costs to go are filled in backward, from the windows of the highest rank.

use std::ops::Range;

use super::super::instance::{Instance, Tree};
use super::centres::Windows;
use super::cost::Cost;
use super::lattice::{Lattice, NONE, RESERVE};
use crate::engine::Context;
use crate::graph::ExactSum;
use crate::tolerance::MAX_CANCELLATION;

#[derive(Default)]
pub(in super::super) struct Growth {
    lattice: Lattice,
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
        // Weights are counted from one near the centres, so that no term of a cost is negative.
        let origin = weight_at(instance, centres.start);
        let (centre, cost) = self.best_centre::<f64>(centres.clone(), origin, context)?;
        let offset = origin * instance.total;
        let error = instance.rounding_error(cost.abs() + offset.abs());
        if cost.is_infinite() || (cost + offset - error) * instance.unit >= context.cutoff() {
            return Some(());
        }
        self.offer::<f64>(centre, origin, context)?;
        // If the offset cancels the cost, that was too coarse to tell the best tree.
        if !instance.is_integral && offset.abs() > MAX_CANCELLATION * context.cutoff().abs() {
            let (centre, _) = self.best_centre::<ExactSum>(centres, 0.0, context)?;
            self.offer::<ExactSum>(centre, 0.0, context)?;
        }
        Some(())
    }

    /// The first of the centres with the cheapest growth, and its cost.
    fn best_centre<C: Cost>(
        &mut self,
        centres: Range<usize>,
        origin: f64,
        context: &mut Context<'_, Windows<'_>>,
    ) -> Option<(usize, C)> {
        self.list_windows(centres.clone(), context)?;
        let costs = self.fill_costs::<C>(origin, false, context)?;
        centres.zip(costs).reduce(|best, next| if next.1.is_below(&best.1) { next } else { best })
    }

    /// Offers a centre's cheapest tree. Moves take most of the memory, and are kept only here.
    fn offer<C: Cost>(
        &mut self,
        centre: usize,
        origin: f64,
        context: &mut Context<'_, Windows<'_>>,
    ) -> Option<()> {
        self.list_windows(centre..centre + 1, context)?;
        self.fill_costs::<C>(origin, true, context)?;
        context.offer(self.follow_moves());
        Some(())
    }

    fn list_windows(
        &mut self,
        centres: Range<usize>,
        context: &mut Context<'_, Windows<'_>>,
    ) -> Option<()> {
        let go_on = |bytes| check_room(bytes, context).filter(|()| !context.should_stop());
        self.lattice.list(context.problem(), centres, go_on)?;
        context.spend(self.lattice.scanned as u64);
        Some(())
    }

    /// The cost of each centre, with the weights counted from `origin`.
    fn fill_costs<C: Cost>(
        &mut self,
        origin: f64,
        keeps_moves: bool,
        context: &mut Context<'_, Windows<'_>>,
    ) -> Option<Vec<C>> {
        let Windows { instance, data, .. } = context.problem();
        let (tree_size, split) = (instance.tree_size(), data.split);
        // In this order, the coefficients of either move are consecutive over a window's states.
        let backward: Vec<f64> = instance.coefficients.iter().rev().copied().collect();
        if keeps_moves {
            check_room(self.lattice.layers.iter().map(|(_, states)| states / 8).sum(), context)?;
            self.moves.resize(tree_size, Default::default());
        }
        let mut costs = vec![C::default(); self.lattice.layers[tree_size].1];
        let mut later_costs = Vec::new();
        for rank in (0..tree_size).rev() {
            let (layer, states) = self.lattice.layers[rank].clone();
            std::mem::swap(&mut costs, &mut later_costs);
            costs.clear();
            costs.resize(states, C::infinite());
            if keeps_moves {
                self.moves[rank] = bitvec::bitvec![0; states];
            }
            for window in &self.lattice.windows[layer.clone()] {
                for (side, lefts) in window.movable(rank, split, tree_size).into_iter().enumerate()
                {
                    if window.next[side] == NONE {
                        continue;
                    }
                    let next = &self.lattice.windows[layer.end + window.next[side] as usize];
                    let later = &later_costs[next.state(lefts.start + 1 - side)..];
                    let factors = &backward[tree_size + lefts.start - split - side * (rank + 1)..];
                    let weight = instance.weights[window.edge(side)] - origin;
                    let offers = later.iter().zip(factors).map(|(rest, &c)| rest.plus(weight, c));
                    let states = window.state(lefts.start)..window.state(lefts.end);
                    if keeps_moves && side == 1 {
                        for (state, offer) in states.clone().zip(offers.clone()) {
                            self.moves[rank].set(state, offer.is_below(&costs[state]));
                        }
                    }
                    for (cost, offer) in costs[states].iter_mut().zip(offers) {
                        *cost = if offer.is_below(cost) { offer } else { cost.clone() };
                    }
                }
            }
            context.spend((states + 40 * layer.len()) as u64);
            if context.should_stop() {
                return None;
            }
        }
        Some(costs)
    }

    fn follow_moves(&self) -> Tree {
        let (mut place, mut left) = (0, 0);
        let mut tree = Tree::new();
        for ((layer, _), moves) in self.lattice.layers.iter().zip(&self.moves) {
            let window = &self.lattice.windows[layer.start + place];
            let side = usize::from(moves[window.state(left)]);
            tree.push(window.edge(side));
            (place, left) = (window.next[side] as usize, left + 1 - side);
        }
        tree.sort_unstable();
        tree
    }
}

/// Whether these centres are near enough to each other to be grown from one origin, with a rounding
/// error far below what tells a tree from one of the value `cutoff`.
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
