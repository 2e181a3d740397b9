//! Ejection chains, which are to a tree what Lin and Kernighan's moves are to a tour.
//!
//! In one move, a neighbour of a vertex `v` drops its edge to `v`, and takes one to another vertex
//! `b` on `v`'s side. The degree of `v` falls by one and that of `b` rises, so the next move starts
//! at `b`. A chain goes on while its gain in Lagrangian cost is positive, and is kept as soon as
//! the merit has fallen and the degrees are no worse.

use std::collections::VecDeque;

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;

use super::super::edge::IndexedEdge;
use super::super::host::Host;
use super::super::instance::Instance;
use super::tally::Tally;
use crate::graph::{Adjacency, LinkCutTree};

/// How many moves are tried at each depth. Deeper down it is one.
const BREADTHS: [usize; 3] = [5, 3, 2];
const MAX_DEPTH: usize = 20;
/// The most work of a descent after a kick. It binds where high penalties let chains run deep.
const KICK_DESCENT_WORK: usize = 500_000;
/// The work of one query of the link-cut tree, with the move that may follow it.
const QUERY_WORK: usize = 150;

/// The vertex `pivot` drops the edge `leaving` and takes `entering`, each given as `(other end,
/// place)`.
#[derive(Clone, Copy)]
struct Move {
    pivot: u32,
    leaving: (u32, u32),
    entering: (u32, u32),
}

/// Where a chain has started, and what it must reach.
struct Goal {
    origin: usize,
    merit: f64,
    excess: usize,
}

pub(super) struct Chains<'k> {
    pub(super) tally: Tally<'k>,
    /// If given, a chain may end with any edge of its network, which is complete.
    whole: Option<&'k Instance<'k>>,
    paths: LinkCutTree,
    /// Each vertex's free edges in the tree, as `(neighbour, place)`.
    stars: Vec<Vec<(u32, u32)>>,
    /// The edges that a chain or a kick has moved, and that may not move again for now.
    is_locked: Vec<bool>,
    log: Vec<Move>,
    queue: VecDeque<u32>,
    is_queued: Vec<bool>,
    /// The moves to try at all depths, each with its promise.
    options: Vec<(f64, Move)>,
    pub(super) work: usize,
}

impl<'k> Chains<'k> {
    /// The tally's edges must be a spanning tree.
    pub(super) fn new(tally: Tally<'k>, whole: Option<&'k Instance<'k>>) -> Self {
        let (size, places) = (tally.kernel.vertex_count(), tally.places());
        let ends = places.iter().map(|&place| tally.edges[place].ends().into());
        let parents = Adjacency::new(size, ends).breadth_first(0, |_| true).into_iter();
        let mut stars = vec![Vec::new(); size];
        for place in places.into_iter().filter(|&own| tally.is_free(own)) {
            let edge = &tally.edges[place];
            stars[edge.u as usize].push((edge.v, place as u32));
            stars[edge.v as usize].push((edge.u, place as u32));
        }
        Self {
            paths: LinkCutTree::new(size, parents.map(|(vertex, back)| (vertex, back.neighbour))),
            whole,
            stars,
            is_locked: vec![false; tally.edges.len()],
            log: Vec::new(),
            queue: VecDeque::new(),
            is_queued: vec![false; size],
            options: Vec::new(),
            work: 0,
            tally,
        }
    }

    pub(super) fn wake(&mut self, vertex: usize) {
        if !std::mem::replace(&mut self.is_queued[vertex], true) {
            self.queue.push_back(vertex as u32);
        }
    }

    /// Starts chains at the vertices that were woken, and wakes those that a kept chain touches.
    /// It ends early when the `budget` of work is spent.
    pub(super) fn descend(&mut self, budget: usize, host: &mut dyn Host) {
        let end = self.work.saturating_add(budget);
        while let Some(vertex) = self.queue.pop_front().map(|vertex| vertex as usize) {
            self.is_queued[vertex] = false;
            let (tally, before) = (&self.tally, (self.log.len(), self.work));
            let relief = if tally.is_overloaded(vertex) { tally.degree_penalty } else { 0.0 };
            let merit = tally.merit() - tally.least_gain();
            let goal = Goal { origin: vertex, merit, excess: tally.excess() };
            if self.extend(vertex, relief + tally.row_potential(), &goal, 0) {
                self.wake_since(before.0);
            }
            if !host.spend(self.work - before.1 + 20) || self.work > end {
                self.queue.drain(..).for_each(|vertex| self.is_queued[vertex as usize] = false);
            }
        }
    }

    fn wake_since(&mut self, mark: usize) {
        for at in mark..self.log.len() {
            let Move { pivot, leaving, entering } = self.log[at];
            [pivot, leaving.0, entering.0].into_iter().for_each(|own| self.wake(own as usize));
        }
    }

    /// Goes on from a vertex, and says whether the goal was reached. If not, the tree
    /// is as it was.
    fn extend(&mut self, vertex: usize, gain: f64, goal: &Goal, depth: usize) -> bool {
        let first = self.options.len();
        self.list_options(vertex, gain);
        self.list_closings(vertex, gain, goal.origin);
        self.options[first..].sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let (mut tries, mut is_better) = (BREADTHS.get(depth).copied().unwrap_or(1), false);
        for at in first..self.options.len() {
            let own = self.options[at].1;
            if !self.make(own) {
                continue;
            }
            self.lock(own, true);
            let costs = &self.tally.costs;
            let gain = gain + costs[own.leaving.1 as usize] - costs[own.entering.1 as usize];
            is_better = self.tally.excess() <= goal.excess && self.tally.merit() < goal.merit
                || depth < MAX_DEPTH && self.extend(own.entering.0 as usize, gain, goal, depth + 1);
            self.lock(own, false);
            if is_better {
                break;
            }
            self.undo(self.log.len() - 1);
            tries -= 1;
            if tries == 0 {
                break;
            }
        }
        self.options.truncate(first);
        is_better
    }

    /// The moves from a vertex that keep the gain positive. A move promises its gain and the cost
    /// of the edge that could leave next, and more if it could end the chain.
    fn list_options(&mut self, vertex: usize, gain: f64) {
        let (tally, costs) = (&self.tally, &self.tally.costs);
        for &(pivot, place) in
            self.stars[vertex].iter().filter(|own| !self.is_locked[own.1 as usize])
        {
            for &entering in &tally.guide.neighbours[pivot as usize] {
                let (target, new) = (entering.0 as usize, entering.1 as usize);
                let gain = gain + costs[place as usize] - costs[new];
                if gain <= 0.0 {
                    break;
                }
                if tally.has[new] || self.is_locked[new] {
                    continue;
                }
                let next = self.stars[target].iter().map(|own| costs[own.1 as usize]);
                let next = next.reduce(f64::max).unwrap_or(costs[new]);
                let bonus = if tally.has_room(target) { tally.degree_penalty } else { 0.0 };
                let own = Move { pivot, leaving: (vertex as u32, place), entering };
                self.options.push((gain + next + bonus, own));
                self.work += 20;
            }
        }
    }

    /// The moves from a vertex that lead back to the origin with a gain, by any edge.
    fn list_closings(&mut self, vertex: usize, gain: f64, origin: usize) {
        if vertex == origin || !self.tally.has_room(origin) {
            return;
        }
        for at in 0..self.stars[vertex].len() {
            let (pivot, place) = self.stars[vertex][at];
            if pivot as usize == origin || self.is_locked[place as usize] {
                continue;
            }
            let most = gain + self.tally.costs[place as usize] - self.tally.least_gain();
            let new = self.closing_edge(vertex, [pivot as usize, origin], most);
            if let Some(new) = new.filter(|&new| !self.is_locked[new] && !self.tally.has[new]) {
                let (leaving, entering) = ((vertex as u32, place), (origin as u32, new as u32));
                self.options.push((f64::INFINITY, Move { pivot, leaving, entering }));
            }
        }
    }

    /// The place of an edge from a neighbour of `vertex` to the origin that costs less than `most`.
    /// One from outside the kernel is admitted only if the move would leave a tree.
    fn closing_edge(
        &mut self,
        vertex: usize,
        [pivot, origin]: [usize; 2],
        most: f64,
    ) -> Option<usize> {
        let guide = self.tally.guide;
        let Some(whole) = self.whole else {
            return guide.other_edge(pivot, origin).filter(|&new| self.tally.costs[new] < most);
        };
        let edge = IndexedEdge::between(whole.network, pivot, origin);
        let is_useful = guide.cost_without_rows(&edge) < most
            && !whole.rules.is_forbidden(edge.index)
            && self.paths.step_towards(pivot, origin) == vertex;
        let new = is_useful.then(|| self.tally.admit(edge))?;
        self.is_locked.resize(self.tally.edges.len(), false);
        Some(new)
    }

    fn lock(&mut self, own: Move, is_locked: bool) {
        self.is_locked[own.leaving.1 as usize] = is_locked;
        self.is_locked[own.entering.1 as usize] = is_locked;
    }

    /// Makes a move, unless it would leave no tree.
    fn make(&mut self, own: Move) -> bool {
        let [pivot, from, to] = [own.pivot, own.leaving.0, own.entering.0].map(|v| v as usize);
        self.work += QUERY_WORK;
        if self.paths.step_towards(pivot, to) != from {
            return false;
        }
        self.paths.rewire(pivot, from, to);
        for end in [pivot, from] {
            self.stars[end].retain(|other| other.1 != own.leaving.1);
        }
        self.stars[pivot].push(own.entering);
        self.stars[to].push((own.pivot, own.entering.1));
        self.tally.remove(own.leaving.1 as usize);
        self.tally.add(own.entering.1 as usize);
        self.log.push(own);
        true
    }

    /// Takes back all but the first `mark` moves of the log.
    fn undo(&mut self, mark: usize) {
        for at in (mark..self.log.len()).rev() {
            let Move { pivot, leaving, entering } = self.log[at];
            self.make(Move { pivot, leaving: entering, entering: leaving });
            self.log.truncate(at);
        }
    }

    /// A step of iterated local search: a few random moves near a vertex, and a descent that may
    /// not take them back at once. The result stays unless it is worse.
    pub(super) fn kick(
        &mut self,
        mut vertex: usize,
        moves: usize,
        random: &mut Xoshiro256PlusPlus,
        host: &mut dyn Host,
    ) {
        let (merit, was_feasible) = (self.tally.merit(), self.tally.is_feasible());
        let guide = self.tally.guide;
        self.log.clear();
        for _ in 0..4 * moves {
            let Some(&(pivot, place)) = self.stars[vertex].choose(random) else { break };
            let Some(&entering) = guide.neighbours[pivot as usize].choose(random) else { break };
            let own = Move { pivot, leaving: (vertex as u32, place), entering };
            let is_open = [place, entering.1].iter().all(|&own| !self.is_locked[own as usize]);
            if self.log.len() < moves
                && is_open
                && !self.tally.has[entering.1 as usize]
                && self.make(own)
            {
                self.lock(own, true);
            }
            vertex = entering.0 as usize;
        }
        let kicks = self.log.len();
        self.wake_since(0);
        self.descend(KICK_DESCENT_WORK, host);
        (0..kicks).for_each(|at| self.lock(self.log[at], false));
        self.wake_since(0);
        self.descend(KICK_DESCENT_WORK, host);
        if self.tally.merit() > merit || was_feasible && !self.tally.is_feasible() {
            self.undo(0);
        }
        self.work += 200;
    }
}
