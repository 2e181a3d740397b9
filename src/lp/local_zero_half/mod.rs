//! {0, 1/2}-cuts (Caprara and Fischetti, 1996) from many small windows of a large sparse LP.
//!
//! Where the gap is a sum of local gaps, each needs cuts of its own in every round, and one
//! elimination over all rows gives few and dense ones. So the [rows modulo 2](system) are covered
//! by overlapping windows, and [each is searched](window) for odd sums of little loss. The search
//! is a heuristic. The rows are built in integers, and so are exactly valid.

mod selection;
mod system;
mod window;

use std::ops::Range;

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use spanwright_cuts::Row;

use self::selection::{Builder, diverse};
use self::system::System;
use self::window::Windows;
use super::model::{Column, Model};
use super::separator::{Point, Separator};
use crate::Result;

/// The elements of a window. Its size is drawn anew each time, so that rounds differ.
const WINDOW_SIZES: Range<usize> = 60..300;
/// A cut of the pool takes part if it has less slack than this.
const POOL_SLACK: f64 = 0.3;
/// A round gives at most this many cuts, and this many more for each element.
const LEAST_ROOM: usize = 20;
const CUTS_PER_ELEMENT: f64 = 0.15;
/// Below the root, a call with fewer cuts than this doubles the pause before the next,
const FEW_CUTS: usize = 3;
/// ... up to this many times.
const MAX_FAILURES: u32 = 6;

pub(crate) struct LocalZeroHalf {
    builder: Builder,
    random: Xoshiro256PlusPlus,
    /// The calls in a row that have found few cuts, and how many are still to be sat out for that.
    failures: u32,
    pause: u32,
}

impl LocalZeroHalf {
    pub(crate) fn new(model: &Model) -> Self {
        let random = Xoshiro256PlusPlus::seed_from_u64(0);
        Self { builder: Builder::new(model), random, failures: 0, pause: 0 }
    }

    /// Cuts that follow from `rows`, the model's equations and the columns' bounds, and that
    /// `values` violate.
    fn cuts<'a>(
        &mut self,
        rows: impl Iterator<Item = &'a Row>,
        (columns, values): (&[Column], &[f64]),
        should_stop: impl Fn() -> bool,
    ) -> Vec<Row> {
        let system = System::new(rows, columns, values);
        let mut seeds: Vec<usize> = system.foremost_elements().collect();
        seeds.shuffle(&mut self.random);
        let (mut windows, mut cuts) = (Windows::new(&system), Vec::new());
        for seed in seeds {
            if should_stop() {
                return Vec::new();
            } else if windows.is_covered(seed) {
                continue;
            }
            let size = self.random.random_range(WINDOW_SIZES);
            for sum in windows.odd_sums(seed, size, &mut self.random) {
                let members = sum.iter().map(|&row| &system.rows[row]);
                cuts.extend(self.builder.cut(members, columns, values));
            }
        }
        let most = LEAST_ROOM + (CUTS_PER_ELEMENT * system.weights.len() as f64) as usize;
        diverse(cuts, values.len(), most)
    }
}

impl Separator for LocalZeroHalf {
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        if !point.is_cold && self.pause > 0 {
            self.pause -= 1;
            return Ok(Vec::new());
        }
        let rows = point.rows().chain(point.relaxation.pool.nearly_tight(POOL_SLACK));
        let cuts = self.cuts(rows, (point.columns(), point.values()), || point.should_stop());
        let has_failed = cuts.len() < FEW_CUTS && !point.is_cold;
        self.failures = if has_failed { MAX_FAILURES.min(self.failures + 1) } else { 0 };
        self.pause = (1 << self.failures) - 1;
        Ok(cuts)
    }

    fn name(&self) -> &'static str {
        "zero-half"
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::testing::seeded;

    const COLUMNS: usize = 6;
    const VALUES: [f64; 3] = [-1.0, 0.0, 1.0];

    /// An equation over half the columns and some other rows, all of them tight at `point` or
    /// nearly so.
    fn model_around(point: &[f64], random: &mut Xoshiro256PlusPlus) -> Model {
        let mut model = Model::default();
        (0..COLUMNS).for_each(|_| _ = model.add_column(Column::integer(0.0, -1.0, 1.0)));
        let sum: f64 = point[..3].iter().sum();
        if sum.fract() == 0.0 {
            model.add_row(Row::equal((0..3).map(|column| (column, 1.0)), sum));
        }
        for _ in 0..5 {
            let term = |column| (column, f64::from(random.random_range(-2..=2)));
            let terms: Vec<_> = (0..COLUMNS).map(term).collect();
            let activity: f64 = terms.iter().map(|&(column, value)| value * point[column]).sum();
            model.add_row(match random.random() {
                true => Row::at_most(terms, activity.ceil()),
                false => Row::at_least(terms, activity.floor()),
            });
        }
        model
    }

    #[test]
    fn each_cut_is_violated_and_keeps_every_integer_point() {
        let digit = |code: usize, column: u32| VALUES[code / 3_usize.pow(column) % 3];
        let whole = |code| (0..COLUMNS as u32).map(|column| digit(code, column)).collect();
        let points: Vec<Vec<f64>> = (0..3_usize.pow(COLUMNS as u32)).map(whole).collect();
        let mut checks = 0;
        for seed in 0..1500 {
            let random = &mut seeded(seed);
            let values: Vec<f64> =
                (0..COLUMNS).map(|_| f64::from(random.random_range(-2..=2)) / 2.0).collect();
            let model = model_around(&values, random);
            let rows = || model.rows.iter().map(|row| &**row);
            let cuts = LocalZeroHalf::new(&model).cuts(rows(), (&model.columns, &values), || false);
            assert!(cuts.iter().all(|cut| cut.violation(&values) > 0.0), "seed {seed}");
            for point in points.iter().filter(|own| rows().all(|row| row.violation(own) <= 0.0)) {
                assert!(cuts.iter().all(|cut| cut.violation(point) <= 0.0), "seed {seed}");
                checks += cuts.len();
            }
        }
        assert!(checks > 5000, "only {checks} points were held against a cut");
    }

    #[test]
    fn each_of_many_odd_cycles_gets_its_cut_in_one_round() {
        let (mut model, count) = (Model::default(), 100);
        (0..5 * count).for_each(|_| _ = model.add_column(Column::binary(1.0)));
        let edge = |v: usize| Row::at_least([(v, 1.0), (v - v % 5 + (v + 1) % 5, 1.0)], 1.0);
        let (rows, values): (Vec<Row>, Vec<f64>) = (0..5 * count).map(|v| (edge(v), 0.5)).unzip();
        let cuts =
            LocalZeroHalf::new(&model).cuts(rows.iter(), (&model.columns, &values), || false);
        assert!(cuts.len() > 90, "{}", cuts.len());
        assert!(cuts.iter().all(|cut| cut.terms().len() == 5 && cut.upper() == -3.0));
    }
}
