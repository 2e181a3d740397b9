//! The caller's plug-ins in a run: the check of its solutions, and the node order.

use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use super::super::Interrupt;
use super::{Run, Solution};
use crate::engine::{NodeOrder, Role, Standing, Statistics, guarded};
use crate::lp::plugins::Plugins;
use crate::tolerance::DISPROOF;
use crate::{Error, Result};

impl<S: Solution> Run<'_, S> {
    /// The caller's plug-ins.
    pub(crate) fn plugins(&self) -> &Plugins {
        &self.plugins
    }

    /// Why a solution is none, if it violates one of the caller's lazy rows.
    pub(crate) fn objection(&mut self, solution: &S) -> Result<Option<String>> {
        let Some(variables) = self.variables.filter(|_| self.plugins.has_lazy()) else {
            return Ok(None);
        };
        let is_continuous = |variable| variables.is_continuous(variable);
        let values = variables.of(solution)?;
        guarded(|| self.plugins.objection(values, &is_continuous, &mut self.statistics))
    }

    /// Holds the checkpoint's solution, the start and the known optimum against the lazy rows.
    pub(in super::super) fn check_given(&mut self, given: [Option<&S>; 3]) -> Result<()> {
        let errors: [fn(String) -> Error; 3] = [
            |row| Error::Checkpoint(format!("its solution violates {row}")),
            |row| Error::Invalid(format!("the starting solution is not valid: it violates {row}")),
            Error::OptimumRemoved,
        ];
        for (solution, error) in given.into_iter().zip(errors) {
            if let Some(row) = solution.map(|own| self.objection(own)).transpose()?.flatten() {
                return Err(error(row));
            }
        }
        Ok(())
    }

    /// Fails if the method, which has come to this end, has overlooked the known optimum.
    /// `magnitude` is the size of the terms of its `value`.
    pub(in super::super) fn check_known(
        &self,
        value: f64,
        magnitude: f64,
        end: &Result<(), Interrupt>,
    ) -> Result<()> {
        let (bound, method) = (self.claimed_bound(), self.method);
        let claim = match end {
            Err(Interrupt::Failed(_)) => return Ok(()),
            Err(Interrupt::Infeasible(_)) if !self.is_share() => "that there is no solution".into(),
            _ if value < bound - DISPROOF * magnitude.max(bound.abs()) => {
                format!("a bound of {bound}, above its value {value}")
            }
            _ => return Ok(()),
        };
        Err(Error::OptimumRemoved(format!("the method {method}, which proved {claim}")))
    }

    /// Fails if the incumbent violates one of the caller's global cuts.
    pub(super) fn check_cuts(&self) -> Result<()> {
        let (Some(variables), Some(best)) = (self.variables, self.incumbent()) else {
            return Ok(());
        };
        if !self.plugins.has_rows() {
            return Ok(());
        }
        self.plugins.check_cuts(variables.of(best)?, &|variable| variables.is_continuous(variable))
    }

    /// Takes a search's solution, unless it violates a lazy row. If the search has held it against
    /// those already, that is an error.
    pub(super) fn accept_from_search(
        &mut self,
        (solution, value): (S, f64),
        is_screened: bool,
    ) -> Result<()> {
        match self.objection(&solution)? {
            None => self.accept(solution, value),
            Some(objection) if is_screened => {
                return Err(Error::Plugin(format!(
                    "a solution that had passed the lazy rows was then rejected by {objection}"
                )));
            }
            Some(_) => {}
        }
        Ok(())
    }
}

/// The caller's node order, which sees the values of the whole problem and never plunges.
pub(super) struct PluginOrder {
    plugins: Plugins,
    name: &'static str,
    offset: f64,
    statistics: Mutex<Statistics>,
}

impl PluginOrder {
    pub(super) fn new(plugins: &Plugins, offset: f64) -> Option<Self> {
        let name = plugins.order_name()?;
        Some(Self { plugins: plugins.clone(), name, offset, statistics: Mutex::default() })
    }

    pub(super) fn into_statistics(self) -> Statistics {
        self.statistics.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

impl NodeOrder for PluginOrder {
    fn priority(&self, node: Standing) -> f64 {
        self.try_priority(node).unwrap_or(node.bound)
    }

    fn try_priority(&self, node: Standing) -> Result<f64> {
        let (bound, estimate) = (node.bound + self.offset, node.estimate + self.offset);
        let start = Instant::now();
        let priority = guarded(|| self.plugins.priority(Standing { bound, estimate, ..node }))?;
        let mut statistics = self.statistics.lock().unwrap_or_else(PoisonError::into_inner);
        statistics.record(Role::NodeOrder, self.name, start.elapsed().as_secs_f64(), 1);
        if priority.is_nan() {
            return Err(Error::Plugin(format!("{} gave NaN as a priority", self.name)));
        }
        Ok(priority)
    }

    fn plunges(&self, _: Standing, _: f64, _: f64) -> bool {
        false
    }
}
