//! The user's variables, such as a network's edges, as affine functions of an LP's columns.
//!
//! Reductions and extended formulations stand between the two: an edge may be fixed, or be the sum
//! of many arcs. With `x = c + P z`, a row `l <= a x <= u` is `l - a c <= (a P) z <= u - a c`.

use spanwright_cuts::Row;

use crate::graph::exact_dot;
use crate::tolerance::rounding_error;

/// Stand for a variable's column where it is fixed at 0, or elsewhere.
const ZERO: u32 = u32::MAX;
const CONSTANT: u32 = u32::MAX - 1;

/// The map `x = c + P z`. A variable that was given no term and no constant is 0.
#[derive(Clone, Debug, Default)]
pub(crate) struct Projection {
    variable_count: usize,
    /// The entries `(variable, column)` of `P`, which are all 1, by rising variable.
    terms: Vec<(usize, usize)>,
    /// Each variable whose `c` is not 0, in rising order, with that.
    constants: Vec<(usize, f64)>,
    /// For a [restriction](Self::restriction), each variable's column, which saves a search.
    places: Vec<u32>,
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
        let constants = ones.into_iter().map(|variable| (variable, 1.0)).collect();
        Self { variable_count, terms, constants, places: Vec::new() }
    }

    /// Each variable is fixed at a value, or else is the next column.
    pub(crate) fn restriction(values: impl Iterator<Item = Option<f64>>) -> Self {
        let mut this = Self::default();
        for (variable, value) in values.enumerate() {
            this.places.push(match value {
                None => this.terms.len() as u32,
                Some(0.0) => ZERO,
                Some(_) => CONSTANT,
            });
            match value {
                None => this.terms.push((variable, this.terms.len())),
                Some(0.0) => {}
                Some(value) => this.constants.push((variable, value)),
            }
        }
        Self { variable_count: this.places.len(), ..this }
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
        let place = self.constants.binary_search_by_key(&variable, |own| own.0);
        place.map_or(0.0, |place| self.constants[place].1)
    }

    /// Each `(variable, column)`, by rising variable.
    pub(crate) fn terms(&self) -> &[(usize, usize)] {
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
        let (mut terms, mut fixed) = (Vec::new(), Vec::new());
        for &(variable, coefficient) in row.terms() {
            match self.places.get(variable) {
                Some(&ZERO) => {}
                Some(&CONSTANT) | None => {
                    terms.extend(self.columns(variable).map(|column| (column, coefficient)));
                    let value = self.constant(variable);
                    fixed.extend((value != 0.0).then_some((coefficient, value)));
                }
                Some(&column) => terms.push((column as usize, coefficient)),
            }
        }
        let constant = exact_dot(fixed.iter().copied());
        let is_whole = |&(a, b): &(f64, f64)| a.fract() == 0.0 && b.fract() == 0.0;
        let is_exact = fixed.iter().all(is_whole) && constant.abs() < 1e15;
        // Decimals are rounded to begin with, and their errors stay when they cancel.
        let size: f64 = fixed.iter().map(|(a, b)| (a * b).abs()).sum();
        let margin = |side: f64| match side.is_finite() && !(is_exact && side.fract() == 0.0) {
            true if size != 0.0 => rounding_error(4) * (side.abs() + size),
            _ => 0.0,
        };
        let (lower, upper) = (row.lower(), row.upper());
        Row::between(terms, lower - constant - margin(lower), upper - constant + margin(upper))
    }

    /// The variables at a point of the LP.
    pub(crate) fn values(&self, point: &[f64]) -> Vec<f64> {
        let mut values = vec![0.0; self.variable_count];
        self.constants.iter().for_each(|&(variable, value)| values[variable] += value);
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
