//! What a branching rule or a bound sees of a node.

use std::ops::Deref;

use spanwright_cuts::Row;

use super::super::integrality::INTEGRALITY_TOLERANCE;
use super::super::pseudo_costs::PseudoCosts;
use super::point::Point;
use super::proposal::check_row;
use super::session::pseudo_cost_index;
use crate::{Error, Result};

/// A node whose LP has been solved and has left it open. It shows all that its [`Point`] does.
pub struct Node<'a> {
    pub(super) point: Point<'a>,
    pub(super) pseudo_costs: &'a mut PseudoCosts,
    /// The plug-in that is looking.
    pub(super) plugin: &'static str,
    pub(super) name_of: &'a dyn Fn(usize) -> String,
}

impl<'a> Deref for Node<'a> {
    type Target = Point<'a>;

    fn deref(&self) -> &Point<'a> {
        &self.point
    }
}

impl Node<'_> {
    /// The mean rise of the bound for each unit by which this worker's branchings have moved a
    /// variable down, and up. One that has not been moved has the mean of the others, or 1.
    pub fn pseudo_costs(&self, variable: usize) -> Option<[f64; 2]> {
        let index = self.index_of(variable)?;
        Some([-1.0, 1.0].map(|shift| self.pseudo_costs.gain(index, shift)))
    }

    /// Strong branching: proven bounds on the children below and above a variable's value, each
    /// by at most `iterations` of the simplex method. The pseudo-costs learn from them.
    pub fn strong_branch(&mut self, variable: usize, iterations: u32) -> Result<[f64; 2]> {
        let [down, up] = self.split(variable)?;
        let value = self.values()[variable];
        let shifts = [down.upper() - value, up.lower() - value];
        let (own, ceiling) = (self.bound(), self.incumbent_value().unwrap_or(f64::INFINITY));
        let bounds = [self.probe(&[down], iterations)?, self.probe(&[up], iterations)?];
        if let Some(index) = self.index_of(variable).filter(|_| shifts[0] * shifts[1] < 0.0) {
            for (shift, bound) in shifts.into_iter().zip(bounds) {
                self.pseudo_costs.update(index, shift, bound.min(ceiling) - own);
            }
        }
        Ok(bounds)
    }

    /// A proven bound on the child with these rows, by at most `iterations` of the simplex method
    /// and no cut. It is infinite if the child has no point. The node's LP is then as it was.
    pub fn probe(&mut self, rows: &[Row], iterations: u32) -> Result<f64> {
        rows.iter().try_for_each(|row| check_row(row, self.values().len(), self.plugin))?;
        let own = self.bound();
        let Some(source) = &mut self.point.source else { return Ok(own) };
        Ok((source.probe(rows, iterations)? + source.offset()).max(own))
    }

    /// The rows of the children below and above an integer variable's value.
    pub(super) fn split(&self, variable: usize) -> Result<[Row; 2]> {
        let refuse = |name: String, fault: &str| {
            Err(Error::Plugin(format!("{} branched on {name}, {fault}", self.plugin)))
        };
        let Some(&(lower, upper)) = self.ranges().get(variable) else {
            return refuse(format!("the variable {variable}"), "which the problem lacks");
        };
        if self.is_continuous(variable) {
            return refuse((self.name_of)(variable), "which is continuous");
        } else if lower >= upper {
            return refuse((self.name_of)(variable), "which is fixed at this node");
        }
        let value = self.values()[variable];
        let below = (value + INTEGRALITY_TOLERANCE).floor().max(lower).min(upper - 1.0);
        Ok([Row::at_most([(variable, 1.0)], below), Row::at_least([(variable, 1.0)], below + 1.0)])
    }

    fn index_of(&self, variable: usize) -> Option<usize> {
        let source = self.point.source.as_deref().filter(|_| variable < self.values().len())?;
        Some(pseudo_cost_index(source.projection(), source.lp().values().len(), variable))
    }
}
