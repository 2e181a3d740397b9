//! {0, 1/2}-cuts from sums of any number of rows, at every node.
//!
//! The cuts are those of [`ZeroHalf`](super::ZeroHalf), which keeps to short sums because the LP
//! must bear their density. Here the LP takes cuts in a [sparser form](super::equations), so a sum
//! may have hundreds of equations. A row's slack is an element of the [search](super::parity) like
//! a column's distance from its bound, and the rows of the pool take part too.

use spanwright_cuts::Row;

use super::integrality::INTEGRALITY_TOLERANCE;
use super::model::Column;
use super::parity::{MAX_LOSS, Parity, odd_sums};
use super::separator::{Point, Purpose, Separator};
use crate::Result;

const CUTS_PER_ROUND: usize = 50;
/// The elimination takes cubic time, so it gets no more rows than this, the tightest first.
const MAX_ROWS: usize = 1500;
/// Larger numbers mark a row or a bound as unfit, which keeps all the arithmetic exact.
const LARGEST: f64 = 65_536.0;
/// What an equation adds to the density of a cut, beside the 1 of another row.
const EQUATION_SIZE: f64 = 0.1;
/// The same for a row with other coefficients than 1 and -1, which is often a sum already.
const WEIGHTED_SIZE: f64 = 4.0;

#[derive(Default)]
pub(crate) struct DeepZeroHalf {
    /// For each column, 0 between calls.
    sums: Vec<i64>,
    /// The seed of the next search.
    calls: u64,
}

/// One side of a row, as `sign * terms <= side`.
struct Inequality<'a> {
    row: &'a Row,
    sign: i64,
    side: i64,
    slack: f64,
}

/// Where an integer column lies.
#[derive(Clone, Copy)]
struct Position {
    /// Its nearer bound, from which it is measured.
    bound: i32,
    is_at_upper: bool,
    /// Its element, if it is off that bound.
    element: Option<u32>,
}

impl Separator for DeepZeroHalf {
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        let values = point.values();
        let mut weights = Vec::new();
        let columns = point.columns().iter().zip(values);
        let positions: Vec<_> = columns.map(|(own, &x)| position(own, x, &mut weights)).collect();
        let rows = point.rows().chain(point.relaxation.pool.nearly_tight(MAX_LOSS));
        let mut inequalities: Vec<_> = rows.filter_map(|row| nearly_tight(row, values)).collect();
        inequalities.sort_by(|a, b| a.slack.total_cmp(&b.slack));
        let fit = inequalities.into_iter().filter_map(|inequality| {
            let parity = parity(&inequality, &positions, &mut weights)?;
            Some((inequality, parity))
        });
        let (inequalities, parities): (Vec<_>, Vec<_>) = fit.take(MAX_ROWS).unzip();
        self.sums.resize(values.len(), 0);
        self.calls += 1;
        let sums = odd_sums(&parities, &weights, CUTS_PER_ROUND, self.calls).into_iter();
        let members = sums.map(|rows| rows.into_iter().map(|row| &inequalities[row]));
        Ok(members.map(|members| self.rounded(members, &positions)).collect())
    }

    fn purpose(&self) -> Purpose {
        Purpose::LastResort
    }

    fn name(&self) -> &'static str {
        "zero-half"
    }
}

impl DeepZeroHalf {
    /// Half the sum of the inequalities, with a bound added to even out each odd coefficient.
    fn rounded<'a>(
        &mut self,
        members: impl Iterator<Item = &'a Inequality<'a>>,
        positions: &[Option<Position>],
    ) -> Row {
        let mut side = 0;
        for Inequality { row, sign, side: own, .. } in members {
            row.terms().iter().for_each(|&(c, value)| self.sums[c] += sign * value as i64);
            side += own;
        }
        let mut terms = Vec::new();
        for (column, sum) in self.sums.iter_mut().enumerate().filter(|(_, sum)| **sum != 0) {
            let mut coefficient = std::mem::take(sum);
            if let Some(position) = positions[column].filter(|_| coefficient & 1 == 1) {
                let direction = if position.is_at_upper { 1 } else { -1 };
                coefficient += direction;
                side += direction * i64::from(position.bound);
            }
            if coefficient != 0 {
                terms.push((column, (coefficient / 2) as f64));
            }
        }
        Row::at_most(terms, side.div_euclid(2) as f64)
    }
}

/// None for a column that no row of a cut may have.
fn position(column: &Column, value: f64, weights: &mut Vec<f64>) -> Option<Position> {
    let is_at_upper = column.upper - value < value - column.lower;
    let bound = if is_at_upper { column.upper } else { column.lower };
    (column.is_integer && is_small(bound)).then(|| {
        let element = new_element((value - bound).abs(), weights);
        Position { bound: bound as i32, is_at_upper, element: element.map(|own| own as u32) }
    })
}

fn new_element(weight: f64, weights: &mut Vec<f64>) -> Option<usize> {
    (weight > INTEGRALITY_TOLERANCE).then(|| {
        weights.push(weight);
        weights.len() - 1
    })
}

fn nearly_tight<'a>(row: &'a Row, values: &[f64]) -> Option<Inequality<'a>> {
    let activity = row.activity(values);
    let (sign, side, slack) = match (row.upper() - activity, activity - row.lower()) {
        (above, below) if above <= below => (1, row.upper(), above),
        (_, below) => (-1, -row.lower(), below),
    };
    let slack = if slack > INTEGRALITY_TOLERANCE { slack } else { 0.0 };
    (is_small(side) && slack < MAX_LOSS).then_some(Inequality {
        row,
        sign,
        side: side as i64,
        slack,
    })
}

/// None if the row is unfit, or adds nothing to any sum.
fn parity(
    inequality: &Inequality<'_>,
    positions: &[Option<Position>],
    weights: &mut Vec<f64>,
) -> Option<Parity> {
    let (row, mut elements, mut is_odd) = (inequality.row, Vec::new(), inequality.side & 1 == 1);
    for &(column, value) in row.terms() {
        let position = positions[column].filter(|_| is_small(value))?;
        if value as i32 & 1 == 1 {
            is_odd ^= position.bound & 1 == 1;
            elements.extend(position.element.map(|element| element as usize));
        }
    }
    if elements.is_empty() && !is_odd {
        return None;
    }
    elements.extend(new_element(inequality.slack, weights));
    let size = if row.lower() == row.upper() {
        EQUATION_SIZE
    } else if row.terms().iter().all(|t| t.1.abs() == 1.0) {
        1.0
    } else {
        WEIGHTED_SIZE
    };
    Some(Parity { elements, is_odd, size })
}

fn is_small(value: f64) -> bool {
    value.abs() <= LARGEST && value == f64::from(value as i32)
}
