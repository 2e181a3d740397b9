//! Bisection over the radii.
//!
//! Each decision problem asks whether some solution is better than a given radius, and may end
//! undecided. A bisection with little effort lowers the best radius and raises the bound until only
//! hard radii are left between them. From then on nearly all effort goes to the best radius itself,
//! for it alone can end the run, and its decision problem goes on from where it was. The rest raises
//! the bound for a run that is stopped.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::super::coverage::{DecisionProblem, Goal, RowGeneration, recentred, slid};
use super::super::instance::Instance;
use super::super::placement::LocationRun;
use super::super::service::Service;
use super::super::set_cover::Feasibility;
use super::ascent::Ascent;
use super::incumbent::{close_gap, offer, radius_step, refute, warm_start};
use super::many;
use crate::engine::Role;
use crate::solve::Facility;
use crate::tolerance::RADIUS_TOLERANCE;
use crate::{Error, Result};

/// The best radius first gets these many nodes, and then this many times as many in each round.
const FIRST_EFFORT: u64 = 8;
const EFFORT_GROWTH: u64 = 3;
/// It gets this many times the effort of a radius that can only raise the bound.
const EFFORT_PER_BOUND_EFFORT: u64 = 12;
/// After a better solution, a radius this part below it is tried.
const FIRST_STRIDE: f64 = 0.001;
/// With more rows than this, and one for these many clients, further rounds of row generation cost
/// more than they save. All clients then become rows, unless facilities may lie inside edges.
const MANY_ROWS: usize = 200;
const CLIENTS_PER_ROW: usize = 5;
/// A radius counts as met when the best is within this part of its first distance above it. The
/// last few clients would take the most rounds.
const NEAR_ENOUGH: f64 = 0.3;
/// From these many clients on, the LP's bound comes before the bisection.
const CLIENTS_FOR_ASCENT: usize = 100_000;
/// It ends at an LP of these many entries, as its rows stay in every later decision problem.
const ENTRIES_FOR_ASCENT: usize = 500_000;
/// Its first radius, and the one tried before it, are this part of the best.
const FAIR_RADIUS: f64 = 0.82;
/// A range of radii is not halved once it is this small a part of the radius ...
const NARROW: f64 = 0.004;
/// ... or of the gap, which another decision problem in it would hardly narrow.
const NARROW_IN_GAP: f64 = 0.2;
/// A radius is left undecided once its decision problems have handled these many pairs of a client
/// and a vertex for each unit of effort, so that in a large network the bound gets its turn.
const PAIRS_PER_EFFORT: u64 = 100_000_000;
/// With more pairs than this, building a decision problem costs more than a guess does.
const LARGE_PAIRS: usize = 200_000;
/// Where the balls list no sites, these many pairs cost as much as one.
const PAIRS_PER_BOXED_PAIR: usize = 10;
/// More clients and one node close about this part of the budget that an LP leaves. More nodes
/// close more, as their square root.
const CLOSABLE_SLACK: f64 = 0.03;
/// A cover is not polished if its radius is this many times the best.
const SLIDING_RANGE: f64 = 1.03;
/// A guess tries this part of the vertices at random.
const GUESS_FRACTION: f64 = 0.06;

pub(super) struct RadiusSearch<'i, 's, 'h> {
    instance: &'i Instance<'i>,
    run: &'s mut LocationRun<'h>,
    row_generation: RowGeneration<'i>,
    /// The radius of the best solution, as the search values it.
    objective: f64,
    /// The last cover, from which the next local search starts.
    latest: Service<'i>,
    /// The sites that were not dominated in the last decision problem.
    useful: Vec<Facility>,
    /// A number of which the optimum is a multiple.
    step: Option<f64>,
    /// The undecided decision problem of the best radius.
    suspended: Option<DecisionProblem>,
    /// What is left of the running attempt's allowance.
    pairs_left: u64,
    seed: u64,
}

impl<'i, 's, 'h> RadiusSearch<'i, 's, 'h> {
    /// Improves on `best` until it is proven or the run is stopped.
    pub(super) fn run(mut best: Service<'i>, run: &'s mut LocationRun<'h>) -> Result<()> {
        let instance = best.instance;
        let is_many = many::applies_to(instance);
        let lattice = if is_many { many::lattice(instance) } else { None };
        let source = if lattice.is_some() { "lattice" } else { "farthest-first" };
        lattice.into_iter().for_each(|sites| best = Service::new(instance, sites));
        let mut row_generation =
            RowGeneration::new(instance, best.fill_farthest(|| run.should_stop()), run);
        let mut latest = warm_start(best, source, run)?;
        if is_many && run.resumed_method().is_none() {
            latest = many::improve(latest, &mut row_generation, run)?;
        }
        let (objective, step, seed) = (latest.radius(), radius_step(instance), run.settings.seed);
        let mut search = Self {
            instance,
            run,
            row_generation,
            objective,
            latest,
            useful: Vec::new(),
            step,
            suspended: None,
            pairs_left: 0,
            seed,
        };
        search.resume()?;
        let is_large =
            instance.clients.len() >= CLIENTS_FOR_ASCENT && !instance.network.is_one_way();
        if is_large && instance.network.table().is_none() && !is_many && search.suspended.is_none()
        {
            search.bound_by_lp()?;
        }
        let mut stride = search.bisect()?;
        let mut effort = FIRST_EFFORT;
        while !search.is_over() {
            search.descend(effort)?;
            stride = search.ascend(stride, effort.div_ceil(EFFORT_PER_BOUND_EFFORT))?;
            effort = effort.saturating_mul(EFFORT_GROWTH);
        }
        Ok(())
    }

    /// Goes on with a checkpoint's decision problem, unless a better solution has come with the
    /// caller.
    fn resume(&mut self) -> Result<()> {
        let (problem, objective) = (
            DecisionProblem::resumed(self.instance, |_| self.instance.budget, self.run)?,
            self.objective,
        );
        // A solution's radius is computed anew when it is read, and may differ in its last digits.
        self.suspended = problem.filter(|problem| {
            (problem.cutoff - objective).abs() <= objective * RADIUS_TOLERANCE / 4.0
        });
        let Some(DecisionProblem { cutoff: radius, .. }) = self.suspended else {
            return self.run.abandon_stage();
        };
        self.objective = radius;
        self.attempt(radius, FIRST_EFFORT).map(drop)
    }

    fn is_over(&mut self) -> bool {
        close_gap(self.objective, self.run);
        self.run.is_proven() || self.run.should_stop()
    }

    /// Finds a fair solution, and then the LP's bound. The rows that this takes would otherwise come
    /// a few at a time, each with a pass over all clients.
    fn bound_by_lp(&mut self) -> Result<()> {
        if let Some(radius) = self.inside(FAIR_RADIUS * self.objective) {
            self.attempt(radius, 1)?;
        }
        let mut ascent = Ascent::new(FAIR_RADIUS * self.objective);
        while !self.is_over() {
            let entries = ascent.step(&mut self.row_generation, &self.latest, self.run);
            if entries.is_none_or(|entries| entries > ENTRIES_FOR_ASCENT) {
                break;
            }
        }
        Ok(())
    }

    /// Bisects with the least effort, until only undecided radii are left. Returns how far above the
    /// bound those begin.
    fn bisect(&mut self) -> Result<f64> {
        // The least and the greatest radius that are undecided.
        let (mut least, mut greatest) = (f64::INFINITY, 0.0_f64);
        while !self.is_over() {
            let (bound, objective) = (self.run.bound(), self.objective);
            if greatest >= objective {
                greatest = if least < objective { least } else { 0.0 };
            }
            let above = self.between(greatest.max(bound), objective);
            match above.or_else(|| self.between(bound, least.min(objective))) {
                Some(radius) if self.attempt(radius, 1)? => {}
                Some(radius) => (least, greatest) = (least.min(radius), greatest.max(radius)),
                None => break,
            }
        }
        Ok(least.min(self.objective) - self.run.bound())
    }

    /// Works on the best radius until it is left undecided. While better solutions keep coming, it
    /// tries ever longer strides below them, each with the least effort.
    fn descend(&mut self, effort: u64) -> Result<()> {
        while !self.is_over() && self.attempt(self.objective, effort)? {
            let mut stride = FIRST_STRIDE * self.objective;
            while !self.is_over()
                && let Some(radius) = self.inside(self.objective - stride)
                && self.attempt(radius, 1)?
            {
                stride *= 2.0;
            }
        }
        Ok(())
    }

    /// Raises the bound by strides until one is left undecided. Returns the next stride.
    fn ascend(&mut self, mut stride: f64, effort: u64) -> Result<f64> {
        while !self.is_over() {
            stride = stride.max(NARROW * self.objective).max(self.step.unwrap_or(0.0));
            // Near the best radius, a proof takes as long as the one that would end the run.
            let radius = self.run.bound() + stride;
            let is_apart = radius < self.objective * (1.0 - NARROW);
            match self.inside(radius).filter(|_| is_apart) {
                Some(radius) if self.attempt(radius, effort)? => {}
                _ => break,
            }
        }
        Ok(stride / 2.0)
    }

    /// The nearest radius that can be the optimum, unless it is not between the bound and the best.
    fn inside(&self, radius: f64) -> Option<f64> {
        self.rounded_between(radius, self.run.bound(), self.objective)
    }

    /// A radius that halves a range, unless the range is too narrow to be worth it.
    fn between(&self, low: f64, high: f64) -> Option<f64> {
        let gap = self.objective - self.run.bound();
        if high - low <= (NARROW * high).max(NARROW_IN_GAP * gap) {
            return None;
        }
        self.rounded_between(low.midpoint(high), low, high)
    }

    fn rounded_between(&self, radius: f64, low: f64, high: f64) -> Option<f64> {
        let radius = self.step.map_or(radius, |step| (radius / step).round() * step);
        (low * (1.0 + 4.0 * RADIUS_TOLERANCE) < radius
            && radius < high * (1.0 - 4.0 * RADIUS_TOLERANCE))
            .then_some(radius)
    }

    /// Looks for a solution better than `radius`, with a proof of up to these many nodes. Returns
    /// whether that was decided, or a solution has come most of the way down to it.
    fn attempt(&mut self, radius: f64, nodes: u64) -> Result<bool> {
        let within = radius * (1.0 - RADIUS_TOLERANCE);
        let enough =
            radius * (1.0 - RADIUS_TOLERANCE / 2.0) + NEAR_ENOUGH * (self.objective - radius);
        let is_beaten = |objective: f64| objective <= enough;
        self.pairs_left = nodes.saturating_mul(PAIRS_PER_EFFORT);
        while !is_beaten(self.objective) {
            let Some(mut pairs) = self.row_generation.widen_all(within, self.run) else {
                return Ok(false);
            };
            let has_lists = self.row_generation.has_lists();
            if !has_lists {
                pairs /= PAIRS_PER_BOXED_PAIR;
            }
            if !self.afford(pairs) {
                return Ok(false);
            }
            let resumed = self.suspended.take_if(|problem| problem.cutoff == radius);
            // A resumed decision problem knows nothing of the clients that have become critical
            // since.
            let is_current = resumed.is_none();
            let guess = if pairs > LARGE_PAIRS && has_lists && is_current {
                self.guess(radius)
            } else {
                None
            };
            let cover = match guess {
                Some(cover) => cover,
                None => match self.decide(radius, resumed, nodes, pairs)? {
                    Feasibility::Covered(cover) => cover,
                    Feasibility::Infeasible => break,
                    Feasibility::Open => return Ok(false),
                },
            };
            if !self.adopt_cover(cover, within)? && !is_beaten(self.objective) && is_current {
                return Err(Error::Internal(format!("a cover does not meet its radius, {radius}")));
            }
        }
        Ok(true)
    }

    fn afford(&mut self, pairs: usize) -> bool {
        self.pairs_left = self.pairs_left.saturating_sub(pairs as u64);
        self.pairs_left > 0
    }

    /// Works on the decision problem of a radius, and raises the bound if that has no cover.
    fn decide(
        &mut self,
        radius: f64,
        resumed: Option<DecisionProblem>,
        mut nodes: u64,
        pairs: usize,
    ) -> Result<Feasibility<Facility>> {
        let is_new = resumed.is_none();
        let Some(mut problem) = resumed.or_else(|| self.build(radius, None)) else {
            return Ok(Feasibility::Open);
        };
        log::trace!(
            "{:.3} s: radius {radius}: {} critical clients, {} entries, {nodes} nodes",
            self.run.seconds(),
            self.row_generation.balls.len(),
            problem.solver.size()
        );
        let (mut feasibility, slack) = (Feasibility::Open, CLOSABLE_SLACK * (nodes as f64).sqrt());
        // A small decision problem is most often decided at once. A large one has had a guess
        // already.
        if is_new && (pairs <= LARGE_PAIRS || !self.row_generation.has_lists()) {
            (feasibility, nodes) = (problem.solver.advance(1, None, self.run)?, nodes - 1);
        }
        if let Feasibility::Open = feasibility {
            while is_new && nodes > 0 && self.strengthen(&mut problem, slack, pairs) {
                self.row_generation.remember(self.run);
                let ready =
                    self.row_generation.widen_all(radius * (1.0 - RADIUS_TOLERANCE), self.run);
                let Some(stronger) = ready.and_then(|_| self.build(radius, None)) else {
                    return Ok(Feasibility::Open);
                };
                problem = stronger;
            }
            feasibility = match radius == self.objective {
                true => problem.advance_as_stage(nodes, self.run)?,
                false => problem.solver.advance(nodes, None, self.run)?,
            };
        }
        Ok(match feasibility {
            Feasibility::Covered(columns) => Feasibility::Covered(problem.facilities(&columns)),
            Feasibility::Infeasible => {
                refute(radius, self.instance, self.run);
                Feasibility::Infeasible
            }
            Feasibility::Open => {
                if radius == self.objective {
                    self.suspended = Some(problem);
                }
                Feasibility::Open
            }
        })
    }

    /// Adds the clients that a decision problem's LP neglects, if they are worth building it again
    /// and the LP leaves no more than this `slack`. Returns whether it did.
    fn strengthen(&mut self, problem: &mut DecisionProblem, slack: f64, pairs: usize) -> bool {
        let relaxation = problem.relax(self.run);
        let Some(relaxation) = relaxation.filter(|own| own.slack <= slack && self.afford(pairs))
        else {
            return false;
        };
        let within = problem.cutoff * (1.0 - RADIUS_TOLERANCE);
        let add = |run: &mut LocationRun<'_>| {
            self.row_generation.add_underserved(&relaxation.values, within, run)
        };
        self.run.measure((Role::Separator, "clients"), add, |&added| added) > 0
    }

    /// Looks for a cover among some of the vertices only, which in a large network is far quicker
    /// to build: those that the last decision problem had a use for, and a sample of the others.
    fn guess(&mut self, radius: f64) -> Option<Vec<Facility>> {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(self.seed);
        let mut is_tried: Vec<bool> =
            (0..self.instance.vertex_count()).map(|_| random.random_bool(GUESS_FRACTION)).collect();
        for facility in self.useful.iter().chain(self.latest.placed()) {
            is_tried[facility.nearest_vertex()] = true;
        }
        let mut problem = self.build(radius, Some(&is_tried))?;
        let columns = problem.solver.guess(self.run)?;
        Some(problem.facilities(&columns))
    }

    /// The decision problem with all sites, or with the vertices that are marked. None if the run
    /// is stopped.
    fn build(&mut self, radius: f64, only: Option<&[bool]>) -> Option<DecisionProblem> {
        let (within, budget) = (radius * (1.0 - RADIUS_TOLERANCE), self.instance.budget);
        let goal = Goal { cutoff: radius, radius: within, budget };
        self.seed = self.seed.wrapping_add(1);
        let (rows, start) = ((&self.row_generation, only), (&self.latest, self.seed));
        let problem = DecisionProblem::new(goal, rows, start, self.run)?;
        self.useful.clone_from(&problem.facilities);
        Some(problem)
    }

    /// Takes a cover of the critical clients as a solution, and adds clients that it misses.
    /// Returns whether there were any.
    fn adopt_cover(&mut self, cover: Vec<Facility>, within: f64) -> Result<bool> {
        let mut service = recentred(
            Service::new(self.instance, cover),
            &self.row_generation.balls,
            within,
            &self.run.pool,
        );
        service.fill_farthest(|| self.run.should_stop());
        let is_near = service.radius() < SLIDING_RANGE * self.objective;
        let polished = is_near.then(|| slid(service.clone()));
        if let Some(polished) = polished.filter(|own| own.radius() < self.objective) {
            offer(&polished, "cover", self.run)?;
            self.objective = polished.radius();
            self.suspended = None;
        }
        if self.suspended.is_none() {
            self.run.abandon_stage()?;
        }
        let has_grown = self.row_generation.add_missed(&service, within, self.run);
        let (clients, rows) = (&self.instance.clients, self.row_generation.balls.len());
        if has_grown
            && !self.instance.is_absolute
            && rows > MANY_ROWS
            && rows * CLIENTS_PER_ROW > clients.len()
        {
            self.row_generation.extend(clients.iter().copied());
        }
        self.latest = service;
        self.row_generation.remember(self.run);
        Ok(has_grown)
    }
}
