//! The end of a run: the one place that says what is proven.

use super::super::Interrupt;
use super::{Run, Solution, finite};
use crate::engine::Event;
use crate::{Error, Report, Result, Status, Stop};

impl<S: Solution> Run<'_, S> {
    /// Sums up after the method has ended in this way, and makes the last checkpoint. The status
    /// is optimal exactly if the bound has reached the value of the checked incumbent.
    pub(crate) fn finish(mut self, end: Result<(), Interrupt>) -> Result<Report<S>> {
        let mut infeasibility = None;
        match end {
            Ok(()) => {}
            Err(Interrupt::Stopped(reason)) => self.stop(reason),
            // A share has only some of the nodes, and the others may hold a solution.
            Err(Interrupt::Infeasible(_)) if self.is_share() => self.stop(Stop::Nodes),
            Err(Interrupt::Infeasible(cause)) => infeasibility = Some(cause),
            Err(Interrupt::Failed(error)) => return Err(self.failure.unwrap_or(error)),
        }
        self.check_cuts()?;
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
            alternatives: Vec::new(),
            infeasibility,
            method: self.method,
            notes: self.notes,
            statistics: self.statistics,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::super::Candidate;
    use super::*;
    use crate::{Hooks, Settings, Start};

    #[derive(Debug)]
    struct Worth(f64);

    impl Solution for Worth {
        fn to_start(&self) -> Start {
            Start::tree([])
        }
    }

    impl Candidate for Worth {
        type Solution = Self;

        fn check(self) -> Result<(Self, f64), String> {
            if self.0 < 0.0 { Err("it is negative".into()) } else { Ok((Self(self.0), self.0)) }
        }
    }

    fn started() -> Run<'static, Worth> {
        Run::start(&Settings::default(), "test", Hooks::new())
    }

    #[test]
    fn a_solution_that_fails_the_check_is_an_error_and_no_incumbent() {
        let mut run = started();
        assert!(matches!(run.offer(Worth(-1.0), "test"), Err(Error::Internal(_))));
        assert_eq!(run.finish(Ok(())).unwrap().status, Status::Unknown);
    }

    #[test]
    fn a_run_is_optimal_exactly_if_its_bound_reaches_its_best_solution() {
        for (bound, status, reason) in [
            (3.0_f64.next_down(), Status::Feasible, Some(Stop::Time)),
            (3.0, Status::Optimal, None),
            (3.0_f64.next_up(), Status::Optimal, None),
        ] {
            let mut run = started();
            for value in [5.0, 3.0, 4.0] {
                run.offer(Worth(value), "test").unwrap();
            }
            run.raise_bound(bound);
            run.raise_bound(1.0);
            let report = run.finish(Err(Stop::Time.into())).unwrap();
            assert_eq!((report.status, report.stopped_by), (status, reason));
            assert_eq!((report.objective, report.bound), (Some(3.0), Some(bound.min(3.0))));
        }
    }
}
