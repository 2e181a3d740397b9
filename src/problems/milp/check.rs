//! A solution of a program, and its check from the program as its user has stated it.

use super::model::Milp;
use crate::Start;
use crate::graph::exact_dot;
use crate::lp::Row;
use crate::solve::{self, Candidate};
use crate::tolerance::{CONTINUOUS_FEASIBILITY, MAX_EXACT_SUM, SAFETY_MARGIN};

/// A point that meets a program's bounds and rows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The value of each column. That of an integer column is exactly whole.
    pub values: Vec<f64>,
}

impl solve::Solution for Solution {
    fn to_start(&self) -> Start {
        Start::values(self.values.clone())
    }
}

/// Values that are yet to be checked.
pub(super) struct Unchecked<'m>(pub(super) &'m Milp, pub(super) Vec<f64>);

impl Candidate for Unchecked<'_> {
    type Solution = Solution;

    fn check(self) -> Result<(Solution, f64), String> {
        let Self(milp, values) = self;
        milp.check(&values)?;
        let value = milp.cost_of(&values) + milp.offset();
        Ok((Solution { values }, value))
    }
}

impl Milp {
    /// The constant of the objective that is minimised.
    pub(super) fn offset(&self) -> f64 {
        self.sense.sign() * self.constant + 0.0
    }

    /// The objective that is minimised, without its constant.
    pub(super) fn cost_of(&self, values: &[f64]) -> f64 {
        let terms = self.columns.iter().zip(values).filter(|(_, value)| **value != 0.0);
        self.sense.sign() * exact_dot(terms.map(|(column, &value)| (column.cost, value))) + 0.0
    }

    /// Rounds what another solver has left nearly whole, for a solution that comes from outside.
    pub(super) fn snapped(&self, values: &[f64]) -> Vec<f64> {
        let mut values = values.to_vec();
        for (column, value) in self.columns.iter().zip(&mut values) {
            if column.is_integer && (*value - value.round()).abs() <= CONTINUOUS_FEASIBILITY {
                *value = value.round() + 0.0;
            }
        }
        values
    }

    /// Says why these values are no solution.
    pub(super) fn check(&self, values: &[f64]) -> Result<(), String> {
        let (given, wanted) = (values.len(), self.columns.len());
        if given != wanted {
            return Err(format!("it has {given} values, and the program has {wanted} columns"));
        }
        for (index, (column, &value)) in self.columns.iter().zip(values).enumerate() {
            let ((lower, upper), is_integer) = (column.range(), column.is_integer);
            let slack = if is_integer { 0.0 } else { CONTINUOUS_FEASIBILITY };
            if !(value.is_finite() && (lower - slack..=upper + slack).contains(&value)) {
                let name = self.label(index);
                return Err(format!("{name} is {value}, outside its bounds {lower} and {upper}"));
            }
            if is_integer && value != value.trunc() {
                return Err(format!("{} is {value}, and must be whole", self.label(index)));
            }
        }
        match self.rows.iter().position(|row| !self.holds(row, values)) {
            Some(row) => {
                Err(format!("it violates row {row} by {}", self.rows[row].violation(values)))
            }
            None => Ok(()),
        }
    }

    /// A row of whole numbers must hold exactly, and any other up to rounding. One with a
    /// continuous column also gets the LP's tolerance, which shrinks with its coefficients.
    fn holds(&self, row: &Row, values: &[f64]) -> bool {
        let terms = row.terms().iter().map(|&(column, factor)| (factor, values[column]));
        let terms = terms.filter(|&(_, value)| value != 0.0);
        let sum = exact_dot(terms.clone());
        let violation = (row.lower() - sum).max(sum - row.upper());
        if violation <= 0.0 {
            return true;
        }
        let size: f64 = terms.clone().map(|(factor, value)| (factor * value).abs()).sum();
        let rounding = SAFETY_MARGIN * size;
        if row.terms().iter().any(|term| self.is_continuous(term.0)) {
            let largest = row.terms().iter().fold(0.0, |most, term| term.1.abs().max(most));
            return violation <= CONTINUOUS_FEASIBILITY * largest.min(1.0) + rounding;
        }
        let is_whole = violation.fract() == 0.0 && terms.clone().all(|term| term.0.fract() == 0.0);
        !(is_whole && size < MAX_EXACT_SUM) && violation <= rounding
    }
}
