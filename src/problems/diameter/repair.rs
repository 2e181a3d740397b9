//! Simulated annealing under side constraints, with a penalty function.
//!
//! Every tree that it visits is within the limit. It minimises `w(T) + Σ_k p_k v_k(T)`, where `v_k`
//! is the violation of one kind of constraint. After each sweep, `p_k` rises if `v_k > 0` and falls
//! otherwise, which keeps the search near the boundary of the feasible set.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::bisection::bisect;
use super::growth::grow;
use super::instance::{IndexedTree, Instance, offer_if_feasible};
use super::rooted::{Move, RootedTree};
use super::violations::{TreeEdge, Violations};
use crate::Result;
use crate::engine::{Context, Heuristic, Problem};
use crate::graph::{Adjacency, exact_sum};

/// A call returns after this much work, and the next goes on with the same cooling.
const WORK_PER_CALL: u64 = 30_000_000;
/// The first temperature, relative to an edge's weight, and the moves for each vertex: of the
/// first full cooling, and for a tree that is nearly right.
const FULL: (f64, u64) = (0.4, 300);
const SHORT: (f64, u64) = (0.08, 40);
const FINAL_TEMPERATURE: f64 = 0.02;
/// The range of a penalty, relative to an edge's weight, and its factor after each sweep.
const PENALTIES: std::ops::Range<f64> = 0.1..1e4;
const PENALTY_STEP: f64 = 1.25;
/// Most moves involve one of this many nearest vertices.
const NEAR: usize = 8;
/// A larger tree is copied only at the end of a sweep, and is kept cool. Once it meets the degree
/// limits and has the required edges it keeps to that, as among many violations there is always one
/// that no move can mend.
const MAX_SMALL_VERTICES: usize = 200;

/// Offers the best feasible tree that a short annealing makes of one within the limit.
pub(super) fn repair<P: Problem<Solution = IndexedTree>>(
    instance: &Instance,
    tree: &IndexedTree,
    context: &mut Context<'_, P>,
) {
    if let Some(mut cooling) = Cooling::new(instance, tree, SHORT, context.next_seed()) {
        cooling.advance(u64::MAX, context);
    }
}

/// Coolings of growing length: in turn from a tree that is grown anew, and from the incumbent.
pub(super) struct PenaltyAnnealing<'a> {
    instance: &'a Instance<'a>,
    cooling: Option<Cooling<'a>>,
    coolings: u64,
    share: f64,
}

impl<'a> PenaltyAnnealing<'a> {
    pub(super) fn new(instance: &'a Instance<'a>, share: f64) -> Self {
        Self { instance, cooling: None, coolings: 0, share }
    }
}

impl<P: Problem<Solution = IndexedTree>> Heuristic<P> for PenaltyAnnealing<'_> {
    fn search(&mut self, _: Option<&[f64]>, context: &mut Context<'_, P>) -> Result<()> {
        let instance = self.instance;
        if self.cooling.is_none() {
            let start = match context.incumbent().filter(|_| self.coolings.is_multiple_of(2)) {
                Some(incumbent) => IndexedTree::clone(&incumbent),
                None => {
                    let first = context.next_seed() as usize % instance.vertex_count();
                    context.spend(10 * instance.weights.edge_count() as u64);
                    let grown = bisect(instance, first)
                        .or_else(|| grow(instance, first, || context.should_stop()));
                    grown.unwrap_or_else(|| instance.shallow.clone()).into()
                }
            };
            self.coolings += 1;
            let is_small = instance.vertex_count() <= MAX_SMALL_VERTICES;
            let schedule = (if is_small { FULL.0 } else { SHORT.0 }, FULL.1 * self.coolings);
            self.cooling = Cooling::new(instance, &start, schedule, context.next_seed());
        }
        if let Some(cooling) = &mut self.cooling {
            cooling.advance(WORK_PER_CALL, context);
        }
        self.cooling.take_if(|cooling| cooling.sweeps_left == 0);
        Ok(())
    }

    fn share(&self) -> f64 {
        self.share
    }

    fn name(&self) -> &'static str {
        "penalty-annealing"
    }
}

struct Cooling<'a> {
    instance: &'a Instance<'a>,
    tree: RootedTree<'a>,
    required: Adjacency,
    violations: Violations<'a>,
    weight: f64,
    amounts: [f64; 3],
    /// These and the temperature are relative to `scale`, a typical edge's weight.
    penalties: [f64; 3],
    temperature: f64,
    scale: f64,
    cooling_rate: f64,
    sweeps_left: u64,
    random: Xoshiro256PlusPlus,
    changes: Vec<(usize, TreeEdge)>,
    /// The weight to beat, and the feasible tree that has set it if that is not yet offered.
    best: (f64, Option<IndexedTree>),
}

impl<'a> Cooling<'a> {
    fn new(
        instance: &'a Instance<'a>,
        tree: &IndexedTree,
        (temperature, sweeps): (f64, u64),
        seed: u64,
    ) -> Option<Self> {
        let (size, tree) = (instance.vertex_count(), RootedTree::new(instance, tree)?);
        Some(Self {
            instance,
            required: instance.required_forest(),
            violations: Violations::new(instance.rules, size, [].iter()),
            tree,
            weight: 0.0,
            amounts: [0.0; 3],
            penalties: [1.0; 3],
            temperature,
            scale: 1.0,
            cooling_rate: (FINAL_TEMPERATURE / temperature).powf(1.0 / sweeps as f64),
            sweeps_left: sweeps,
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            changes: Vec::new(),
            best: (f64::INFINITY, None),
        })
    }

    /// Sweeps until this much work is done, and offers the best feasible tree on the way.
    fn advance<P: Problem<Solution = IndexedTree>>(
        &mut self,
        work: u64,
        context: &mut Context<'_, P>,
    ) {
        let size = self.instance.vertex_count();
        self.best.0 = context.incumbent_value();
        self.recount();
        while self.sweeps_left > 0 && self.tree.work < work && !context.should_stop() {
            if size > MAX_SMALL_VERTICES && self.amounts[0] == 0.0 && self.amounts[1] == 0.0 {
                self.penalties[..2].fill(PENALTIES.end);
            }
            (0..size).take_while(|_| !context.should_stop()).for_each(|v| self.try_move(v));
            self.note_if_best();
            for (penalty, &amount) in self.penalties.iter_mut().zip(&self.amounts) {
                *penalty *= if amount > 0.0 { PENALTY_STEP } else { PENALTY_STEP.recip() };
                *penalty = penalty.clamp(PENALTIES.start, PENALTIES.end);
            }
            self.temperature *= self.cooling_rate;
            self.sweeps_left -= 1;
            if self.sweeps_left.is_multiple_of(16) {
                self.recount();
            }
        }
        context.spend(std::mem::take(&mut self.tree.work));
        if let Some(tree) = self.best.1.take() {
            offer_if_feasible(tree, context);
        }
    }

    /// Sums afresh what running sums lose the digits of, and sets the scale: what an edge of the
    /// tree weighs above the lightest.
    fn recount(&mut self) {
        let (instance, size) = (self.instance, self.instance.vertex_count());
        self.violations = Violations::new(instance.rules, size, self.tree.all_edges());
        self.amounts = self.violations.amounts();
        self.weight = exact_sum(self.tree.all_edges().map(|edge| edge.weight));
        let scale = self.weight / (size - 1) as f64 - instance.lightest_edge;
        if scale > 0.0 {
            self.scale = scale;
        }
        self.note_if_best();
    }

    fn note_if_best(&mut self) {
        if self.weight < self.best.0 && self.amounts == [0.0; 3] {
            self.best = (self.weight, Some(self.tree.tree()));
        }
    }

    fn penalty(&self, amounts: [f64; 3]) -> f64 {
        self.scale * amounts.iter().zip(self.penalties).map(|(a, p)| a * p).sum::<f64>()
    }

    /// A move that brings the vertex next to a near one, or into its place.
    fn draw_move(&mut self, vertex: usize) -> Option<Move> {
        let (tree, random) = (&self.tree, &mut self.random);
        let (near, dice) = (self.instance.weights.nearest(vertex), random.random::<u32>());
        let other = match (dice % 4, self.required.at(vertex)) {
            (0, required @ [_, ..]) => required.choose(random)?.neighbour,
            (1, _) => near.choose(random)?.0,
            _ => near[..near.len().min(NEAR)].choose(random)?.0,
        };
        let (own, other) = (tree.positions[vertex], tree.positions[other]);
        Some(match dice / 4 % 8 {
            0..=2 => Move::Rehang(own, other),
            3 => Move::Rehang(own, tree.parents[other]),
            4 => Move::SwapParents(own, tree.random_child(other, random).unwrap_or(other)),
            5 => Move::SwapVertices(own, tree.random_child(other, random).unwrap_or(other)),
            _ => Move::SwapVertices(own, other),
        })
    }

    fn try_move(&mut self, vertex: usize) {
        let Some(step) = self.draw_move(vertex) else { return };
        if !self.tree.propose(step, &mut self.changes, &mut self.random) {
            return;
        }
        let old_edges = &self.tree.edges;
        let rise: f64 =
            self.changes.iter().map(|(at, new)| new.weight - old_edges[*at].weight).sum();
        // The Metropolis rule, as a threshold on what the new penalty may be.
        let tolerated = -self.scale * self.temperature * self.random.random::<f64>().ln();
        let most_penalty = self.penalty(self.amounts) + tolerated - rise;
        if most_penalty < 0.0 || !self.tree.fits(step) {
            return;
        }
        self.exchange(1);
        let amounts = self.violations.amounts();
        if self.penalty(amounts) > most_penalty {
            return self.exchange(-1);
        }
        self.tree.apply(step, &self.changes);
        self.weight += rise;
        self.amounts = amounts;
        if self.instance.vertex_count() <= MAX_SMALL_VERTICES {
            self.note_if_best();
        }
    }

    /// Books the proposed changes if `sign` is 1, and takes them back if it is -1.
    fn exchange(&mut self, sign: isize) {
        let old = self.changes.iter().map(|(at, _)| (&self.tree.edges[*at], -sign));
        let all = old.chain(self.changes.iter().map(|(_, new)| (new, sign)));
        // Edges leave first, so that no degree passes the number of vertices.
        for wanted in [-1, 1] {
            let edges = all.clone().filter(|own| own.1 == wanted);
            edges.for_each(|(edge, sign)| self.violations.change(edge, sign));
        }
        self.tree.work += 25 * self.changes.len() as u64;
    }
}
