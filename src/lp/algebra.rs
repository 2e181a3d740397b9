//! Compact models written as algebra.
//!
//! `good_lp` supplies the variables, the expressions and the `constraint!` macro. None of its
//! solvers is called: the result is a [`Model`], which the engine searches like any other.

use std::collections::HashMap;

use good_lp::{Constraint, IntoAffineExpression, ProblemVariables, Variable, VariableDefinition};

use spanwright_cuts::Row;

use super::model::{Column, Label, Model};

/// A model under construction. Columns are numbered in the order in which variables are added.
///
/// Every variable in an expression must come from [`Self::add`] on the same value.
#[derive(Default)]
pub(crate) struct Algebra {
    variables: ProblemVariables,
    /// `good_lp` keeps a variable's index to itself.
    columns: HashMap<Variable, usize>,
    model: Model,
}

impl Algebra {
    /// Adds a variable. Both of its bounds must be finite.
    pub(crate) fn add(&mut self, definition: VariableDefinition) -> Variable {
        let column = if definition.is_integer() { Column::integer } else { Column::continuous };
        let index = self.model.add_column(column(0.0, definition.get_min(), definition.get_max()));
        let variable = self.variables.add(definition);
        self.columns.insert(variable, index);
        variable
    }

    /// Adds a variable that a file calls by `symbol` and up to three indices, counted from 1 there.
    pub(crate) fn named(
        &mut self,
        symbol: &'static str,
        indices: impl IntoIterator<Item = usize>,
        definition: VariableDefinition,
    ) -> Variable {
        let mut numbers = [0; 3];
        numbers.iter_mut().zip(indices).for_each(|(number, index)| *number = index as u32 + 1);
        self.model.labels.push(Label { column: self.model.columns.len(), symbol, numbers });
        self.add(definition)
    }

    /// The index of a variable's column.
    pub(crate) fn column(&self, variable: Variable) -> usize {
        self.columns[&variable]
    }

    /// Sets a variable's branching priority, as [`Column::priority`] does.
    pub(crate) fn set_priority(&mut self, variable: Variable, priority: i32) {
        let index = self.column(variable);
        self.model.columns[index].priority = priority;
    }

    /// Adds a constraint that stays in the LP.
    pub(crate) fn require(&mut self, constraint: Constraint) {
        // `good_lp` moves everything to the left of `<= 0` or `== 0`.
        let left = constraint.expression();
        let terms =
            left.linear_coefficients().map(|(variable, value)| (self.column(variable), value));
        let row = if constraint.is_equality() { Row::equal } else { Row::at_most };
        let row = row(terms, -left.constant());
        self.model.add_row(row);
    }

    /// The finished model, with this objective.
    pub(crate) fn minimise(mut self, objective: impl IntoAffineExpression) -> Model {
        self.model.add_constant(objective.constant());
        for (variable, cost) in objective.linear_coefficients() {
            let index = self.column(variable);
            self.model.columns[index].cost += cost;
        }
        self.model
    }
}

#[cfg(test)]
mod tests {
    use good_lp::{constraint, variable};

    use super::*;

    #[test]
    fn variables_become_columns_with_their_costs_and_priorities() {
        let mut algebra = Algebra::default();
        let x = algebra.add(variable().binary());
        let y = algebra.add(variable().clamp(-1, 2.5));
        algebra.set_priority(x, 3);
        assert_eq!((algebra.column(x), algebra.column(y)), (0, 1));

        let model = algebra.minimise(2 * x - y + 7);
        let expected = [Column::binary(2.0).priority(3), Column::continuous(-1.0, -1.0, 2.5)];
        assert_eq!(model.columns, expected);
        assert_eq!(model.constant, 7.0);
    }

    #[test]
    fn constraints_keep_their_direction_and_constant() {
        let mut algebra = Algebra::default();
        let x = algebra.add(variable().binary());
        let y = algebra.add(variable().binary());
        algebra.require(constraint!(x + 1 <= 3 * y));
        algebra.require(constraint!(x + y >= 1));
        algebra.require(constraint!(x - y == 2));

        let rows: Vec<Row> = algebra.minimise(x).rows.iter().map(|row| Row::clone(row)).collect();
        let expected = [
            Row::at_most([(0, 1.0), (1, -3.0)], -1.0),
            Row::at_most([(0, -1.0), (1, -1.0)], -1.0),
            Row::equal([(0, 1.0), (1, -1.0)], 2.0),
        ];
        assert_eq!(rows, expected);
    }
}
