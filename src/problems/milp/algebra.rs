//! A program in the algebra of `good_lp`.

use std::collections::HashMap;

use good_lp::{Constraint, IntoAffineExpression, ProblemVariables, Variable};

use super::model::{Milp, Sense};
use crate::lp::{Column, Row};
use crate::{Error, Result};

/// The columns that stand for the variables of `good_lp`, in the order in which those were added.
/// It turns expressions into a program, and constraints into rows, for a lazy function too.
#[derive(Clone, Debug)]
pub struct Algebra {
    /// `good_lp` keeps a variable's index to itself.
    numbers: HashMap<Variable, usize>,
    columns: Vec<(String, Column)>,
}

impl Algebra {
    /// Takes the variables that have been added so far.
    pub fn new(variables: &ProblemVariables) -> Self {
        let (mut numbers, mut columns) = (HashMap::new(), Vec::new());
        for (variable, definition) in variables.iter_variables_with_def() {
            let kind = if definition.is_integer() { Column::integer } else { Column::continuous };
            numbers.insert(variable, columns.len());
            let column = kind(0.0, definition.get_min(), definition.get_max());
            columns.push((definition.get_name().to_owned(), column));
        }
        Self { numbers, columns }
    }

    /// The program with this objective and these constraints.
    pub fn milp(
        &self,
        sense: Sense,
        objective: impl IntoAffineExpression,
        constraints: impl IntoIterator<Item = Constraint>,
    ) -> Result<Milp> {
        let mut milp = Milp::new(sense);
        for (name, column) in &self.columns {
            match name.as_str() {
                "" => milp.add_column(*column),
                name => milp.add_named_column(name, *column),
            };
        }
        milp.add_constant(objective.constant());
        for (variable, cost) in objective.linear_coefficients() {
            milp.columns[self.column(variable)?].cost += cost;
        }
        for constraint in constraints {
            milp.add_row(self.row(&constraint)?);
        }
        Ok(milp)
    }

    /// The number of a variable's column, and so its place in a point or a solution.
    pub fn column(&self, variable: Variable) -> Result<usize> {
        self.numbers.get(&variable).copied().ok_or_else(|| {
            Error::Invalid("a variable was added after Algebra::new, or to another problem".into())
        })
    }

    /// The row that a constraint states.
    pub fn row(&self, constraint: &Constraint) -> Result<Row> {
        // `good_lp` moves everything to the left of `<= 0` or `== 0`.
        let left = constraint.expression();
        let term = |(variable, value)| Ok((self.column(variable)?, value));
        let terms: Vec<_> = left.linear_coefficients().map(term).collect::<Result<_>>()?;
        let row = if constraint.is_equality() { Row::equal } else { Row::at_most };
        Ok(row(terms, -left.constant()))
    }
}
