//! Sparser forms of a cut, by subtracting multiples of the model's equations.
//!
//! Where `E x = e`, the rows `a x ≤ b` and `(a - λ E) x ≤ b - λ e` are the same, and the simplex
//! method is much faster on the one with fewer terms. The multipliers `λ` start from the guess
//! that each coefficient comes in equal parts from the equations that have its column. Coordinate
//! descent on the number of terms then improves them.

use super::model::Model;

/// A shorter row is not worth the search.
const SHORT_ROW: usize = 24;
/// The descent has usually ended after these many passes.
const PASSES: usize = 3;
/// The sparser form is taken if it has at most this part of the terms.
const WORTHWHILE: f64 = 0.75;

/// For some of the model's rows, by rising number, the multiple of each that is subtracted.
pub(super) type Multiples = Vec<(u32, f64)>;

/// The model's equations whose coefficients are all 1 or -1, so that terms cancel exactly.
pub(super) struct Equations {
    /// For each of the model's columns, its `(row, coefficient)` entries in them.
    of_column: Vec<Vec<(u32, f64)>>,
    /// For each of the model's rows, its `(place, coefficient)` terms in the held columns.
    held_terms: Vec<Vec<(usize, f64)>>,
    is_empty: bool,
}

impl Equations {
    pub(super) fn new(model: &Model) -> Self {
        let mut of_column = vec![Vec::new(); model.columns.len()];
        for (index, row) in (0..).zip(&model.rows) {
            if row.lower() == row.upper() && row.terms().iter().all(|term| term.1.abs() == 1.0) {
                row.terms().iter().for_each(|&(c, value)| of_column[c].push((index, value)));
            }
        }
        let is_empty = of_column.iter().all(Vec::is_empty);
        Self { of_column, held_terms: vec![Vec::new(); model.rows.len()], is_empty }
    }

    pub(super) fn entries(&self, column: usize) -> &[(u32, f64)] {
        &self.of_column[column]
    }

    /// Takes note that the LP solver now holds these columns, in this order.
    pub(super) fn hold(&mut self, held: &[u32]) {
        self.held_terms.iter_mut().for_each(Vec::clear);
        for (place, &column) in held.iter().enumerate() {
            for &(row, value) in &self.of_column[column as usize] {
                self.held_terms[row as usize].push((place, value));
            }
        }
    }

    /// Replaces `(place, coefficient)` terms by fewer, and returns what it has subtracted.
    pub(super) fn sparsify(&self, terms: &mut Vec<(usize, f64)>, held: &[u32]) -> Multiples {
        if self.is_empty || terms.len() < SHORT_ROW {
            return Vec::new();
        }
        let entries_at = |place: usize| self.entries(held[place] as usize);
        let mut dense = vec![0.0; held.len()];
        let mut is_touched = vec![false; self.held_terms.len()];
        for &(place, value) in terms.iter() {
            dense[place] = value;
            entries_at(place).iter().for_each(|&(row, _)| is_touched[row as usize] = true);
        }
        let mut multiples = Multiples::new();
        for (row, own) in (0..).zip(&self.held_terms).filter(|(row, _)| is_touched[*row as usize]) {
            let parts = own.iter().map(|&(p, sign)| sign * dense[p] / entries_at(p).len() as f64);
            let guess = majority(parts);
            multiples.push((row, if (4.0 * guess).fract() == 0.0 { guess } else { 0.0 }));
        }
        multiples.iter().for_each(|&(row, multiple)| self.subtract(row, multiple, &mut dense));
        for _ in 0..PASSES {
            if !self.descend(&mut multiples, &mut dense) {
                break;
            }
        }
        let sparse: Vec<_> = dense.into_iter().enumerate().filter(|term| term.1 != 0.0).collect();
        if sparse.len() as f64 > WORTHWHILE * terms.len() as f64 {
            return Vec::new();
        }
        *terms = sparse;
        multiples.retain(|&(_, multiple)| multiple != 0.0);
        multiples
    }

    /// Changes each multiple by what clears more terms than it makes. False if none has changed.
    fn descend(&self, multiples: &mut Multiples, dense: &mut [f64]) -> bool {
        let mut has_changed = false;
        for (row, multiple) in multiples {
            let ratios = self.held_terms[*row as usize].iter().map(|&(p, sign)| sign * dense[p]);
            let step = majority(ratios.clone().filter(|&ratio| ratio != 0.0));
            let count = |value: f64| ratios.clone().filter(|&ratio| ratio == value).count();
            if step != 0.0 && (4.0 * step).fract() == 0.0 && count(step) > count(0.0) {
                self.subtract(*row, step, dense);
                *multiple += step;
                has_changed = true;
            }
        }
        has_changed
    }

    fn subtract(&self, row: u32, multiple: f64, dense: &mut [f64]) {
        self.held_terms[row as usize].iter().for_each(|&(p, sign)| dense[p] -= multiple * sign);
    }
}

/// The value that more than half have, if there is one, by the vote of Boyer and Moore.
fn majority(values: impl Iterator<Item = f64>) -> f64 {
    let (mut leader, mut lead) = (0.0, 0);
    for value in values {
        if lead == 0 {
            leader = value;
        }
        lead += if value == leader { 1 } else { -1 };
    }
    leader
}
