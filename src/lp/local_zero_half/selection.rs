//! From an odd sum to its cut, and the choice among the cuts by efficacy and orthogonality.

use std::sync::Arc;

use spanwright_cuts::Row;

use super::super::model::{Column, Model};
use super::system::{Inequality, is_small_integer, nearer_bound};

/// A smaller violation may be no more than the error of a first-order method.
const LEAST_VIOLATION: f64 = 0.04;
/// Of two cuts at a smaller angle than this cosine's, the weaker is dropped.
const MAX_COSINE: f64 = 0.6;

/// A cut, and the distance by which it cuts the point off.
pub(super) struct Candidate {
    row: Row,
    efficacy: f64,
}

pub(super) struct Builder {
    /// Equations of the model with coefficients of 1 and no column in common.
    equations: Vec<Arc<Row>>,
    equation_of: Vec<Option<usize>>,
    /// For each column, 0 between calls.
    coefficients: Vec<i64>,
}

impl Builder {
    pub(super) fn new(model: &Model) -> Self {
        let (mut equations, mut equation_of) = (Vec::new(), vec![None; model.column_count()]);
        for row in &model.rows {
            let is_new =
                |&(column, value): &(usize, f64)| value == 1.0 && equation_of[column].is_none();
            if row.lower() == row.upper()
                && is_small_integer(row.upper())
                && row.terms().iter().all(is_new)
            {
                row.terms().iter().for_each(|term| equation_of[term.0] = Some(equations.len()));
                equations.push(row.clone());
            }
        }
        Self { equations, equation_of, coefficients: vec![0; model.column_count()] }
    }

    /// Half the sum of the inequalities, rounded down, after a bound has been added to even out
    /// each odd coefficient. None if the point does not violate it.
    pub(super) fn cut<'a>(
        &mut self,
        members: impl Iterator<Item = &'a Inequality<'a>>,
        columns: &[Column],
        values: &[f64],
    ) -> Option<Candidate> {
        let (mut side, mut support) = (0, Vec::new());
        for member in members {
            for &(column, value) in member.row.terms() {
                self.coefficients[column] += member.sign * value as i64;
                support.push(column);
            }
            side += member.side;
        }
        support.sort_unstable();
        support.dedup();
        for &column in &support {
            let coefficient = &mut self.coefficients[column];
            if *coefficient & 1 == 1 {
                let bound = nearer_bound(&columns[column], values[column]);
                let direction = if bound == columns[column].lower { -1 } else { 1 };
                *coefficient += direction;
                side += direction * bound as i64;
            }
            *coefficient /= 2;
        }
        let side = side.div_euclid(2) - self.sparsify(&mut support);
        let mut take = |column: usize| std::mem::take(&mut self.coefficients[column]) as f64;
        let row = Row::at_most(support.iter().map(|&column| (column, take(column))), side as f64);
        let violation = row.violation(values);
        let efficacy = violation / row.norm().max(1.0);
        (violation > LEAST_VIOLATION).then_some(Candidate { row, efficacy })
    }

    /// Subtracts each equation as often as the median of its columns' coefficients says, which
    /// minimises the cut's 1-norm. Returns what that takes off the side.
    fn sparsify(&mut self, support: &mut Vec<usize>) -> i64 {
        let present = support.iter().filter(|&&column| self.coefficients[column] != 0);
        let mut equations: Vec<usize> =
            present.filter_map(|&column| self.equation_of[column]).collect();
        equations.sort_unstable();
        equations.dedup();
        let (mut side, mut sorted) = (0, Vec::new());
        for equation in equations.into_iter().map(|number| &self.equations[number]) {
            let columns = equation.terms().iter().map(|term| term.0);
            sorted.clear();
            sorted.extend(columns.clone().map(|column| self.coefficients[column]));
            sorted.sort_unstable();
            let median = 0.clamp(sorted[(sorted.len() - 1) / 2], sorted[sorted.len() / 2]);
            if median != 0 {
                columns.clone().for_each(|column| self.coefficients[column] -= median);
                support.extend(columns);
                side += median * equation.upper() as i64;
            }
        }
        side
    }
}

/// At most `most` of the cuts, by falling efficacy, of which none is nearly parallel to another.
pub(super) fn diverse(mut cuts: Vec<Candidate>, column_count: usize, most: usize) -> Vec<Row> {
    cuts.sort_by(|a, b| b.efficacy.total_cmp(&a.efficacy));
    let mut chosen = Vec::new();
    // For each column, the chosen cuts that have it, with their coefficient at a norm of 1.
    let mut holders: Vec<Vec<(usize, f64)>> = vec![Vec::new(); column_count];
    let mut products = Vec::new();
    for Candidate { row, .. } in cuts {
        let norm = row.norm();
        products.clear();
        for &(column, value) in row.terms() {
            products
                .extend(holders[column].iter().map(|&(other, own)| (other, own * value / norm)));
        }
        products.sort_by_key(|product| product.0);
        let is_parallel =
            |with_one: &[(usize, f64)]| with_one.iter().map(|own| own.1).sum::<f64>() > MAX_COSINE;
        if products.chunk_by(|a, b| a.0 == b.0).any(is_parallel) {
            continue;
        }
        for &(column, value) in row.terms() {
            holders[column].push((chosen.len(), value / norm));
        }
        chosen.push(row);
        if chosen.len() == most {
            break;
        }
    }
    chosen
}
