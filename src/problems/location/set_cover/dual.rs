//! A dual bound on the size of a cover.
//!
//! With multipliers `u ≥ 0` on the rows and cuts `a x ≥ b`, a column's load is `ℓ_j = Σ_i u_i a_ij`.
//! Every cover `C` has `Σ {ℓ_j : j ∈ C} ≥ Σ_i u_i b_i`, so it has at least as many columns as the
//! largest loads need to reach that sum. This is the surrogate relaxation, and the best `u` are the
//! duals of the cover's LP. Each round [improves](super::augmented) them, and then prices every
//! column, so the bound holds however rough they are. Loads are summed in single precision. All
//! their terms are positive, so a factor covers the rounding error.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

use super::augmented::Iterate;
use super::blocks::{BlockMatrix, LANES, Lanes};
use super::instance::Cover;
use crate::tolerance::SINGLE_PRECISION_TERM;

/// The updates end when the bound is within this part of the slack that the LP leaves in the
/// budget.
const CONVERGED: f64 = 0.3;
/// A look at every column costs several sweeps of the active ones, so it is not taken each time.
const UPDATES_PER_ROUND: usize = 16;
/// The penalty, in mean multipliers: a row left uncovered doubles its multiplier in an update.
const PENALTY: f32 = 1.0;
/// A column is swept if its load is within these many mean multipliers of 1, or within the first
/// of these margins. It is not, beyond the second.
const ACTIVE_RANGE: f32 = 2.2;
const ACTIVE_MARGINS: (f32, f32) = (0.04, 0.5);
/// A sum of the multipliers outside this range gives no bound.
const SOUND_TOTALS: std::ops::Range<f64> = 1e-6..1e12;
/// Columns are shuffled in runs of these many, which stay in the cache.
const SHUFFLED_RUN: usize = 2048;

#[derive(Default)]
pub(super) struct CoverDual {
    matrix: BlockMatrix,
    iterate: Iterate,
    /// For each column, a number that its load does not exceed.
    loads: Vec<f64>,
    heaviest: Vec<f64>,
    rounds: u64,
    estimate: f64,
    /// The looks at a block since this was last taken.
    pub(super) work: u64,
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

    /// That of the last round.
    pub(super) fn estimate(&self) -> f64 {
        self.estimate
    }

    /// Takes up a cover as [`load`](Self::load) does. If it has no multipliers yet, each row starts
    /// with the most that its largest column allows, and is covered by all its columns alike.
    pub(super) fn start(&mut self, cover: &mut Cover, budget: usize) {
        if cover.multipliers.iter().all(|&multiplier| multiplier == 0.0) {
            let shares: Vec<f64> =
                cover.columns.frequencies().iter().map(|&own| 1.0 / own as f64).collect();
            cover.multipliers.fill(1.0);
            for (rows, value) in cover.columns.iter().zip(&mut cover.values) {
                let part = 1.0 / rows.len().max(1) as f64;
                *value = part * rows.iter().map(|&row| shares[row as usize]).sum::<f64>();
                for &row in rows {
                    cover.multipliers[row as usize] = cover.multipliers[row as usize].min(part);
                }
            }
        }
        self.load(cover, budget);
    }

    /// Takes up a cover's cuts, values and multipliers.
    pub(super) fn load(&mut self, cover: &Cover, budget: usize) {
        let Self { matrix, iterate, .. } = self;
        matrix.load(cover);
        let rows = cover.row_count();
        let mean = budget.min(rows) as f32 / rows as f32;
        iterate.penalty = PENALTY * mean;
        iterate.active_load = 1.0 - (ACTIVE_RANGE * mean).clamp(ACTIVE_MARGINS.0, ACTIVE_MARGINS.1);
        iterate.values.clear();
        iterate.values.extend(cover.values.iter().map(|&value| value as f32));
        iterate.multipliers.clear();
        iterate.multipliers.resize(matrix.sides.len(), [0.0; LANES]);
        let (of_rows, of_cuts) =
            iterate.multipliers.as_flattened_mut().split_at_mut(rows.next_multiple_of(LANES));
        of_rows.iter_mut().zip(&cover.multipliers).for_each(|(own, &given)| *own = given as f32);
        for ((own, cut), scale) in
            of_cuts.iter_mut().zip(&cover.cuts).zip(matrix.scales.as_flattened())
        {
            *own = cut.multiplier as f32 / scale;
        }
        iterate.active.clear();
        iterate.active.extend(0..matrix.len() as u32);
        iterate.augment(matrix);
    }

    /// Improves the values and multipliers, and then looks at every column.
    pub(super) fn round(&mut self, cover: &mut Cover, budget: usize) -> DualBound {
        let Self { matrix, iterate, loads, .. } = self;
        self.rounds += 1;
        // Neighbouring columns are alike, and coordinate descent is slow if it takes them in turn.
        let mut random = Xoshiro256PlusPlus::seed_from_u64(self.rounds);
        iterate.active.chunks_mut(SHUFFLED_RUN).for_each(|run| run.shuffle(&mut random));
        self.estimate = iterate.solve(matrix, UPDATES_PER_ROUND, &[]);
        self.work += ((UPDATES_PER_ROUND + 1) * matrix.size()) as u64;
        cover.values.iter_mut().zip(&iterate.values).for_each(|(own, &value)| *own = value.into());
        let (of_rows, of_cuts) =
            iterate.multipliers.as_flattened().split_at(cover.row_count().next_multiple_of(LANES));
        cover.multipliers.iter_mut().zip(of_rows).for_each(|(own, &found)| *own = found.into());
        for ((cut, own), scale) in
            cover.cuts.iter_mut().zip(of_cuts).zip(matrix.scales.as_flattened())
        {
            cut.multiplier = (own * scale).into();
        }
        let error = 1.0 + (matrix.longest + LANES) as f64 * SINGLE_PRECISION_TERM;
        let mut multipliers = std::mem::take(&mut iterate.average);
        loads.clear();
        loads.extend(
            (0..matrix.len()).map(|j| f64::from(matrix.column(j).dot(&multipliers)) * error),
        );
        let core = f64::from(iterate.active_load);
        let is_active = |&j: &u32| iterate.values[j as usize] > 0.0 || loads[j as usize] > core;
        iterate.active.clear();
        iterate.active.extend((0..matrix.len() as u32).filter(is_active));
        let (bound, least_load) = self.knapsack_bound(self.total(&multipliers) / error, budget);
        // Under feasible multipliers the other columns of a cover have loads of 1 at most.
        self.make_feasible(&mut multipliers);
        let feasible = self.total(&multipliers) / (error * error);
        let least_load = least_load.max(feasible - (budget - 1) as f64);
        DualBound { bound: bound.max(feasible), estimate: self.estimate, least_load }
    }

    /// An estimate of the LP's value if the marked columns sum to 1, or else are not used.
    pub(super) fn probe(&mut self, updates: usize, marks: &[bool], is_used: bool) -> f64 {
        self.work += (updates * self.matrix.size()) as u64;
        let mut iterate = self.iterate.clone();
        if !is_used {
            iterate.exclude(&self.matrix, marks);
        }
        iterate.solve(&self.matrix, updates, if is_used { marks } else { &[] })
    }

    fn total(&self, multipliers: &[Lanes]) -> f64 {
        let terms = multipliers.as_flattened().iter().zip(self.matrix.sides.as_flattened());
        let total: f64 = terms.map(|(&own, &side)| f64::from(own) * f64::from(side)).sum();
        // Multipliers from a checkpoint may be anything, and loads must not overflow or underflow.
        if SOUND_TOTALS.contains(&total) { total } else { 0.0 }
    }

    /// Scales the multipliers of each overloaded column down to a load of 1. No load rises by that,
    /// so they end as a feasible solution of the dual.
    fn make_feasible(&self, multipliers: &mut [Lanes]) {
        for column in (0..self.loads.len()).filter(|&column| self.loads[column] > 1.0) {
            let column = self.matrix.column(column);
            let load = column.dot(multipliers);
            if load > 1.0 {
                column.scale(multipliers, load.recip());
            }
        }
    }

    /// The bound and the least load, given the sum of the multipliers.
    fn knapsack_bound(&mut self, total: f64, budget: usize) -> (f64, f64) {
        if total == 0.0 {
            return (0.0, 0.0);
        }
        let heaviest = &mut self.heaviest;
        heaviest.clone_from(&self.loads);
        let falling = |a: &f64, b: &f64| b.total_cmp(a);
        if budget < heaviest.len() {
            heaviest.select_nth_unstable_by(budget, falling);
            heaviest.truncate(budget + 1);
        }
        heaviest.sort_unstable_by(falling);
        let least_load = total - heaviest.iter().take(budget - 1).sum::<f64>();
        let mut rest = total;
        for (count, &load) in heaviest.iter().enumerate() {
            if rest <= load {
                return (count as f64 + if load > 0.0 { rest / load } else { 0.0 }, least_load);
            }
            rest -= load;
        }
        (heaviest.len() as f64, least_load)
    }
}
