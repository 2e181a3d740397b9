//! {0, 1/2}-Chvátal-Gomory cuts (Caprara and Fischetti, 1996): `⌊u A⌋ x ≤ ⌊u b⌋` for multipliers
//! `u` of 0 or 1/2.
//!
//! Measure each column from its nearer bound. If the sum's right-hand side is odd, the rounded row
//! is violated by `(1 - loss) / 2`, where the loss is the slack of the rows used plus the values of
//! the columns whose summed coefficient is odd. Sums with little loss are found by Gaussian
//! elimination modulo 2, largest column first (after Koster, Zymolka and Kutschka, 2009). The
//! search is a heuristic; the rows are built in integers, and so are exactly valid.

use std::collections::BTreeSet;

use crate::error::{Error, check_point};
use crate::row::Row;

/// A sum with more loss gives a cut too shallow to be worth a row.
const MAX_LOSS: f64 = 0.9;
/// Larger numbers mark a row or bound as unfit, which keeps all the arithmetic exact.
const LARGEST: f64 = 65_536.0;
/// A sum of more rows is given up: its cut would be dense, and it would slow the elimination.
const MAX_MEMBERS: usize = 30;
/// This many sums are built into rows for each that is returned, so that efficacy can pick among
/// them.
const SUMS_PER_CUT: usize = 4;

/// One side of a row, as `sign * terms <= side`.
struct Inequality<'a> {
    terms: &'a [(usize, f64)],
    sign: f64,
    side: f64,
    slack: f64,
}

/// A sum of inequalities modulo 2.
struct Sum {
    /// The columns that are off their bounds and have an odd coefficient, by their rank.
    odd_columns: Vec<u32>,
    /// The inequalities in the sum, in order.
    members: Vec<u32>,
    odd_side: bool,
    /// Only tight sums are added to others, so this is the slack of the first member.
    slack: f64,
    can_pivot: bool,
}

/// Violated {0, 1/2}-cuts from `rows`, by falling efficacy, at most `limit` of them.
///
/// `ranges` has, for each column, its bounds if it takes only integer values. Rows with any other
/// column, or with a fractional number, are passed over. Closer than `tolerance` to a bound or a
/// side counts as on it; 1e-6 suits a vertex from the simplex method.
pub fn zero_half_cuts<'a>(
    rows: impl IntoIterator<Item = &'a Row>,
    ranges: &[Option<(f64, f64)>],
    point: &[f64],
    tolerance: f64,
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
    let mut loose: Vec<usize> = (0..ranges.len()).filter(|&c| distance(c) > tolerance).collect();
    loose.sort_by(|&a, &b| distance(b).total_cmp(&distance(a)));

    let distances: Vec<f64> = loose.iter().map(|&column| distance(column)).collect();
    // Short sums give sparse cuts, and only those are worth building.
    let sums = parities(&inequalities, &loose, &nearer_bound, tolerance);
    let found = shortest_violated(sums, &distances, limit.saturating_mul(SUMS_PER_CUT));

    let mut cuts: Vec<(f64, Row)> = found
        .iter()
        .filter_map(|(_, members)| {
            rounded(members.iter().map(|&m| &inequalities[m as usize]), ranges, &nearer_bound)
        })
        .map(|row| (row.violation(point) / row.norm().max(1.0), row))
        .filter(|(efficacy, _)| *efficacy > tolerance)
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
    inequalities
}

fn parities(
    inequalities: &[Inequality],
    loose: &[usize],
    nearer_bound: &[Option<f64>],
    tolerance: f64,
) -> Vec<Sum> {
    let mut rank_of = vec![None; nearer_bound.len()];
    loose.iter().zip(0..).for_each(|(&column, rank)| rank_of[column] = Some(rank));
    let sum = |(inequality, index): (&Inequality, u32)| {
        let (mut odd_columns, mut odd_side) = (Vec::new(), is_odd(inequality.side));
        for &(column, _) in inequality.terms.iter().filter(|term| is_odd(term.1)) {
            odd_side ^= nearer_bound[column].is_some_and(is_odd);
            odd_columns.extend(rank_of[column]);
        }
        odd_columns.sort_unstable();
        let slack = inequality.slack;
        (odd_side || !odd_columns.is_empty()).then(|| Sum {
            odd_columns,
            members: vec![index],
            odd_side,
            slack,
            can_pivot: slack <= tolerance,
        })
    };
    inequalities.iter().zip(0..).filter_map(sum).collect()
}

/// Clears each column in turn from all sums but one, the shortest tight sum that has it. Returns
/// the members of the shortest violated sums that turn up on the way.
fn shortest_violated(
    mut sums: Vec<Sum>,
    distances: &[f64],
    count: usize,
) -> BTreeSet<(usize, Vec<u32>)> {
    let mut found: BTreeSet<(usize, Vec<u32>)> = BTreeSet::new();
    let mut consider = |sum: &Sum| {
        let is_short =
            found.len() < count || found.last().is_some_and(|last| sum.members.len() < last.0);
        let within = |loss: f64, &rank: &u32| {
            Some(loss + distances[rank as usize]).filter(|&loss| loss < MAX_LOSS)
        };
        if sum.odd_side && is_short && sum.odd_columns.iter().try_fold(sum.slack, within).is_some()
        {
            found.insert((sum.members.len(), sum.members.clone()));
            if found.len() > count {
                found.pop_last();
            }
        }
    };
    // For each column, the sums that have it or once had it.
    let mut holders = vec![Vec::new(); distances.len()];
    for (index, sum) in sums.iter().enumerate() {
        sum.odd_columns.iter().for_each(|&rank| holders[rank as usize].push(index));
        consider(sum);
    }
    let mut scratch = Vec::new();
    for rank in 0..distances.len() as u32 {
        let mut holding = std::mem::take(&mut holders[rank as usize]);
        holding.sort_unstable();
        holding.dedup();
        holding.retain(|&index| sums[index].odd_columns.binary_search(&rank).is_ok());
        let length = |&&index: &&usize| sums[index].odd_columns.len() + sums[index].members.len();
        let Some(&pivot) =
            holding.iter().filter(|&&index| sums[index].can_pivot).min_by_key(length)
        else {
            continue;
        };
        sums[pivot].can_pivot = false;
        for index in holding {
            let Ok([sum, pivot]) = sums.get_disjoint_mut([index, pivot]) else { continue };
            add_modulo_two(&mut sum.members, &pivot.members, &mut scratch);
            if sum.members.len() > MAX_MEMBERS {
                sum.odd_columns.clear();
                continue;
            }
            add_modulo_two(&mut sum.odd_columns, &pivot.odd_columns, &mut scratch);
            sum.odd_side ^= pivot.odd_side;
            let later = pivot.odd_columns.iter().filter(|&&other| other > rank);
            later.for_each(|&other| holders[other as usize].push(index));
            consider(sum);
        }
    }
    found
}

/// The symmetric difference of two sorted lists.
fn add_modulo_two(list: &mut Vec<u32>, other: &[u32], scratch: &mut Vec<u32>) {
    let (mut i, mut j) = (0, 0);
    scratch.clear();
    while let (Some(&a), Some(&b)) = (list.get(i), other.get(j)) {
        if a != b {
            scratch.push(a.min(b));
        }
        i += usize::from(a <= b);
        j += usize::from(b <= a);
    }
    scratch.extend_from_slice(&list[i..]);
    scratch.extend_from_slice(&other[j..]);
    std::mem::swap(list, scratch);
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
