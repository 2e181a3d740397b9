//! A dual bound on the size of a cover.
//!
//! With multipliers `u ≥ 0` on the rows, a column's load is `ℓ_j = Σ {u_i : j covers i}`. Every
//! cover `C` has `Σ {ℓ_j : j ∈ C} ≥ Σ_i u_i`, so it has at least as many columns as the largest
//! loads need to reach that sum. This is the surrogate relaxation, and the best `u` are the duals
//! of the cover's LP.
//!
//! They are found by an augmented Lagrangian, minimised by coordinate descent over the columns.
//! With the penalty `ρ`, a row's augmented multiplier is `u_i + ρ (1 - Σ {x_j : j covers i})`.
//! Unlike a subgradient method it is not slowed by thousands of nearly equal columns, and unlike
//! the simplex method it can go on from where it was after rows and columns have been removed.

use super::instance::Cover;
use crate::tolerance::WIDE_MARGIN;

/// The updates end when the bound is within this part of the slack that the LP leaves in the
/// budget.
const CONVERGED: f64 = 0.3;
/// The values need not settle before the multipliers follow them.
const SWEEPS_PER_UPDATE: usize = 2;
/// A look at every column costs several sweeps of the active ones, so it is not taken each time.
const UPDATES_PER_ROUND: usize = 5;
/// A column is worth using at a load of 1, and is swept from this load on.
const ACTIVE_LOAD: f64 = 0.9;

#[derive(Default)]
pub(super) struct CoverDual {
    /// For each row. Only the positive ones count in a load.
    augmented_multipliers: Vec<f64>,
    penalty: f64,
    /// The columns that are in use, or nearly worth using.
    active: Vec<u32>,
    loads: Vec<f64>,
    heaviest: Vec<f64>,
}

/// What a round of dual updates has shown.
pub(super) struct DualBound {
    /// Every cover has at least these many columns.
    pub(super) bound: f64,
    /// A guess at the LP's value, which no multipliers can beat.
    pub(super) estimate: f64,
    /// A column with less load than this is in no cover within the budget.
    pub(super) least_load: f64,
}

impl DualBound {
    /// Whether more rounds would hardly help.
    pub(super) fn has_converged(&self, budget: usize) -> bool {
        (self.estimate - self.bound).abs() < CONVERGED * (budget as f64 - self.estimate)
    }
}

impl CoverDual {
    pub(super) fn loads(&self) -> &[f64] {
        &self.loads
    }

    /// Takes up a cover's values and multipliers.
    pub(super) fn load(&mut self, cover: &Cover, budget: usize) {
        // About the mean multiplier, so that a row left uncovered doubles its multiplier in one
        // update.
        self.penalty = budget.min(cover.row_count()) as f64 / cover.row_count() as f64;
        self.augmented_multipliers.clear();
        self.augmented_multipliers
            .extend(cover.multipliers.iter().map(|multiplier| multiplier + self.penalty));
        for (rows, &value) in
            cover.columns.iter().zip(&cover.values).filter(|(_, value)| **value > 0.0)
        {
            rows.iter()
                .for_each(|&row| self.augmented_multipliers[row as usize] -= self.penalty * value);
        }
        self.active.clear();
        self.active.extend(0..cover.columns.len() as u32);
    }

    /// Improves the values and multipliers, and then looks at every column.
    pub(super) fn round(&mut self, cover: &mut Cover, budget: usize) -> DualBound {
        let mut estimate = 0.0;
        for _ in 0..UPDATES_PER_ROUND {
            for _ in 0..SWEEPS_PER_UPDATE {
                self.sweep(cover);
            }
            estimate = 0.0;
            for (augmented, multiplier) in
                self.augmented_multipliers.iter_mut().zip(&mut cover.multipliers)
            {
                let shift = *augmented - *multiplier;
                *multiplier = augmented.max(0.0);
                *augmented = *multiplier + shift;
                estimate += *multiplier * shift / self.penalty;
            }
        }
        self.loads.clear();
        let load =
            |rows: &[u32]| rows.iter().map(|&row| cover.multipliers[row as usize]).sum::<f64>();
        self.loads.extend(cover.columns.iter().map(load));
        let is_active =
            |&j: &u32| cover.values[j as usize] > 0.0 || self.loads[j as usize] > ACTIVE_LOAD;
        self.active.clear();
        self.active.extend((0..self.loads.len() as u32).filter(is_active));
        let (bound, least_load) = self.knapsack_bound(cover.multipliers.iter().sum(), budget);
        DualBound { bound, estimate: estimate + cover.values.iter().sum::<f64>(), least_load }
    }

    fn sweep(&mut self, cover: &mut Cover) {
        let Self { augmented_multipliers, penalty, active, .. } = self;
        active.retain(|&column| {
            let (rows, value) =
                (cover.columns.get(column as usize), &mut cover.values[column as usize]);
            let (mut load, mut active_rows) = (0.0, 0_u32);
            for &row in rows {
                let augmented = augmented_multipliers[row as usize];
                load += if augmented > 0.0 { augmented } else { 0.0 };
                active_rows += u32::from(augmented > 0.0);
            }
            if *value == 0.0 && load <= 1.0 {
                return load > ACTIVE_LOAD;
            }
            // Lowering a value can make more rows active, so that step is taken with more care.
            let curvature = f64::from(active_rows) + if load < 1.0 { 1.0 } else { 0.0 };
            let change = ((load - 1.0) / (*penalty * curvature)).max(-*value);
            *value += change;
            rows.iter().for_each(|&row| augmented_multipliers[row as usize] -= *penalty * change);
            true
        });
    }

    /// The bound and the least load, given the sum of the multipliers.
    fn knapsack_bound(&mut self, total: f64, budget: usize) -> (f64, f64) {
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
