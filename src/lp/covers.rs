//! Lifted cover cuts (Balas, "Facets of the knapsack polytope", 1975).
//!
//! A row is relaxed to a knapsack `Σ a_j z_j ≤ b`, where each `z_j` is a binary column or its
//! complement, and `a_j > 0`. A cover is a set `C` that weighs more than `b`, so `z(C) ≤ |C| - 1`.
//! An item outside it that weighs as much as its `h` heaviest items gets the coefficient `h`.

use spanwright_cuts::{MIN_VIOLATION, Row};

use super::model::Column;
use super::separator::{Point, Separator};
use crate::Result;
use crate::tolerance::WIDE_MARGIN;

/// Lifted cover cuts from the model's rows that have binary columns.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
#[doc(alias = "knapsack cover")]
pub struct Covers;

impl Separator for Covers {
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        let model = point.relaxation.model;
        // Where all coefficients are 1 or -1, a cover says no more than the row.
        let rows = model.rows.iter().filter(|row| row.terms().iter().any(|t| t.1.abs() != 1.0));
        let sides = rows.flat_map(|row| [(row, 1.0, row.upper()), (row, -1.0, -row.lower())]);
        let cut = |(row, sign, limit): (&std::sync::Arc<Row>, f64, f64)| {
            Knapsack::new(row, sign, limit, &model.columns, point.values())?.cover_cut()
        };
        let is_violated = |cut: &Row| cut.violation(point.values()) > 100.0 * MIN_VIOLATION;
        Ok(sides.filter_map(cut).filter(is_violated).collect())
    }

    fn name(&self) -> &'static str {
        "cover"
    }
}

#[derive(Clone, Copy)]
struct Item {
    column: usize,
    is_complement: bool,
    weight: f64,
    value: f64,
}

struct Knapsack {
    items: Vec<Item>,
    /// With a margin for the rounding errors of any sum of the weights.
    capacity: f64,
}

impl Knapsack {
    /// Of `sign * row ≤ limit`, with each column that is not binary at its most lenient bound.
    fn new(row: &Row, sign: f64, limit: f64, columns: &[Column], point: &[f64]) -> Option<Self> {
        let (mut items, mut capacity, mut size) = (Vec::new(), limit, limit.abs());
        for &(column, value) in row.terms().iter().take_while(|_| limit.is_finite()) {
            let (Column { lower, upper, is_integer, .. }, value) = (columns[column], sign * value);
            let least = (value * lower).min(value * upper);
            capacity -= least;
            size += least.abs() + value.abs();
            if is_integer && (lower, upper) == (0.0, 1.0) {
                let is_complement = value < 0.0;
                let level = if is_complement { 1.0 - point[column] } else { point[column] };
                items.push(Item { column, is_complement, weight: value.abs(), value: level });
            }
        }
        let capacity = capacity + WIDE_MARGIN * size;
        (capacity.is_finite() && capacity >= 0.0).then_some(Self { items, capacity })
    }

    /// The cut of a minimal cover, which is chosen greedily by `(1 - z_j) / a_j`.
    fn cover_cut(self) -> Option<Row> {
        let Self { mut items, capacity } = self;
        items.sort_by(|a, b| ((1.0 - a.value) / a.weight).total_cmp(&((1.0 - b.value) / b.weight)));
        let mut weight = 0.0;
        let last = items.iter().position(|item| {
            weight += item.weight;
            weight > capacity
        })?;
        let mut cover: Vec<Item> = items.drain(..=last).collect();
        cover.sort_by(|a, b| a.value.total_cmp(&b.value));
        items.extend(cover.extract_if(.., |item| {
            let is_spare = weight - item.weight > capacity;
            weight -= if is_spare { item.weight } else { 0.0 };
            is_spare
        }));
        cover.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        let mut heaviest: Vec<f64> = cover.iter().map(|item| item.weight).collect();
        (1..heaviest.len()).for_each(|count| heaviest[count] += heaviest[count - 1]);

        let lifted = |item: &Item| heaviest.partition_point(|&sum| sum <= item.weight) as f64;
        let outside = items.iter().map(|item| (item, lifted(item)));
        let (mut terms, mut side) = (Vec::new(), cover.len() as f64 - 1.0);
        for (item, factor) in cover.iter().map(|item| (item, 1.0)).chain(outside) {
            terms.push((item.column, if item.is_complement { -factor } else { factor }));
            side -= if item.is_complement { factor } else { 0.0 };
        }
        Some(Row::at_most(terms, side))
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn a_cover_cut_keeps_every_point_of_its_row() {
        let mut lifted = 0;
        for seed in 0..10_000 {
            let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
            let terms: Vec<_> = (0..7).map(|c| (c, random.random_range(-6..=12).into())).collect();
            let row = Row::at_most(terms, random.random_range(-4..=14).into());
            let point: Vec<f64> = (0..7).map(|_| random.random()).collect();
            let knapsack = Knapsack::new(&row, 1.0, row.upper(), &[Column::binary(0.0); 7], &point);
            let Some(cut) = knapsack.and_then(Knapsack::cover_cut) else { continue };
            for code in 0..128 {
                let x: Vec<f64> = (0..7).map(|column| f64::from(code >> column & 1)).collect();
                assert!(row.violation(&x) > 0.0 || cut.violation(&x) <= 0.0, "seed {seed}");
            }
            lifted += usize::from(cut.terms().iter().any(|term| term.1.abs() > 1.0));
        }
        assert!(lifted > 50, "{lifted}");
    }
}
