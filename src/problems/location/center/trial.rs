//! The cover problem of one radius, and its place in a checkpoint.
//!
//! The proof for the best radius is the run's stage. Its context holds the cover itself, so a unit
//! of work needs no shortest path. Trials of other radii are not kept.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::super::instance::Instance;
use super::super::service::Service;
use super::super::{Facility, Placement};
use super::cover::{Decision, Posed, Verdict};
use super::run::Run;
use crate::solve::Session;
use crate::{Error, Result, Start};

const STAGE: &str = "cover";

pub(super) struct Trial {
    /// It asks for a solution that is better than this.
    pub(super) radius: f64,
    /// For each column's name.
    pub(super) facilities: Vec<Facility>,
    pub(super) decision: Decision,
}

#[derive(Serialize, Deserialize)]
struct Context<'c> {
    radius: f64,
    facilities: Start,
    posed: Cow<'c, Posed>,
}

impl Trial {
    /// The trial of a checkpoint, if it has one. Its open nodes wait in the session.
    pub(super) fn resumed(instance: &Instance<'_>, run: &mut Run<'_, '_>) -> Result<Option<Self>> {
        let Some(session) = &mut run.session else { return Ok(None) };
        let Some(context) = session.context::<Context<'_>>(STAGE)? else { return Ok(None) };
        session.enter(STAGE, || &context)?;
        let facilities =
            context.facilities.facilities_in(instance.network).map_err(Error::Checkpoint)?;
        let seed = run.settings.seed.wrapping_add(session.unit());
        let decision = Decision::resumed(context.posed.into_owned(), seed);
        Ok(Some(Self { radius: context.radius, facilities, decision }))
    }

    pub(super) fn facilities(&self, columns: &[u32]) -> Vec<Facility> {
        columns.iter().map(|&column| self.facilities[column as usize]).collect()
    }

    /// Works on for `effort` nodes, as the run's stage.
    pub(super) fn advance_as_stage(
        &mut self,
        effort: u64,
        run: &mut Run<'_, '_>,
    ) -> Result<Verdict> {
        let Self { radius, facilities, decision } = self;
        let enter = |posed: &Posed, session: &mut Session<'_, Placement>| {
            session.enter(STAGE, || Context {
                radius: *radius,
                facilities: Start::facilities(facilities.iter().copied()),
                posed: Cow::Borrowed(posed),
            })
        };
        decision.advance(effort, Some(&enter), run)
    }
}

/// Searches a share's nodes, and returns the solution that came with it.
pub(super) fn work_on_share<'i>(first: Service<'i>, run: &mut Run<'_, '_>) -> Result<Service<'i>> {
    let best = run.take_up(first, "start");
    match Trial::resumed(best.instance, run)? {
        Some(mut trial) => trial.advance_as_stage(u64::MAX, run).map(|_| best),
        None => run.leave_stage().map(|()| best),
    }
}
