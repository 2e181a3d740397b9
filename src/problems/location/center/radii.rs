//! The search over radii.
//!
//! Each trial asks whether some solution is better than a given radius, and may end undecided. A
//! sweep bisects with little effort, which lowers the best radius and raises the bound until only
//! hard radii are left between them. Then the trial of the best radius itself gets more effort,
//! for it alone can end the run. Sweeps repeat with growing effort, and that last trial goes on
//! from where it was.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::super::Facility;
use super::super::instance::Instance;
use super::super::service::Service;
use super::cover::{Decision, Verdict};
use super::critical::Critical;
use super::run::Run;
use super::sites::Sites;
use super::{TOLERANCE, slide};
use crate::engine::Role;
use crate::{Error, Result};

/// Each sweep has this many times the effort of the last, so the earlier ones cost little beside it.
const EFFORT_GROWTH: u64 = 4;
/// The trial of the best radius gets this many times the effort of the others.
const BEST_RADIUS_EFFORT: u64 = 8;
/// A range of radii is not halved once it is this small a part of the radius ...
const NARROW: f64 = 0.004;
/// ... or of the gap, which another trial in it would hardly narrow.
const NARROW_IN_GAP: f64 = 0.2;
/// A radius is left undecided once its trials have handled these many pairs of a client and a
/// vertex for each unit of effort, so that in a large network the bound gets its turn.
const PAIRS_PER_EFFORT: u64 = 100_000_000;
/// With more pairs than this, posing a trial costs more than a guess does.
const LARGE_PAIRS: usize = 200_000;
/// A guess tries this part of the vertices at random.
const GUESS_SHARE: f64 = 0.06;

/// The cover problem of one radius.
struct Trial {
    radius: f64,
    facilities: Vec<Facility>,
    decision: Decision,
}

impl Trial {
    fn facilities(&self, columns: &[u32]) -> Vec<Facility> {
        columns.iter().map(|&column| self.facilities[column as usize]).collect()
    }
}

pub(super) struct RadiusSearch<'i, 's, 'r> {
    instance: &'i Instance<'i>,
    run: &'s mut Run<'r>,
    critical: Critical<'i>,
    best: Service<'i>,
    /// The last cover, from which the next local search starts.
    latest: Service<'i>,
    /// The sites that were not dominated in the last trial.
    useful: Vec<Facility>,
    /// A number of which the optimum is a multiple.
    step: Option<f64>,
    /// The undecided trial of the best radius.
    suspended: Option<Trial>,
    seed: u64,
}

impl<'i, 's, 'r> RadiusSearch<'i, 's, 'r> {
    /// Improves on `best` until it is proven or the run is stopped.
    pub(super) fn run(mut best: Service<'i>, run: &'s mut Run<'r>) -> Result<Service<'i>> {
        let instance = best.instance;
        let critical = Critical::new(instance, best.fill_farthest(|| run.should_stop()));
        run.improve(best.radius(), "farthest-first");
        let (latest, step, seed) = (best.clone(), radius_step(instance), run.settings.seed);
        let mut search = Self {
            instance,
            run,
            critical,
            best,
            latest,
            useful: Vec::new(),
            step,
            suspended: None,
            seed,
        };
        let mut effort = 1;
        while !search.is_over() {
            search.sweep(effort)?;
            effort = effort.saturating_mul(EFFORT_GROWTH);
        }
        Ok(search.best)
    }

    fn is_over(&mut self) -> bool {
        self.run.is_proven() || self.run.should_stop()
    }

    fn sweep(&mut self, effort: u64) -> Result<()> {
        // The least and the greatest radius that this effort has left undecided.
        let (mut least, mut greatest) = (f64::INFINITY, 0.0_f64);
        while !self.is_over() {
            let (bound, objective) = (self.run.bound, self.run.objective);
            if greatest >= objective {
                greatest = if least < objective { least } else { 0.0 };
            }
            let above = self.between(greatest.max(bound), objective);
            match above.or_else(|| self.between(bound, least.min(objective))) {
                Some(radius) if self.attempt(radius, effort)? => {}
                Some(radius) => (least, greatest) = (least.min(radius), greatest.max(radius)),
                None if self.attempt(objective, effort.saturating_mul(BEST_RADIUS_EFFORT))? => {}
                None => break,
            }
        }
        Ok(())
    }

    /// A radius that halves a range, unless the range is too narrow to be worth it.
    fn between(&self, low: f64, high: f64) -> Option<f64> {
        let gap = self.run.objective - self.run.bound;
        if high - low <= (NARROW * high).max(NARROW_IN_GAP * gap) {
            return None;
        }
        let middle = low.midpoint(high);
        let radius = self.step.map_or(middle, |step| (middle / step).round() * step);
        (low * (1.0 + 4.0 * TOLERANCE) < radius && radius < high * (1.0 - 4.0 * TOLERANCE))
            .then_some(radius)
    }

    /// Looks for a solution better than `radius`. Returns whether that was decided.
    fn attempt(&mut self, radius: f64, effort: u64) -> Result<bool> {
        let within = radius * (1.0 - TOLERANCE);
        let is_beaten = |run: &Run<'_>| run.objective <= radius * (1.0 - TOLERANCE / 2.0);
        let mut pairs_left = effort.saturating_mul(PAIRS_PER_EFFORT);
        while !is_beaten(self.run) {
            let Some(pairs) = self.critical.widen_all(within, self.run) else { return Ok(false) };
            let Some(left) = pairs_left.checked_sub(pairs as u64) else { return Ok(false) };
            pairs_left = left;
            let resumed = self.suspended.take_if(|trial| trial.radius == radius);
            // A resumed trial knows nothing of the clients that have become critical since.
            let is_current = resumed.is_none();
            let is_large = pairs > LARGE_PAIRS && is_current;
            let guess = if is_large { self.guess(radius) } else { None };
            let cover = match guess {
                Some(cover) => cover,
                None => match self.decide(radius, resumed, effort)? {
                    Verdict::Covered(cover) => cover,
                    Verdict::Impossible => break,
                    Verdict::Open => return Ok(false),
                },
            };
            if !self.learn(cover, within) && !is_beaten(self.run) && is_current {
                return Err(Error::Internal(format!("a cover does not meet its radius, {radius}")));
            }
        }
        Ok(true)
    }

    /// Works on the trial of a radius, and raises the bound if that has no cover.
    fn decide(
        &mut self,
        radius: f64,
        resumed: Option<Trial>,
        effort: u64,
    ) -> Result<Verdict<Facility>> {
        let Some(mut trial) = resumed.or_else(|| self.pose(radius, None)) else {
            return Ok(Verdict::Open);
        };
        log::trace!(
            "radius {radius}: {} critical clients, effort {effort}",
            self.critical.balls.len()
        );
        Ok(match trial.decision.advance(effort, self.run)? {
            Verdict::Covered(columns) => Verdict::Covered(trial.facilities(&columns)),
            Verdict::Impossible => {
                let is_on_grid = self.step.is_some_and(|step| radius * TOLERANCE < step / 4.0);
                self.run.raise_bound(if is_on_grid { radius } else { radius * (1.0 - TOLERANCE) });
                Verdict::Impossible
            }
            Verdict::Open => {
                if radius == self.run.objective {
                    self.suspended = Some(trial);
                }
                Verdict::Open
            }
        })
    }

    /// Looks for a cover among some of the vertices only, which in a large network is far quicker
    /// to pose: those that the last trial had a use for, and a sample of the others.
    fn guess(&mut self, radius: f64) -> Option<Vec<Facility>> {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(self.seed);
        let mut is_tried: Vec<bool> =
            (0..self.instance.vertex_count()).map(|_| random.random_bool(GUESS_SHARE)).collect();
        for facility in self.useful.iter().chain(self.latest.placed()) {
            is_tried[facility.nearest_vertex()] = true;
        }
        let mut trial = self.pose(radius, Some(&is_tried))?;
        let columns = trial.decision.guess(self.run)?;
        Some(trial.facilities(&columns))
    }

    /// The trial with all sites, or with the vertices that are marked. None if the run is stopped.
    fn pose(&mut self, radius: f64, only: Option<&[bool]>) -> Option<Trial> {
        let (instance, latest, within) = (self.instance, &self.latest, radius * (1.0 - TOLERANCE));
        let balls = self.critical.rows(within);
        let sites = |run: &mut Run<'_>| Sites::new(instance, &balls, within, only, run);
        let Sites { facilities, columns } =
            self.run.measure((Role::Separator, "sites"), sites, |_| balls.len())?;
        let group = |client| Some(latest.server(client)?.0 as u32);
        let groups = balls.iter().map(|ball| group(ball.client)).collect();
        self.seed = self.seed.wrapping_add(1);
        let decision = Decision::new(columns, instance.budget, groups, self.seed, self.run);
        self.useful = decision.useful_columns().map(|column| facilities[column as usize]).collect();
        Some(Trial { radius, facilities, decision })
    }

    /// Takes a cover of the critical clients as a solution, and adds clients that it misses.
    /// Returns whether there were any.
    fn learn(&mut self, cover: Vec<Facility>, within: f64) -> bool {
        let mut service = self.critical.recentre(Service::new(self.instance, cover), within);
        service.fill_farthest(|| self.run.should_stop());
        let polished = slide::slid(service.clone());
        if self.run.improve(polished.radius(), "cover") {
            (self.best, self.suspended) = (polished, None);
        }
        let has_grown = self.critical.add_missed(&service, within, self.run);
        self.latest = service;
        has_grown
    }
}

/// With equal demands, an intersection point lies halfway along a route.
fn radius_step(instance: &Instance<'_>) -> Option<f64> {
    let demand = instance.demands[*instance.clients.first()?];
    let is_even = instance.clients.iter().all(|&client| instance.demands[client] == demand);
    match (instance.is_absolute, is_even) {
        (true, true) => Some(demand * instance.length_step()? / 2.0),
        (true, false) => None,
        (false, _) => Some(instance.demand_step()? * instance.length_step()?),
    }
}
