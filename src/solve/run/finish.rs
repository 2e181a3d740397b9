//! The end of a run: the one place that says what is proven.

use super::super::Interrupt;
use super::{Run, Solution, finite};
use crate::engine::Event;
use crate::{Error, Report, Result, Status};

impl<S: Solution> Run<'_, S> {
    /// Sums up after the method has ended in this way, and makes the last checkpoint. The status
    /// is optimal exactly if the bound has reached the value of the checked incumbent.
    pub(crate) fn finish(mut self, end: Result<(), Interrupt>) -> Result<Report<S>> {
        let mut infeasibility = None;
        match end {
            Ok(()) => {}
            Err(Interrupt::Stopped(reason)) => self.stop(reason),
            Err(Interrupt::Infeasible(cause)) => infeasibility = Some(cause),
            Err(Interrupt::Failed(error)) => return Err(self.failure.unwrap_or(error)),
        }
        let status = match (&self.incumbent, &infeasibility) {
            (Some(_), Some(cause)) => {
                return Err(Error::Internal(format!("a solution is known in spite of {cause:?}")));
            }
            (Some(_), None) if self.is_proven() => Status::Optimal,
            (Some(_), None) => Status::Feasible,
            (None, Some(_)) => Status::Infeasible,
            (None, None) => Status::Unknown,
        };
        let is_finished = matches!(status, Status::Optimal | Status::Infeasible);
        let stopped_by = self.stopped_by.filter(|_| !is_finished);
        if status == Status::Infeasible {
            self.claimed_bound = f64::NEG_INFINITY;
        }
        if is_finished {
            let content = &mut self.checkpoint.0;
            content.is_finished = true;
            content.stage = None;
            content.critical_clients.clear();
        }
        self.announced = self.objective();
        self.tell(&Event::Progress(self.progress()));
        self.statistics.seconds = self.seconds();
        self.save(0);
        let bound = finite(self.bound());
        let (solution, objective) = self.incumbent.unzip();
        self.failure.map_or(Ok(()), Err)?;
        Ok(Report {
            status,
            stopped_by,
            objective,
            bound,
            solution,
            infeasibility,
            method: self.method,
            notes: self.notes,
            statistics: self.statistics,
        })
    }
}
