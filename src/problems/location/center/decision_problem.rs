//! The decision problem of one radius, which is a set cover, and its place in a checkpoint.
//!
//! The proof for the best radius is the run's stage. Its premise lists the candidates and the
//! clients that each covers, so a unit of work needs no shortest path, and no dominance rule is
//! applied anew under open nodes. The decision problems of other radii are not kept.

use super::super::instance::Instance;
use super::cover::{CoverSolver, Feasibility, Subproblem};
use super::incumbent::CenterRun;
use crate::solve::Decision::{Candidates, ObjectiveBelow};
use crate::solve::Facility;
use crate::solve::misfit;
use crate::{Error, Result, Start};

pub(super) struct DecisionProblem {
    /// It asks for a solution that is better than this.
    pub(super) radius: f64,
    /// For each column's name.
    pub(super) facilities: Vec<Facility>,
    pub(super) solver: CoverSolver,
}

impl DecisionProblem {
    /// The decision problem of a checkpoint, if it has one. Its open nodes wait in the run.
    pub(super) fn resumed(instance: &Instance<'_>, run: &CenterRun<'_>) -> Result<Option<Self>> {
        let Some(premise) = run.resumed_premise()? else { return Ok(None) };
        let [ObjectiveBelow(radius), Candidates(places), cover @ ..] = &premise.common[..] else {
            return Err(misfit());
        };
        let facilities = places.facilities_in(instance.network).map_err(Error::Checkpoint)?;
        let subproblem =
            Subproblem::read(cover, facilities.len(), instance.budget).ok_or_else(misfit)?;
        let solver = CoverSolver::resumed(subproblem, run.settings.seed.wrapping_add(run.unit()));
        Ok(Some(Self { radius: *radius, facilities, solver }))
    }

    pub(super) fn facilities(&self, columns: &[u32]) -> Vec<Facility> {
        columns.iter().map(|&column| self.facilities[column as usize]).collect()
    }

    /// Works on for `effort` nodes, as the run's stage.
    pub(super) fn advance_as_stage(
        &mut self,
        effort: u64,
        run: &mut CenterRun<'_>,
    ) -> Result<Feasibility> {
        let Self { radius, facilities, solver } = self;
        let places = || Start::facilities(facilities.iter().copied());
        solver.advance(effort, Some(&|| vec![ObjectiveBelow(*radius), Candidates(places())]), run)
    }
}

/// Searches a share's nodes. A cover that it finds goes back as the incumbent of that search.
pub(super) fn work_on_share(instance: &Instance<'_>, run: &mut CenterRun<'_>) -> Result<()> {
    match DecisionProblem::resumed(instance, run)? {
        Some(mut problem) => problem.advance_as_stage(u64::MAX, run).map(drop),
        None => run.abandon_stage(),
    }
}
