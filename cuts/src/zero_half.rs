//! {0, 1/2}-cuts: add up some rows, halve the sum, and round down.
//!
//! Measure each column from its nearer bound. If the sum's right-hand side is odd, the rounded
//! row is violated by `(1 - loss) / 2`, where the loss is the slack of the rows used plus the
//! values of the columns whose summed coefficient is odd. Sums with little loss are found by
//! Gaussian elimination modulo 2, largest column first (after Koster, Zymolka and Kutschka). The
//! search is a heuristic; the rows are built in whole numbers, and so are exactly valid.

use crate::Row;
use crate::error::{Error, check_point};

/// Closer than this to a bound or a side counts as on it.
const TIGHT: f64 = 1e-6;
/// A sum with more loss gives a cut too shallow to be worth a row.
const MAX_LOSS: f64 = 0.9;
/// Larger numbers mark a row or bound as unfit, which keeps all the arithmetic exact.
const LARGEST: f64 = 65_536.0;
/// The elimination holds a square of this many bits; the shortest rows are the ones kept.
const MAX_ROWS: usize = 6_000;

/// One side of a row, as `sign * terms <= side`.
struct Inequality<'a> {
    terms: &'a [(usize, f64)],
    sign: f64,
    side: f64,
    slack: f64,
}

/// A sum of inequalities modulo 2.
struct Sum {
    /// A bit for each column that is off its bounds and has an odd coefficient.
    odd_columns: Vec<u64>,
    /// A bit for each inequality in the sum.
    members: Vec<u64>,
    odd_side: bool,
    is_tight: bool,
    has_pivoted: bool,
    length: u32,
}

/// Violated {0, 1/2}-cuts from `rows`, the deepest first, at most `limit` of them.
///
/// `ranges` has, for each column, its bounds if it takes only whole values. Rows with any other
/// column, or with a fractional number, are passed over.
pub fn zero_half_cuts<'a>(
    rows: impl IntoIterator<Item = &'a Row>,
    ranges: &[Option<(f64, f64)>],
    point: &[f64],
    limit: usize,
) -> Result<Vec<Row>, Error> {
    check_point(point, ranges.len().checked_sub(1))?;
    let nearer_bound: Vec<Option<f64>> = ranges
        .iter()
        .zip(point)
        .map(|(range, &value)| {
            let (lower, upper) = (*range)?;
            Some(if value - lower <= upper - value { lower } else { upper })
                .filter(|&b| is_small(b))
        })
        .collect();
    let inequalities = nearly_tight(rows, &nearer_bound, point);
    let distance = |column: usize| nearer_bound[column].map_or(0.0, |b| (point[column] - b).abs());
    let mut loose: Vec<usize> = (0..ranges.len()).filter(|&c| distance(c) > TIGHT).collect();
    loose.sort_by(|&a, &b| distance(b).total_cmp(&distance(a)));

    let mut sums = parities(&inequalities, &loose, &nearer_bound);
    let mut found: Vec<Vec<u64>> = Vec::new();
    let mut collect = |sum: &Sum| {
        let columns = ones(&sum.odd_columns).map(|bit| distance(loose[bit]));
        let slacks = ones(&sum.members).map(|member| inequalities[member].slack);
        let within = |loss: f64, more: f64| Some(loss + more).filter(|&loss| loss < MAX_LOSS);
        if sum.odd_side && columns.chain(slacks).try_fold(0.0, within).is_some() {
            found.push(sum.members.clone());
        }
    };
    sums.iter().for_each(&mut collect);
    for bit in 0..loose.len() {
        eliminate(&mut sums, bit, &mut collect);
    }
    found.sort_by_cached_key(|members| (count(members), members.clone()));
    found.dedup();
    // Short sums give sparse cuts, and only those are worth building.
    found.truncate(limit.saturating_mul(4));

    let mut cuts: Vec<(f64, Row)> = found
        .iter()
        .filter_map(|members| {
            rounded(ones(members).map(|m| &inequalities[m]), ranges, &nearer_bound)
        })
        .map(|row| (row.violation(point) / row.norm().max(1.0), row))
        .filter(|(depth, _)| *depth > TIGHT)
        .collect();
    cuts.sort_by(|a, b| b.0.total_cmp(&a.0));
    Ok(cuts.into_iter().take(limit).map(|(_, row)| row).collect())
}

fn nearly_tight<'a>(
    rows: impl IntoIterator<Item = &'a Row>,
    nearer_bound: &[Option<f64>],
    point: &[f64],
) -> Vec<Inequality<'a>> {
    let is_fit = |&(column, coefficient): &(usize, f64)| {
        is_small(coefficient) && nearer_bound.get(column).is_some_and(Option::is_some)
    };
    let mut inequalities = Vec::new();
    for row in rows.into_iter().filter(|row| row.terms().iter().all(is_fit)) {
        let activity = row.activity(point);
        let (sign, side) = if row.upper() - activity <= activity - row.lower() {
            (1.0, row.upper())
        } else {
            (-1.0, -row.lower())
        };
        let slack = (side - sign * activity).max(0.0);
        if is_small(side) && slack < MAX_LOSS {
            inequalities.push(Inequality { terms: row.terms(), sign, side, slack });
        }
    }
    inequalities.sort_by_key(|inequality| inequality.terms.len());
    inequalities.truncate(MAX_ROWS);
    inequalities
}

fn parities(
    inequalities: &[Inequality],
    loose: &[usize],
    nearer_bound: &[Option<f64>],
) -> Vec<Sum> {
    let mut bit_of = vec![None; nearer_bound.len()];
    loose.iter().enumerate().for_each(|(bit, &column)| bit_of[column] = Some(bit));
    let mut sums = Vec::new();
    for (index, inequality) in inequalities.iter().enumerate() {
        let mut odd_columns = vec![0; loose.len().div_ceil(64)];
        let mut odd_side = is_odd(inequality.side);
        for &(column, _) in inequality.terms.iter().filter(|term| is_odd(term.1)) {
            odd_side ^= nearer_bound[column].is_some_and(is_odd);
            if let Some(bit) = bit_of[column] {
                odd_columns[bit / 64] |= 1 << (bit % 64);
            }
        }
        if odd_side || count(&odd_columns) > 0 {
            let mut members = vec![0; inequalities.len().div_ceil(64)];
            members[index / 64] = 1 << (index % 64);
            let (is_tight, length) = (inequality.slack <= TIGHT, count(&odd_columns) + 1);
            sums.push(Sum { odd_columns, members, odd_side, is_tight, has_pivoted: false, length });
        }
    }
    sums
}

/// Clears a column from all sums but one, the shortest tight sum that has it.
fn eliminate(sums: &mut Vec<Sum>, bit: usize, changed: &mut impl FnMut(&Sum)) {
    let has_bit = |sum: &Sum| sum.odd_columns[bit / 64] >> (bit % 64) & 1 == 1;
    let can_pivot = |&i: &usize| sums[i].is_tight && !sums[i].has_pivoted && has_bit(&sums[i]);
    let Some(index) = (0..sums.len()).filter(can_pivot).min_by_key(|&i| sums[i].length) else {
        return;
    };
    let pivot = Sum { has_pivoted: true, ..sums.swap_remove(index) };
    let add = |to: &mut [u64], from: &[u64]| to.iter_mut().zip(from).for_each(|(a, b)| *a ^= b);
    for sum in sums.iter_mut().filter(|sum| has_bit(sum)) {
        add(&mut sum.odd_columns, &pivot.odd_columns);
        add(&mut sum.members, &pivot.members);
        sum.odd_side ^= pivot.odd_side;
        sum.length = count(&sum.odd_columns) + count(&sum.members);
        changed(sum);
    }
    sums.push(pivot);
}

/// Half the sum of the inequalities, with a bound added to even out each odd coefficient.
fn rounded<'a>(
    members: impl Iterator<Item = &'a Inequality<'a>>,
    ranges: &[Option<(f64, f64)>],
    nearer_bound: &[Option<f64>],
) -> Option<Row> {
    let (mut terms, mut side) = (Vec::new(), 0.0);
    for member in members {
        terms.extend(member.terms.iter().map(|&(column, value)| (column, member.sign * value)));
        side += member.side;
    }
    let mut terms = Row::at_most(terms, side).terms().to_vec();
    for (column, coefficient) in &mut terms {
        if is_odd(*coefficient) {
            let (bound, (lower, _)) = (nearer_bound[*column]?, ranges[*column]?);
            let direction = if bound == lower { -1.0 } else { 1.0 };
            *coefficient += direction;
            side += direction * bound;
        }
        *coefficient /= 2.0;
    }
    Some(Row::at_most(terms, (side / 2.0).floor()))
}

fn is_small(value: f64) -> bool {
    value.abs() <= LARGEST && value == f64::from(value as i32)
}

fn is_odd(value: f64) -> bool {
    value as i64 & 1 == 1
}

fn count(words: &[u64]) -> u32 {
    words.iter().map(|word| word.count_ones()).sum()
}

fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(index, &word)| {
        std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)))
            .take_while(|&rest| rest != 0)
            .map(move |rest| 64 * index + rest.trailing_zeros() as usize)
    })
}
