//! A program's run. Inside it the objective is minimised, and the caller sees its own sense.

use std::ops::ControlFlow;

use super::check::{Solution, Unchecked};
use super::model::{Milp, Sense};
use super::restarts::{exhausted, search};
use super::subproblem::{Outline, stated_bounds};
use super::unbounded;
use crate::engine::{Event, Observer};
use crate::lp::Domain;
use crate::solve::{Candidate, Interrupt, Judge, Opening, Run, Variables};
use crate::solve::{conduct, digest, misfit};
use crate::{Error, Hooks, Report, Result, Settings, Start, Status};

const METHOD: &str = "branch-and-cut";

/// What "unbounded" means where only a function knows the rows.
const LAZY_AND_UNBOUNDED: &str = "the lazy rows were asked at up to 2^40 steps along a direction \
    in which the objective improves, and none stopped it";

impl Milp {
    /// Searches for an optimum, until it is proven or a limit is reached.
    pub fn solve(&self, settings: &Settings) -> Result<Report<Solution>> {
        self.solve_with(settings, Hooks::new())
    }

    /// Like [`solve`](Self::solve), with [plug-ins](Hooks::plugins), callbacks, a
    /// [starting solution](Start::values) or checkpoints. A plug-in's variables are the columns.
    ///
    /// When maximising, the report, the observer and the callback for incumbents get the
    /// program's own values. Plug-ins and checkpoints have those of the negated objective.
    pub fn solve_with(
        &self,
        settings: &Settings,
        mut hooks: Hooks<'_, Solution>,
    ) -> Result<Report<Solution>> {
        self.validate().map_err(Error::Invalid)?;
        let has_checkpoints = hooks.resume.is_some() || hooks.on_checkpoint.is_some();
        let data = if has_checkpoints { self.digest() } else { 0 };
        let opening = Opening::without_network("milp", data, METHOD, settings, &mut hooks)?;
        let (sense, has_lazy) = (self.sense, hooks.plugins.has_lazy());
        let mut observer = InSense(sense, hooks.take_observer());
        let show = hooks.on_incumbent.take();
        let mut hooks = hooks.without_incumbents().observer(&mut observer);
        if let Some(mut show) = show {
            hooks = hooks.on_incumbent_of_method(move |solution, value, method| {
                show(solution, in_sense(sense, value), method);
            });
        }
        let mut is_unbounded = false;
        let mut report =
            conduct(self, opening, settings, hooks, |run| self.execute(run, &mut is_unbounded))?;
        report.objective = report.objective.map(|value| in_sense(sense, value));
        report.bound = report.bound.map(|value| in_sense(sense, value));
        report.notes.splice(0..0, self.notes.iter().cloned());
        if is_unbounded {
            (report.status, report.stopped_by) = (Status::Unbounded, None);
            report.notes.extend(has_lazy.then(|| LAZY_AND_UNBOUNDED.into()));
        }
        Ok(report)
    }

    fn execute(
        &self,
        run: &mut Run<'_, Solution>,
        is_unbounded: &mut bool,
    ) -> Result<(), Interrupt> {
        let is_empty = self.columns.iter().any(|column| column.lower > column.upper)
            || self.rows.iter().any(|row| row.lower() > row.upper());
        if is_empty {
            return exhausted(run);
        }
        let (domain, rows) = (Domain::of(&self.columns), self.rows.clone());
        let mut outline = Outline { domain, rows, cuts: Vec::new() };
        *is_unbounded = unbounded::is_unbounded(self, &mut outline, run)?;
        if *is_unbounded || run.should_stop() {
            return Ok(());
        }
        for decisions in run.resumed_premise()?.iter().flat_map(|premise| &premise.parts) {
            for (column, lower, upper) in stated_bounds(decisions) {
                let Domain { lower: least, upper: most } = &mut outline.domain;
                self.columns.get(column).ok_or_else(misfit)?;
                (least[column], most[column]) = (least[column].max(lower), most[column].min(upper));
            }
        }
        search(self, outline, run)
    }

    fn digest(&self) -> u64 {
        let columns = self.columns.iter().map(|own| (own.cost, own.range(), own.is_integer));
        let rows = self.rows.iter().map(|row| (row.terms(), row.lower(), row.upper()));
        digest([digest([self.sense.sign(), self.constant]), digest(columns), digest(rows)])
    }
}

fn in_sense(sense: Sense, value: f64) -> f64 {
    sense.sign() * value + 0.0
}

/// Passes events on with the values of the caller's objective.
struct InSense<O>(Sense, O);

impl<O: Observer> Observer for InSense<O> {
    fn observe(&mut self, event: &Event) -> ControlFlow<()> {
        let mut event = event.clone();
        let values = match &mut event {
            Event::Progress(own) => [own.objective.as_mut(), own.bound.as_mut()],
            Event::Incumbent { objective: value, .. } | Event::Node { bound: value, .. } => {
                [Some(value), None]
            }
        };
        values.into_iter().flatten().for_each(|value| *value = in_sense(self.0, *value));
        self.1.observe(&event)
    }

    fn wants_nodes(&self) -> bool {
        self.1.wants_nodes()
    }
}

impl Variables<Solution> for Milp {
    fn of(&self, solution: &Solution) -> Result<Vec<f64>> {
        Ok(solution.values.clone())
    }

    fn is_continuous(&self, variable: usize) -> bool {
        Milp::is_continuous(self, variable)
    }
}

impl Judge<Solution> for Milp {
    fn check_variables(&self, values: &[f64]) -> Result<(Solution, f64), String> {
        Unchecked(self, self.snapped(values)).check()
    }

    fn check_start(&self, start: &Start) -> Result<(Solution, f64), String> {
        self.check_variables(start.column_values()?)
    }

    /// A continuous column may be off by its tolerance, whatever its value.
    fn magnitude(&self, solution: &Solution, _: f64) -> f64 {
        let terms = self.columns.iter().zip(&solution.values).map(|(column, value)| {
            column.cost.abs()
                * if column.is_integer { value.abs() } else { 10.0 * (value.abs() + 1.0) }
        });
        terms.sum::<f64>() + self.constant.abs()
    }
}
