//! The decision problem of one radius and one budget, which is a set cover, and its place in a
//! checkpoint.
//!
//! The proof that nothing beats the incumbent is the run's stage. Its premise lists the candidates
//! and the clients that each covers, so a unit of work needs no shortest path, and no dominance
//! rule is applied anew under open nodes. Other decision problems are not kept.

use super::super::instance::Instance;
use super::super::placement::LocationRun;
use super::super::service::Service;
use super::super::set_cover::{CoverSolver, Feasibility, Relaxation, Subproblem};
use super::row_generation::RowGeneration;
use super::sites::Sites;
use crate::engine::Role;
use crate::solve::Decision::{Candidates, ObjectiveBelow};
use crate::solve::{Facility, misfit};
use crate::{Error, Result, Start};

/// What a decision problem asks for.
#[derive(Clone, Copy)]
pub(in super::super) struct Goal {
    /// A solution that is worth less than this ...
    pub(in super::super) cutoff: f64,
    /// ... which is one with no client's cost above this ...
    pub(in super::super) radius: f64,
    /// ... and at most these many facilities beside the fixed ones.
    pub(in super::super) budget: usize,
}

pub(in super::super) struct DecisionProblem {
    /// It asks for a solution that is worth less than this.
    pub(in super::super) cutoff: f64,
    /// For each column's name.
    pub(in super::super) facilities: Vec<Facility>,
    pub(in super::super) solver: CoverSolver,
    /// Whether each facility of the LP takes a search, so that fewer should stand for them.
    has_lists: bool,
}

impl DecisionProblem {
    /// For the critical clients, whose balls must be ready, and for all sites or `only` the
    /// vertices that are marked. Local search starts near `latest`. None if the run is stopped.
    pub(in super::super) fn new(
        Goal { cutoff, radius, budget }: Goal,
        (critical, only): (&RowGeneration<'_>, Option<&[bool]>),
        (latest, seed): (&Service<'_>, u64),
        run: &mut LocationRun<'_>,
    ) -> Option<Self> {
        let balls = critical.rows(radius);
        let sites =
            |run: &mut LocationRun<'_>| Sites::new(critical.instance, &balls, radius, only, run);
        let Sites { facilities, columns } =
            run.measure((Role::Separator, "sites"), sites, |_| balls.len())?;
        let clients: Vec<u32> = balls.iter().map(|ball| ball.client as u32).collect();
        let (solver, kept) = CoverSolver::new(columns, &clients, run);
        let facilities = kept.into_iter().map(|column| facilities[column as usize]).collect();
        let has_lists = critical.has_lists();
        Some(Self { cutoff, facilities, solver, has_lists }.restarted(
            cutoff,
            budget,
            (latest, seed),
        ))
    }

    /// The same rows and columns with another budget.
    pub(in super::super) fn restarted(
        mut self,
        cutoff: f64,
        budget: usize,
        (latest, seed): (&Service<'_>, u64),
    ) -> Self {
        let group = |client: u32| Some(latest.server(client as usize)?.0 as u32);
        self.solver.restart(budget, group, seed);
        Self { cutoff, ..self }
    }

    /// The decision problem of a checkpoint, if it has one. Its open nodes wait in the run.
    /// `budget` gives the budget from the cutoff.
    pub(in super::super) fn resumed(
        instance: &Instance<'_>,
        budget: impl Fn(f64) -> usize,
        run: &LocationRun<'_>,
    ) -> Result<Option<Self>> {
        let Some(premise) = run.resumed_premise()? else { return Ok(None) };
        let [ObjectiveBelow(cutoff), Candidates(places), cover @ ..] = &premise.common[..] else {
            return Err(misfit());
        };
        let facilities = places.facilities_in(instance.network).map_err(Error::Checkpoint)?;
        let subproblem =
            Subproblem::read(cover, facilities.len(), budget(*cutoff)).ok_or_else(misfit)?;
        let solver = CoverSolver::resumed(subproblem, run.settings.seed.wrapping_add(run.unit()));
        Ok(Some(Self { cutoff: *cutoff, facilities, solver, has_lists: true }))
    }

    pub(in super::super) fn facilities(&self, columns: &[u32]) -> Vec<Facility> {
        columns.iter().map(|&column| self.facilities[column as usize]).collect()
    }

    /// Solves the cover's LP roughly. None if that rules out a cover.
    pub(in super::super) fn relax(
        &mut self,
        run: &mut LocationRun<'_>,
    ) -> Option<Relaxation<Facility>> {
        let slack = self.solver.relax(run)?;
        Some(Relaxation { values: self.parts(run), slack })
    }

    /// Solves the cover's LP to within a percent, whatever the budget. Returns its bound, and the
    /// facilities that it uses with their values.
    pub(in super::super) fn fractional(
        &mut self,
        run: &mut LocationRun<'_>,
    ) -> (f64, Vec<(Facility, f64)>) {
        (self.solver.lp_bound(run), self.parts(run))
    }

    /// The facilities that the latest LP uses, with their values. None are given to a stopped run.
    fn parts(&self, run: &mut LocationRun<'_>) -> Vec<(Facility, f64)> {
        let values =
            if run.should_stop() { Vec::new() } else { self.solver.values(self.has_lists) };
        values
            .into_iter()
            .map(|(column, value)| (self.facilities[column as usize], value))
            .collect()
    }

    /// Works on for `effort` nodes, as the run's stage.
    pub(in super::super) fn advance_as_stage(
        &mut self,
        effort: u64,
        run: &mut LocationRun<'_>,
    ) -> Result<Feasibility> {
        let Self { cutoff, facilities, solver, .. } = self;
        let places = || Start::facilities(facilities.iter().copied());
        solver.advance(effort, Some(&|| vec![ObjectiveBelow(*cutoff), Candidates(places())]), run)
    }
}

/// Searches a share's nodes. A cover that it finds goes back as the incumbent of that search.
pub(in super::super) fn work_on_share(
    instance: &Instance<'_>,
    budget: impl Fn(f64) -> usize,
    run: &mut LocationRun<'_>,
) -> Result<()> {
    match DecisionProblem::resumed(instance, budget, run)? {
        Some(mut problem) => problem.advance_as_stage(u64::MAX, run).map(drop),
        None => run.abandon_stage(),
    }
}
