//! Domain propagation: the bounds that rows imply for their columns (Savelsbergh, "Preprocessing
//! and probing techniques for mixed integer programming problems", 1994).
//!
//! If the terms of `a x ≤ b` sum to at least `m` within the bounds, a column with `a_j > 0` is at
//! most `l_j + (b - m) / a_j`. Each new bound is moved outwards by its rounding error, so it holds
//! for every point of the rows.

use std::collections::VecDeque;

use spanwright_cuts::Row;

use super::model::Column;
use super::safe_bound::Domain;
use crate::tolerance::{SAFETY_MARGIN, WIDE_BOUND, rounding_error};

/// Bounds of integer columns can creep for ever, so all calls together read no more terms than
/// this many times the matrix, and then deduce nothing.
const MAX_PASSES: u64 = 40;

pub(crate) struct Propagator<'a> {
    pub(crate) domain: Domain,
    /// The terms read so far.
    pub(crate) work: u64,
    budget: u64,
    columns: &'a [Column],
    rows: Vec<&'a Row>,
    /// For each column, its `(row, coefficient)` entries.
    entries: Vec<Vec<(u32, f64)>>,
    /// For each row and each of its sides, lower first: by how much the bounds may yet shrink
    /// before that side implies anything. It only saves visits.
    room: Vec<[f64; 2]>,
    queue: VecDeque<u32>,
    is_queued: Vec<bool>,
    /// The bounds that the running call has replaced.
    trail: Vec<(usize, f64, f64)>,
}

impl<'a> Propagator<'a> {
    pub(crate) fn new(
        columns: &'a [Column],
        rows: impl Iterator<Item = &'a Row>,
        domain: Domain,
    ) -> Self {
        let rows: Vec<&Row> = rows.collect();
        let (mut entries, mut work) = (vec![Vec::new(); columns.len()], 0);
        for (index, row) in (0..).zip(&rows) {
            let open = row.terms().iter().filter(|&&(c, _)| domain.lower[c] < domain.upper[c]);
            open.for_each(|&(column, value)| entries[column].push((index, value)));
            work += row.terms().len() as u64;
        }
        Self {
            domain,
            work,
            budget: MAX_PASSES * (work + 1000),
            columns,
            entries,
            room: vec![[0.0; 2]; rows.len()],
            queue: (0..rows.len() as u32).collect(),
            is_queued: vec![true; rows.len()],
            trail: Vec::new(),
            rows,
        }
    }

    /// Tightens the bounds until no row implies more. False if it finds that no point is left.
    pub(crate) fn propagate(&mut self) -> bool {
        while let Some(row) = self.queue.pop_front() {
            self.is_queued[row as usize] = false;
            if self.work < self.budget && !(self.visit(row, 0) && self.visit(row, 1)) {
                return false;
            }
        }
        true
    }

    /// Fixes a column and propagates. If no point is left, it undoes that and returns false.
    pub(crate) fn try_value(&mut self, column: usize, value: f64) -> bool {
        self.trail.clear();
        self.tighten(column, value, value);
        if self.propagate() {
            return true;
        }
        self.queue.drain(..).for_each(|row| self.is_queued[row as usize] = false);
        while let Some((column, lower, upper)) = self.trail.pop() {
            (self.domain.lower[column], self.domain.upper[column]) = (lower, upper);
            self.entries[column].iter().for_each(|&(row, _)| self.room[row as usize] = [0.0; 2]);
        }
        false
    }

    /// Propagates one side of a row, as `sign * terms ≤ limit`.
    fn visit(&mut self, index: u32, side: usize) -> bool {
        let row = self.rows[index as usize];
        let (sign, limit) = if side == 0 { (-1.0, -row.lower()) } else { (1.0, row.upper()) };
        self.room[index as usize][side] = f64::INFINITY;
        if limit == f64::INFINITY {
            return true;
        }
        self.work += row.terms().len() as u64;
        let (mut least, mut size, mut unbounded) = (0.0, limit.abs(), 0);
        for &(column, value) in row.terms() {
            let term = self.least_term(column, sign * value);
            if term.is_finite() {
                least += term;
                size += term.abs();
            } else {
                unbounded += 1;
            }
        }
        let error = rounding_error(row.terms().len() + 4) + SAFETY_MARGIN;
        let slack = limit - least + error * size;
        if unbounded == 0 && slack < 0.0 {
            return false;
        }
        let mut widest = 0.0_f64;
        for &(column, value) in row.terms().iter().filter(|_| unbounded < 2) {
            let term = self.least_term(column, sign * value);
            if unbounded == 0 || !term.is_finite() {
                let own = if term.is_finite() { term } else { 0.0 };
                if !self.limit_term(column, sign * value, slack + own) {
                    return false;
                }
            }
            let width = self.domain.upper[column] - self.domain.lower[column];
            widest = widest.max(value.abs() * width);
        }
        self.room[index as usize][side] = if unbounded == 0 { slack - widest } else { 0.0 };
        true
    }

    fn least_term(&self, column: usize, value: f64) -> f64 {
        value * if value > 0.0 { self.domain.lower[column] } else { self.domain.upper[column] }
    }

    /// Enforces `value * column ≤ most`. A continuous column takes only a first finite bound, and
    /// a loose one: a tight one would give the LP vertices that lie a rounding error off its rows.
    fn limit_term(&mut self, column: usize, value: f64, most: f64) -> bool {
        let (lower, upper) = (self.domain.lower[column], self.domain.upper[column]);
        // With the column's sign turned so that its coefficient is positive.
        let (near, far) = if value > 0.0 { (lower, upper) } else { (-upper, -lower) };
        let exact = most / value.abs();
        let is_integer = self.columns[column].is_integer;
        let bound = if is_integer { exact.floor() } else { exact.ceil() + 1.0 };
        if bound >= far || bound.abs() > WIDE_BOUND || !is_integer && far.is_finite() {
            return true;
        }
        match (bound >= near, value > 0.0) {
            (true, true) => self.tighten(column, lower, bound + 0.0),
            (true, false) => self.tighten(column, 0.0 - bound, upper),
            (false, _) => return false,
        }
        true
    }

    fn tighten(&mut self, column: usize, lower: f64, upper: f64) {
        let old_lower = std::mem::replace(&mut self.domain.lower[column], lower);
        let old_upper = std::mem::replace(&mut self.domain.upper[column], upper);
        self.trail.push((column, old_lower, old_upper));
        let rise = if lower > old_lower { lower - old_lower } else { 0.0 };
        let fall = if upper < old_upper { old_upper - upper } else { 0.0 };
        self.work += self.entries[column].len() as u64;
        for &(row, value) in &self.entries[column] {
            let losses = if value > 0.0 { [fall, rise] } else { [rise, fall] };
            for (room, loss) in self.room[row as usize].iter_mut().zip(losses) {
                if loss > 0.0 && *room < f64::INFINITY {
                    *room -= value.abs() * loss;
                    if *room < 0.0 && !std::mem::replace(&mut self.is_queued[row as usize], true) {
                        self.queue.push_back(row);
                    }
                }
            }
        }
    }
}
