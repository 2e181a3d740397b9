//! The columns that the LP solver holds, where it need not hold all (sifting: Bixby, Gregory,
//! Lustig, Marsten and Shanno, "Very large-scale linear programming", 1992).
//!
//! A column whose lower bound is 0 may be left out, and then has the value 0. Rows are given to the
//! solver in the held columns alone, and in their [sparsest form](super::equations).

use std::sync::Arc;

use spanwright_cuts::Row;

use super::equations::{Equations, Multiples};
use super::highs::Highs;
use super::model::Model;
use super::safe_bound::Domain;
use super::scaling::row_factor;
use crate::Result;

const ABSENT: u32 = u32::MAX;
/// A row that 0 violates is given this many of its cheapest columns, if it has fewer.
const COLUMNS_PER_ROW: usize = 5;
/// An LP of no more columns gains nothing from losing some.
pub(super) const FEW_COLUMNS: usize = 100;

pub(super) struct WorkingSet {
    /// For each of the solver's columns, the model's. A saved basis shares it.
    pub(super) held: Arc<[u32]>,
    /// For each of the model's columns, the solver's.
    places: Vec<u32>,
    /// Of all columns, as the solver would see them.
    costs: Vec<f64>,
    pub(super) domain: Domain,
    /// The solver's rows, each with what has been subtracted from it.
    rows: Vec<(Arc<Row>, Multiples)>,
    model_rows: usize,
    equations: Equations,
}

impl WorkingSet {
    /// For a solver that has no column and no row yet.
    pub(super) fn new(
        model: &Model,
        costs: Vec<f64>,
        domain: &Domain,
        highs: &mut Highs,
    ) -> Result<Self> {
        let mut set = Self {
            held: Arc::new([]),
            places: vec![ABSENT; costs.len()],
            costs,
            domain: domain.clone(),
            rows: Vec::new(),
            model_rows: model.rows.len(),
            equations: Equations::new(model),
        };
        let mut columns: Vec<usize> = (0..set.costs.len()).collect();
        columns.sort_by(|&a, &b| set.costs[a].total_cmp(&set.costs[b]));
        let others = columns.split_off(FEW_COLUMNS.min(columns.len()));
        columns.extend(others.into_iter().filter(|&column| domain.lower[column] != 0.0));
        for row in &model.rows {
            columns.extend(set.cheapest_of(row));
        }
        set.add_columns(columns, highs)?;
        Ok(set)
    }

    pub(super) fn place(&self, column: usize) -> Option<usize> {
        Some(self.places[column]).filter(|&place| place != ABSENT).map(|place| place as usize)
    }

    /// The columns that are not held, and that the node does not fix at 0.
    pub(super) fn missing(&self) -> impl Iterator<Item = usize> {
        (0..self.places.len()).filter(|&c| self.places[c] == ABSENT && self.domain.upper[c] > 0.0)
    }

    /// The columns that a row should have from the start.
    fn cheapest_of(&self, row: &Row) -> Vec<usize> {
        let helps = |&&(column, value): &&(usize, f64)| {
            let is_needed = if value > 0.0 { row.lower() > 0.0 } else { row.upper() < 0.0 };
            is_needed && self.domain.upper[column] > 0.0
        };
        let mut columns: Vec<usize> = row.terms().iter().filter(helps).map(|term| term.0).collect();
        if columns.len() > COLUMNS_PER_ROW {
            let by_cost = |a: &usize, b: &usize| self.costs[*a].total_cmp(&self.costs[*b]);
            columns.select_nth_unstable_by(COLUMNS_PER_ROW, by_cost);
            columns.truncate(COLUMNS_PER_ROW);
        }
        columns
    }

    /// Gives the solver those of the columns that it lacks, and returns their number.
    pub(super) fn add_columns(&mut self, mut new: Vec<usize>, highs: &mut Highs) -> Result<usize> {
        new.retain(|&column| self.places[column] == ABSENT);
        if new.is_empty() {
            return Ok(0);
        }
        new.sort_unstable();
        new.dedup();
        let first = self.held.len();
        self.set_held(self.held.iter().copied().chain(new.iter().map(|&c| c as u32)).collect());
        let mut entries = vec![Vec::new(); new.len()];
        let (mut values, mut multiple_of) = (vec![0.0; new.len()], vec![0.0; self.model_rows]);
        for (index, (row, multiples)) in self.rows.iter().enumerate() {
            self.coefficients(row, &new, first, &mut values);
            multiples.iter().for_each(|&(own, multiple)| multiple_of[own as usize] = multiple);
            for ((&column, &value), list) in new.iter().zip(&values).zip(&mut entries) {
                let own = if multiples.is_empty() { &[] } else { self.equations.entries(column) };
                let less: f64 = own.iter().map(|&(e, sign)| sign * multiple_of[e as usize]).sum();
                if value != less {
                    list.push((index, value - less));
                }
            }
            multiples.iter().for_each(|&(own, _)| multiple_of[own as usize] = 0.0);
        }
        let Domain { lower, upper } = &self.domain;
        let columns = new.iter().zip(&entries);
        highs
            .add_columns(columns.map(|(&c, own)| (self.costs[c], lower[c], upper[c], &own[..])))?;
        Ok(new.len())
    }

    /// A row's coefficients in the `new` columns, whose places begin at `first`.
    fn coefficients(&self, row: &Row, new: &[usize], first: usize, values: &mut [f64]) {
        let terms = row.terms();
        values.fill(0.0);
        if terms.len() < 8 * new.len() {
            for &(column, value) in terms {
                if let Some(offset) = self.place(column).and_then(|own| own.checked_sub(first)) {
                    values[offset] = value;
                }
            }
            return;
        }
        for (column, value) in new.iter().zip(values) {
            if let Ok(found) = terms.binary_search_by_key(column, |term| term.0) {
                *value = terms[found].1;
            }
        }
    }

    /// Takes these columns from the solver. They must be out of its basis, and at 0.
    pub(super) fn remove_columns(&mut self, columns: &[usize], highs: &mut Highs) -> Result<()> {
        columns.iter().for_each(|&column| self.places[column] = ABSENT);
        let goes = |column: u32| self.places[column as usize] == ABSENT;
        highs.delete_columns(|place| goes(self.held[place]))?;
        self.set_held(self.held.iter().copied().filter(|&column| !goes(column)).collect());
        Ok(())
    }

    fn set_held(&mut self, held: Arc<[u32]>) {
        held.iter().zip(0..).for_each(|(&column, place)| self.places[column as usize] = place);
        self.equations.hold(&held);
        self.held = held;
    }

    pub(super) fn add_rows(&mut self, rows: Vec<&Arc<Row>>, highs: &mut Highs) -> Result<()> {
        let lacks_columns = |row: &&&Arc<Row>| {
            let mut held = row.terms().iter().filter(|term| self.places[term.0] != ABSENT);
            held.nth(COLUMNS_PER_ROW - 1).is_none()
        };
        let wanted = rows.iter().filter(lacks_columns).flat_map(|row| self.cheapest_of(row));
        self.add_columns(wanted.collect(), highs)?;
        let mut forms = Vec::with_capacity(rows.len());
        for row in rows {
            let held = |&(column, value): &(usize, f64)| Some((self.place(column)?, value));
            let mut terms: Vec<_> = row.terms().iter().filter_map(held).collect();
            let multiples = match self.rows.len() < self.model_rows {
                true => Vec::new(),
                false => self.equations.sparsify(&mut terms, &self.held),
            };
            let side_of = |own: u32| self.rows[own as usize].0.lower();
            let less: f64 = multiples.iter().map(|&(own, multiple)| multiple * side_of(own)).sum();
            let form = Row::between(terms, row.lower() - less, row.upper() - less);
            forms.push((form, row_factor(row)));
            self.rows.push((row.clone(), multiples));
        }
        highs.add_scaled_rows(forms.iter().map(|(form, factor)| (form, *factor)))
    }

    pub(super) fn forget_rows(&mut self, goes: impl Fn(usize) -> bool) {
        let mut numbers = 0..;
        self.rows.retain(|_| numbers.next().is_some_and(|row| !goes(row)));
    }

    /// Sets `(column, lower, upper)` bounds, and brings in each column that may no longer be 0.
    pub(super) fn set_bounds(
        &mut self,
        bounds: impl Iterator<Item = (usize, f64, f64)>,
        highs: &mut Highs,
    ) -> Result<()> {
        let (mut changes, mut wanted) = (Vec::new(), Vec::new());
        for (column, lower, upper) in bounds {
            (self.domain.lower[column], self.domain.upper[column]) = (lower, upper);
            match self.place(column) {
                Some(place) => changes.push((place, lower, upper)),
                None if lower != 0.0 => wanted.push(column),
                None => {}
            }
        }
        changes.sort_unstable_by_key(|&(place, ..)| place);
        highs.set_bounds(changes.into_iter())?;
        self.add_columns(wanted, highs).map(drop)
    }

    /// Turns multipliers of the solver's rows into those of the rows as they were given.
    pub(super) fn restate(&self, multipliers: &mut [f64]) {
        for (index, (_, multiples)) in self.rows.iter().enumerate().skip(self.model_rows) {
            let own = multipliers[index];
            if own != 0.0 {
                multiples.iter().for_each(|&(row, by)| multipliers[row as usize] -= own * by);
            }
        }
    }
}
