//! The user's variables, such as a network's edges, as affine functions of an LP's columns.
//!
//! Reductions and extended formulations stand between the two: an edge may be fixed, or be the sum
//! of many arcs. With `x = c + P z`, a row `l <= a x <= u` is `l - a c <= (a P) z <= u - a c`.

use spanwright_cuts::Row;

use crate::graph::exact_sum;
use crate::tolerance::rounding_error;

/// The map `x = c + P z`. A variable that was given no term and no constant is 0.
#[derive(Clone, Debug, Default)]
pub(crate) struct Projection {
    variable_count: usize,
    /// The entries `(variable, column)` of `P`, which are all 1, by rising variable.
    terms: Vec<(usize, usize)>,
    /// The variables whose `c` is 1, in rising order.
    ones: Vec<usize>,
}

impl Projection {
    /// Each `(variable, column)` adds the column to the variable, and each of `ones` adds 1.
    pub(crate) fn new(
        variable_count: usize,
        terms: impl IntoIterator<Item = (usize, usize)>,
        ones: impl IntoIterator<Item = usize>,
    ) -> Self {
        let (mut terms, mut ones) = (Vec::from_iter(terms), Vec::from_iter(ones));
        terms.sort_unstable();
        ones.sort_unstable();
        Self { variable_count, terms, ones }
    }

    /// Each of these many variables is the column of its number.
    pub(crate) fn identity(count: usize) -> Self {
        Self::new(count, (0..count).map(|column| (column, column)), [])
    }

    pub(crate) fn variable_count(&self) -> usize {
        self.variable_count
    }

    /// What a variable has beyond its columns.
    pub(crate) fn constant(&self, variable: usize) -> f64 {
        self.ones.binary_search(&variable).is_ok().into()
    }

    /// Each `(variable, column)`, by rising variable.
    pub(super) fn terms(&self) -> &[(usize, usize)] {
        &self.terms
    }

    /// The columns whose sum, with the constant, is the variable.
    pub(crate) fn columns(&self, variable: usize) -> impl Iterator<Item = usize> {
        let first = self.terms.partition_point(|&(own, _)| own < variable);
        let terms = self.terms[first..].iter().take_while(move |&&(own, _)| own == variable);
        terms.map(|&(_, column)| column)
    }

    /// A row over the variables as one over the columns. It may have no term left, and then holds
    /// at every point or at none.
    pub(crate) fn row(&self, row: &Row) -> Row {
        let terms = row.terms().iter().flat_map(|&(variable, coefficient)| {
            self.columns(variable).map(move |column| (column, coefficient))
        });
        let fixed = row.terms().iter().filter(|term| self.ones.binary_search(&term.0).is_ok());
        let constant = exact_sum(fixed.clone().map(|term| term.1));
        let is_exact = fixed.clone().all(|term| term.1.fract() == 0.0) && constant.abs() < 1e15;
        let margin = |side: f64| match side.is_finite() && !(is_exact && side.fract() == 0.0) {
            true if constant != 0.0 => rounding_error(4) * (side.abs() + constant.abs()),
            _ => 0.0,
        };
        let (lower, upper) = (row.lower(), row.upper());
        Row::between(terms, lower - constant - margin(lower), upper - constant + margin(upper))
    }

    /// The variables at a point of the LP.
    pub(crate) fn values(&self, point: &[f64]) -> Vec<f64> {
        let mut values = vec![0.0; self.variable_count];
        self.ones.iter().for_each(|&variable| values[variable] += 1.0);
        self.terms.iter().for_each(|&(variable, column)| values[variable] += point[column]);
        values
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_has_the_same_slack_over_the_columns_as_over_the_variables() {
        let projection = Projection::new(4, [(2, 0), (0, 1), (2, 2)], [3]);
        let row = Row::between([(0, 2.0), (1, 7.0), (2, -1.0), (3, 5.0)], 1.0, 6.0);
        assert_eq!(projection.row(&row), Row::between([(1, 2.0), (0, -1.0), (2, -1.0)], -4.0, 1.0));
        assert_eq!(projection.values(&[0.25, 1.0, 0.5]), [1.0, 0.0, 0.75, 1.0]);
    }
}
