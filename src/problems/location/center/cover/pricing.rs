//! A bound on a cover's size from prices on the rows.
//!
//! Call the sum of a column's rows' prices its load. The loads of a cover add up to at least the
//! sum of all prices, so it has at least as many columns as the heaviest need to reach that sum.
//! This holds for any prices that are not negative, and the best are the duals of the cover's LP.
//!
//! They are found by the method of multipliers, with coordinate descent over the columns. Unlike a
//! subgradient method it is not slowed by thousands of nearly equal columns, and unlike the simplex
//! method it can go on from where it was after rows and columns have been removed.

use super::instance::Cover;
use crate::tolerance::WIDE_MARGIN;

/// Pricing ends when the bound is within this part of the room that the LP leaves in the budget.
const CONVERGED: f64 = 0.3;
/// The values need not settle before the prices follow them.
const SWEEPS_PER_UPDATE: usize = 2;
/// A look at every column costs several sweeps of the active ones, so it is not taken each time.
const UPDATES_PER_ROUND: usize = 5;
/// A column is worth using at a load of 1, and is swept from this load on.
const ACTIVE_LOAD: f64 = 0.9;

#[derive(Default)]
pub(super) struct Pricing {
    /// For each row: its price, plus `stiffness` times what it lacks of being covered.
    pulls: Vec<f64>,
    stiffness: f64,
    /// The columns that are in use, or nearly worth using.
    active: Vec<u32>,
    loads: Vec<f64>,
    heaviest: Vec<f64>,
}

/// What a round of pricing has shown.
pub(super) struct Priced {
    /// Every cover has at least these many columns.
    pub(super) bound: f64,
    /// A guess at the LP's value, which no prices can beat.
    pub(super) estimate: f64,
    /// A column with less load than this is in no cover within the budget.
    pub(super) least_load: f64,
}

impl Priced {
    /// Whether more rounds would hardly help.
    pub(super) fn has_converged(&self, budget: usize) -> bool {
        (self.estimate - self.bound).abs() < CONVERGED * (budget as f64 - self.estimate)
    }
}

impl Pricing {
    pub(super) fn loads(&self) -> &[f64] {
        &self.loads
    }

    /// Takes up a cover's values and prices.
    pub(super) fn load(&mut self, cover: &Cover, budget: usize) {
        // About the mean price, so that a row left uncovered doubles its price in one update.
        self.stiffness = budget.min(cover.row_count()) as f64 / cover.row_count() as f64;
        self.pulls.clear();
        self.pulls.extend(cover.prices.iter().map(|price| price + self.stiffness));
        for (rows, &value) in
            cover.columns.iter().zip(&cover.values).filter(|(_, value)| **value > 0.0)
        {
            rows.iter().for_each(|&row| self.pulls[row as usize] -= self.stiffness * value);
        }
        self.active.clear();
        self.active.extend(0..cover.columns.len() as u32);
    }

    /// Improves the values and prices, and then looks at every column.
    pub(super) fn round(&mut self, cover: &mut Cover, budget: usize) -> Priced {
        let mut estimate = 0.0;
        for _ in 0..UPDATES_PER_ROUND {
            for _ in 0..SWEEPS_PER_UPDATE {
                self.sweep(cover);
            }
            estimate = 0.0;
            for (pull, price) in self.pulls.iter_mut().zip(&mut cover.prices) {
                let lack = *pull - *price;
                *price = pull.max(0.0);
                *pull = *price + lack;
                estimate += *price * lack / self.stiffness;
            }
        }
        self.loads.clear();
        let load = |rows: &[u32]| rows.iter().map(|&row| cover.prices[row as usize]).sum::<f64>();
        self.loads.extend(cover.columns.iter().map(load));
        let is_active =
            |&j: &u32| cover.values[j as usize] > 0.0 || self.loads[j as usize] > ACTIVE_LOAD;
        self.active.clear();
        self.active.extend((0..self.loads.len() as u32).filter(is_active));
        let (bound, least_load) = self.judge(cover.prices.iter().sum(), budget);
        Priced { bound, estimate: estimate + cover.values.iter().sum::<f64>(), least_load }
    }

    fn sweep(&mut self, cover: &mut Cover) {
        let Self { pulls, stiffness, active, .. } = self;
        active.retain(|&column| {
            let (rows, value) =
                (cover.columns.get(column as usize), &mut cover.values[column as usize]);
            let (mut load, mut pulling) = (0.0, 0_u32);
            for &row in rows {
                let pull = pulls[row as usize];
                load += if pull > 0.0 { pull } else { 0.0 };
                pulling += u32::from(pull > 0.0);
            }
            if *value == 0.0 && load <= 1.0 {
                return load > ACTIVE_LOAD;
            }
            // Lowering a value can set more rows pulling, so that step is taken with more care.
            let curvature = f64::from(pulling) + if load < 1.0 { 1.0 } else { 0.0 };
            let change = ((load - 1.0) / (*stiffness * curvature)).max(-*value);
            *value += change;
            rows.iter().for_each(|&row| pulls[row as usize] -= *stiffness * change);
            true
        });
    }

    /// The bound and the least load, given the sum of the prices.
    fn judge(&mut self, total: f64, budget: usize) -> (f64, f64) {
        self.heaviest.clone_from(&self.loads);
        let falling = |a: &f64, b: &f64| b.total_cmp(a);
        if budget < self.heaviest.len() {
            self.heaviest.select_nth_unstable_by(budget, falling);
            self.heaviest.truncate(budget + 1);
        }
        self.heaviest.sort_unstable_by(falling);
        let total = total * (1.0 - WIDE_MARGIN);
        let least_load = total - self.heaviest.iter().take(budget - 1).sum::<f64>();
        let mut rest = total;
        for (count, &load) in self.heaviest.iter().enumerate() {
            if rest <= load {
                return (count as f64 + if load > 0.0 { rest / load } else { 0.0 }, least_load);
            }
            rest -= load;
        }
        (self.heaviest.len() as f64, least_load)
    }
}
