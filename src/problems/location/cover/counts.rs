//! The search over the number of facilities.
//!
//! Each number gives the decision problem of whether so many columns cover the rows. Bisection with
//! short local searches brings the incumbent down, while the dual bound of the cover's LP rises.
//! Then one facility fewer than the incumbent has is decided exactly, as the run's stage.
//!
//! In a small instance, or where each facility has few clients, all clients are rows. Otherwise the
//! rows are generated as for the center, so every bound holds for all clients, and a cover that
//! misses some is completed greedily.

use super::super::coverage::{DecisionProblem, Goal, RowGeneration, SiteColumns, recentred};
use super::super::instance::Instance;
use super::super::placement::LocationRun;
use super::super::radius::Radius;
use super::super::service::Service;
use super::super::set_cover::{Feasibility, Relaxation};
use super::check::CoverCandidate;
use super::greedy::Greedy;
use crate::engine::Role;
use crate::solve::Facility;
use crate::{Error, Result};

/// All clients are rows from the start if they are at most these many ...
const FEW_CLIENTS: usize = 4000;
/// ... and make about these many pairs with the vertices in their reach.
const FEW_PAIRS: usize = 1_000_000;
/// With at most these many clients for each facility of the greedy cover, so many would become rows
/// that the rounds cost more than they save. All are rows then too ...
const FEW_CLIENTS_EACH: usize = 60;
/// ... up to these many pairs.
const MANY_PAIRS: usize = 60_000_000;
/// A pair counts these many times if facilities may lie inside edges, which have many more columns.
const ABSOLUTE_PAIR_WEIGHT: usize = 20;

pub(super) struct CountSearch<'i, 's, 'h> {
    instance: &'i Instance<'i>,
    radius: Radius,
    greedy: &'s Greedy<'i>,
    run: &'s mut LocationRun<'h>,
    rows: RowGeneration<'i>,
    /// The last cover of the rows, from which the next local search starts.
    latest: Service<'i>,
    /// The reduced set cover of the present rows, once it is built.
    built: Option<DecisionProblem>,
    /// A short local search has failed with one facility fewer than this.
    least_worth_guessing: usize,
    seed: u64,
}

/// How many facilities a solution with fewer than `count` may have beside the fixed ones.
pub(super) fn budget_below(count: f64, instance: &Instance<'_>) -> usize {
    (count as usize).saturating_sub(instance.fixed.len() + 1)
}

impl<'i, 's, 'h> CountSearch<'i, 's, 'h> {
    /// Finds and improves a cover until it is proven or the run is stopped.
    pub(super) fn run(
        instance: &'i Instance<'i>,
        radius: Radius,
        greedy: &'s Greedy<'i>,
        run: &'s mut LocationRun<'h>,
    ) -> Result<()> {
        let mut latest = Service::new(instance, []);
        let Some(picked) = greedy.complete(&mut latest, || run.should_stop()) else {
            return Ok(());
        };
        run.raise_bound((instance.fixed.len() + picked.len().min(1)) as f64);
        match run.incumbent().filter(|_| run.objective() <= latest.facilities.len() as f64) {
            Some(known) => {
                latest = Service::new(instance, known.placed(instance));
                run.announce(run.objective(), "start");
            }
            None => _ = run.offer(CoverCandidate(latest.clone(), radius), "greedy")?,
        }
        let (rows, seed) = (first_rows(instance, picked, radius, run), run.settings.seed);
        let mut search = Self {
            instance,
            radius,
            greedy,
            run,
            rows,
            latest,
            built: None,
            least_worth_guessing: 0,
            seed,
        };
        search.resume()?;
        while !search.run.is_proven() && !search.run.should_stop() {
            search.step()?;
        }
        Ok(())
    }

    /// Goes on with a checkpoint's proof, unless a better solution has come with the caller.
    fn resume(&mut self) -> Result<()> {
        let (instance, count) = (self.instance, self.run.objective());
        let resumed =
            DecisionProblem::resumed(instance, |count| budget_below(count, instance), self.run)?;
        let Some(mut problem) = resumed.filter(|problem| problem.cutoff == count) else {
            return self.run.abandon_stage();
        };
        self.least_worth_guessing = budget_below(count, instance);
        self.decide(&mut problem)?.map_or(Ok(()), |cover| self.adopt_cover(cover).map(drop))
    }

    /// Works on the number that halves the range between the bound and the incumbent.
    fn step(&mut self) -> Result<()> {
        let (fixed, most) =
            (self.instance.fixed.len(), budget_below(self.run.objective(), self.instance));
        let least = self.least_worth_guessing.max(self.run.bound() as usize - fixed);
        let budget = least.min(most).midpoint(most);
        let Some(mut problem) = self.build(budget) else { return Ok(()) };
        let relaxation = problem.relax(self.run);
        self.run.raise_bound(fixed as f64 + problem.solver.least_size() as f64);
        let mut cover = None;
        match relaxation {
            None => {}
            Some(_) if budget < most => {
                cover = problem.solver.guess(self.run).map(|found| problem.facilities(&found));
                if cover.is_none() {
                    self.least_worth_guessing = budget + 1;
                }
            }
            Some(relaxation) if self.strengthen(&relaxation) => return Ok(()),
            Some(_) => cover = self.decide(&mut problem)?,
        }
        self.built = Some(problem);
        if cover.map(|cover| self.adopt_cover(cover)).transpose()? == Some(false) {
            return Err(Error::Internal(format!("a cover does not meet {}", self.radius)));
        }
        Ok(())
    }

    /// The decision problem of the present rows and this budget. None if the run is stopped.
    fn build(&mut self, budget: usize) -> Option<DecisionProblem> {
        let cutoff = (self.instance.fixed.len() + budget + 1) as f64;
        self.seed = self.seed.wrapping_add(1);
        let start = (&self.latest, self.seed);
        if let Some(problem) = self.built.take() {
            return Some(problem.restarted(cutoff, budget, start));
        }
        let goal = Goal { cutoff, radius: self.radius.searched_reach(), budget };
        self.rows.widen_all(goal.radius, self.run)?;
        DecisionProblem::new(goal, (&self.rows, None), start, self.run)
    }

    /// Adds the clients that the LP neglects as rows. Returns whether there were any.
    fn strengthen(&mut self, relaxation: &Relaxation<Facility>) -> bool {
        if self.rows.balls.len() == self.instance.clients.len() {
            return false;
        }
        let add = |run: &mut LocationRun<'_>| {
            self.rows.add_underserved(&relaxation.values, self.radius.reach(), run)
        };
        let added = self.run.measure((Role::Separator, "clients"), add, |&added| added);
        self.rows.remember(self.run);
        added > 0
    }

    /// Looks for a cover of the rows that beats the incumbent, which is optimal if there is none.
    fn decide(&mut self, problem: &mut DecisionProblem) -> Result<Option<Vec<Facility>>> {
        match problem.advance_as_stage(u64::MAX, self.run)? {
            Feasibility::Covered(columns) => {
                self.run.abandon_stage()?;
                return Ok(Some(problem.facilities(&columns)));
            }
            Feasibility::Infeasible => self.run.raise_bound(problem.cutoff),
            Feasibility::Open => {}
        }
        Ok(None)
    }

    /// Makes a solution of a cover of the rows, and adds clients that it misses as rows. Returns
    /// whether the incumbent or the rows have changed.
    fn adopt_cover(&mut self, cover: Vec<Facility>) -> Result<bool> {
        let (mut service, reach) =
            (Service::new(self.instance, cover), self.radius.checked_reach());
        if service.radius() > reach {
            service = recentred(service, &self.rows.balls, self.radius.reach(), &self.run.pool);
        }
        let has_grown = self.rows.add_missed(&service, reach, self.run);
        if has_grown {
            self.rows.remember(self.run);
            self.built = None;
        }
        self.latest = service.clone();
        let is_better = self.greedy.complete(&mut service, || self.run.should_stop()).is_some()
            && (service.facilities.len() as f64) < self.run.objective();
        if is_better {
            self.run.offer(CoverCandidate(service, self.radius), "cover")?;
        }
        Ok(has_grown || is_better)
    }
}

/// The clients that the greedy cover has `picked`, or all if their balls suggest that it is
/// affordable.
fn first_rows<'i>(
    instance: &'i Instance<'i>,
    picked: Vec<usize>,
    radius: Radius,
    run: &mut LocationRun<'_>,
) -> RowGeneration<'i> {
    let clients = &instance.clients;
    let most_pairs = match clients.len() {
        ..=FEW_CLIENTS => Some(FEW_PAIRS),
        count if count <= FEW_CLIENTS_EACH * picked.len() => Some(MANY_PAIRS),
        _ => None,
    };
    let mut rows = RowGeneration::new(instance, picked, run);
    if let Some(most_pairs) = most_pairs
        && let Some(pairs) = rows.widen_all(radius.searched_reach(), run)
    {
        let weight = if instance.is_absolute { ABSOLUTE_PAIR_WEIGHT } else { 1 };
        let all_pairs = (weight * pairs).saturating_mul(clients.len()) / rows.balls.len().max(1);
        if all_pairs <= most_pairs
            && run.limits.has_room_for((SiteColumns::BYTES_PER_PAIR * all_pairs) as u64)
        {
            rows.extend(clients.iter().copied());
        }
    }
    rows
}
