//! The nearly tight rows of an LP, modulo 2.
//!
//! Each integer column is measured from its nearer bound, and is an *element* if it is off that
//! bound, with the distance as its weight. A sum of rows with an odd side gives a cut that is
//! violated by `(1 - loss) / 2`. The loss is the rows' slack, and the weight of the elements whose
//! summed coefficient is odd.

use std::collections::HashSet;

use spanwright_cuts::Row;

use super::super::model::Column;

/// Larger numbers mark a row or a bound as unfit, which keeps all the arithmetic exact.
const LARGEST: f64 = 65_536.0;
/// A column that is nearer to its bound counts as on it. A first-order method leaves such noise.
const LEAST_WEIGHT: f64 = 0.003;
/// A row with more slack or more terms takes no part.
const MAX_SLACK: f64 = 0.7;
const MAX_TERMS: usize = 100;
/// The loss that is charged for each term of an inequality, and once for an equation.
const DENSITY_CHARGE: f64 = 0.0015;

/// One side of a row, as `sign * terms <= side`.
pub(super) struct Inequality<'a> {
    pub(super) row: &'a Row,
    pub(super) sign: i64,
    pub(super) side: i64,
    pub(super) is_odd: bool,
    /// Its slack, and a small charge for its length that keeps the cuts sparse.
    pub(super) loss: f64,
    /// The elements that have an odd coefficient, and their weight in all.
    pub(super) elements: Vec<u32>,
    pub(super) weight: f64,
}

pub(super) struct System<'a> {
    pub(super) rows: Vec<Inequality<'a>>,
    pub(super) weights: Vec<f64>,
    /// For each element, the rows that have it.
    pub(super) holders: Vec<Vec<u32>>,
    /// For each element, its column's priority in branching.
    priorities: Vec<i32>,
}

/// The bound of a column from which it is measured.
pub(super) fn nearer_bound(column: &Column, value: f64) -> f64 {
    if column.upper - value < value - column.lower { column.upper } else { column.lower }
}

pub(super) fn is_small_integer(value: f64) -> bool {
    value.abs() <= LARGEST && value == f64::from(value as i32)
}

/// Where an integer column lies.
#[derive(Clone, Copy)]
struct Position {
    is_bound_odd: bool,
    element: Option<u32>,
}

impl<'a> System<'a> {
    /// Rows with a continuous column or a fractional number are passed over.
    pub(super) fn new(
        rows: impl Iterator<Item = &'a Row>,
        columns: &[Column],
        values: &[f64],
    ) -> Self {
        let (mut weights, mut priorities, mut positions) = (Vec::new(), Vec::new(), Vec::new());
        for (column, &value) in columns.iter().zip(values) {
            let bound = nearer_bound(column, value);
            let is_fit = column.is_integer && is_small_integer(bound);
            let is_element = is_fit && (value - bound).abs() > LEAST_WEIGHT;
            let element = is_element.then_some(weights.len() as u32);
            positions
                .push(is_fit.then_some(Position { is_bound_odd: bound as i64 & 1 == 1, element }));
            if is_element {
                weights.push((value - bound).abs());
                priorities.push(column.priority);
            }
        }
        let mut seen = HashSet::new();
        let rows = rows.filter(|row| row.terms().len() <= MAX_TERMS);
        let rows = rows.filter_map(|row| Inequality::new(row, values, &positions, &weights));
        let rows: Vec<_> = rows.filter(|own| seen.insert(own.row)).collect();
        let mut holders = vec![Vec::new(); weights.len()];
        for (number, row) in (0..).zip(&rows) {
            row.elements.iter().for_each(|&element| holders[element as usize].push(number));
        }
        Self { rows, weights, holders, priorities }
    }

    /// The elements that would be branched on first.
    pub(super) fn foremost_elements(&self) -> impl Iterator<Item = usize> {
        let highest = self.priorities.iter().max();
        (0..self.weights.len()).filter(move |&element| self.priorities.get(element) == highest)
    }
}

impl<'a> Inequality<'a> {
    /// None if the row is unfit, has much slack, or adds nothing to any sum.
    fn new(
        row: &'a Row,
        values: &[f64],
        positions: &[Option<Position>],
        weights: &[f64],
    ) -> Option<Self> {
        let activity = row.activity(values);
        let (sign, side, slack) = match (row.upper() - activity, activity - row.lower()) {
            (above, below) if above <= below => (1, row.upper(), above),
            (_, below) => (-1, -row.lower(), below),
        };
        if slack > MAX_SLACK || !is_small_integer(side) {
            return None;
        }
        let (mut elements, mut is_odd) = (Vec::new(), side as i64 & 1 == 1);
        for &(column, value) in row.terms() {
            let position = positions[column].filter(|_| is_small_integer(value))?;
            if value as i64 & 1 == 1 {
                is_odd ^= position.is_bound_odd;
                elements.extend(position.element);
            }
        }
        let weight = elements.iter().map(|&element| weights[element as usize]).sum();
        let is_equation = row.lower() == row.upper();
        let loss = if is_equation {
            DENSITY_CHARGE
        } else {
            slack.max(0.0) + DENSITY_CHARGE * row.terms().len() as f64
        };
        (is_odd || !elements.is_empty()).then_some(Self {
            row,
            sign,
            side: side as i64,
            is_odd,
            loss,
            elements,
            weight,
        })
    }
}
