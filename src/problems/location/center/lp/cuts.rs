//! The rows of the center's LP. With `c_ij` for what client `i` pays at site `j`, a solution that
//! is better than the cutoff `U` meets the cover rows
//!
//! ```text
//! Σ {y_j : c_ij < U} ≥ 1,
//! ```
//!
//! and one whose radius is at least `L` meets, for any level `D`, the lifted optimality cuts
//!
//! ```text
//! z ≥ D - Σ {(D - max(L, c_ij)) y_j : c_ij < D}.
//! ```
//!
//! `L` is the node's bound, so these are local, and each round lifts the next. The level is where the
//! values of the client's nearest sites first add up to 1.

use super::lists::{Entry, List, Lists};
use crate::Result;
use crate::lp::{Column, Point, Purpose, Row, Separator};

/// The radius is counted in a unit that makes a typical one about this, so that the LP's absolute
/// tolerances are small beside the gap that counts as closed.
const TYPICAL_RADIUS: f64 = 1024.0;
/// No cut has a level of more units than this. A solution beyond it still gets cover rows.
const MAX_LEVEL: f64 = 1e8;
/// A round adds at most these many rows of each kind.
const MAX_ROWS: usize = 200;
/// A client is passed over if its nearest site is in this part of a row that the round has already,
/// since neighbours have nearly the same row.
const NEAR_PART: usize = 4;
/// Values that add up to this serve a client.
const SERVED: f64 = 1.0 - 1e-6;

/// The column `z`.
#[derive(Clone, Copy)]
pub(super) struct RadiusColumn {
    index: usize,
    /// A power of two, so that dividing by it is exact.
    unit: f64,
    /// No solution has a smaller radius.
    pub(super) least: f64,
    most: f64,
}

impl RadiusColumn {
    pub(super) fn new(index: usize, least: f64, lists: &Lists) -> Self {
        let highest = |list: &List| match list.fallback.is_finite() {
            true => list.fallback,
            false => list.entries.last().map_or(0.0, |entry| entry.0),
        };
        let most = lists.0.iter().map(highest).fold(least, f64::max);
        let typical = [least, most].into_iter().find(|&radius| radius > 0.0).unwrap_or(1.0);
        let unit = (typical / TYPICAL_RADIUS).log2().round().exp2();
        Self { index, unit, least, most: most.min(MAX_LEVEL * unit) }
    }

    pub(super) fn column(self) -> Column {
        Column::continuous(self.unit, self.least / self.unit, self.most / self.unit)
    }
}

pub(super) struct CoverRows<'l>(pub(super) &'l Lists);

impl Separator for CoverRows<'_> {
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        let (values, cutoff, mut violated) = (point.values(), point.cutoff(), Vec::new());
        for list in self.0.0.iter().filter(|list| list.fallback >= cutoff) {
            let near = &list.entries[..list.entries.partition_point(|entry| entry.0 < cutoff)];
            let (rank, served) = first_serving(near, values);
            if rank == near.len() {
                violated.push((1.0 - served, near, ()));
            }
        }
        let ones = |near: &[Entry]| {
            Row::at_least(near.iter().map(|&(_, column)| (column as usize, 1.0)), 1.0)
        };
        Ok(most_violated(violated, values.len()).map(|(near, ())| ones(near)).collect())
    }

    fn purpose(&self) -> Purpose {
        Purpose::Needed
    }

    fn name(&self) -> &'static str {
        "clients"
    }
}

pub(super) struct RadiusCuts<'l>(pub(super) &'l Lists, pub(super) RadiusColumn);

impl Separator for RadiusCuts<'_> {
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        let (values, RadiusColumn { index, unit, least, most }) = (point.values(), self.1);
        let (least, radius) = (least.max(point.bound()), values[index] * unit);
        let mut violated = Vec::new();
        for list in &self.0.0 {
            let (rank, _) = first_serving(&list.entries, values);
            let level = list.entries.get(rank).map_or(list.fallback, |entry| entry.0).min(most);
            let near = &list.entries[..list.entries[..rank].partition_point(|own| own.0 < level)];
            let saving = |&(cost, at): &(f64, u32)| (level - cost.max(least)) * values[at as usize];
            let excess = level - near.iter().map(saving).sum::<f64>() - radius;
            if level > least && excess > point.tolerance() * unit {
                violated.push((excess, near, level));
            }
        }
        let cut = |(near, level): (&[Entry], f64)| {
            let term = |&(cost, at): &(f64, u32)| (at as usize, (level - cost.max(least)) / unit);
            Row::at_least(near.iter().map(term).chain([(index, 1.0)]), level / unit)
        };
        Ok(most_violated(violated, values.len()).map(cut).collect())
    }

    fn purpose(&self) -> Purpose {
        Purpose::Needed
    }

    fn is_local(&self) -> bool {
        true
    }

    fn name(&self) -> &'static str {
        "radius"
    }
}

/// The rank of the entry with which the values add up to 1, or else the number of entries, and the
/// sum of the values before it.
fn first_serving(entries: &[Entry], values: &[f64]) -> (usize, f64) {
    let mut served = 0.0;
    for (rank, &(_, column)) in entries.iter().enumerate() {
        if served + values[column as usize] >= SERVED {
            return (rank, served);
        }
        served += values[column as usize];
    }
    (entries.len(), served)
}

/// Of rows that each have a violation, entries and some data, the worst that are not alike.
fn most_violated<T>(
    mut rows: Vec<(f64, &[Entry], T)>,
    columns: usize,
) -> impl Iterator<Item = (&[Entry], T)> {
    rows.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut is_near = vec![false; columns];
    let unlike = rows.into_iter().filter_map(move |(_, entries, data)| {
        if entries.first().is_some_and(|&(_, column)| is_near[column as usize]) {
            return None;
        }
        let nearest = &entries[..entries.len() / NEAR_PART];
        nearest.iter().for_each(|&(_, column)| is_near[column as usize] = true);
        Some((entries, data))
    });
    unlike.take(MAX_ROWS)
}
