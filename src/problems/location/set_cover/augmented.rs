//! An augmented Lagrangian method for the cover's LP.
//!
//! With the multipliers `u` and the penalty `ρ`, the augmented multiplier of a row `a x ≥ b` is
//! `w = u + ρ (b - a x)`. Coordinate descent over the columns minimises `Σ x + Σ max(0, w)² / 2ρ`,
//! and then `u` becomes `max(0, w)`. Unlike a subgradient method this is not slowed by thousands of
//! nearly equal columns, and unlike the simplex method it can go on from where it was after rows
//! and columns have been removed.

use super::blocks::{BlockMatrix, LANES, Lanes, per_lane, sum};

/// A column moves by this part of its Newton step. With whole steps and one sweep for each update,
/// the multipliers oscillate.
const DAMPING: f32 = 0.7;

/// Where the method stands.
#[derive(Clone, Default)]
pub(super) struct Iterate {
    pub(super) penalty: f32,
    /// A column is worth using at a load of 1, and is swept from this load on.
    pub(super) active_load: f32,
    pub(super) values: Vec<f32>,
    pub(super) multipliers: Vec<Lanes>,
    pub(super) augmented: Vec<Lanes>,
    /// The mean of the multipliers in the last [`solve`](Self::solve), which gives a better bound.
    pub(super) average: Vec<Lanes>,
    /// The columns that are swept.
    pub(super) active: Vec<u32>,
}

impl Iterate {
    /// Computes the augmented multipliers from the others and the values.
    pub(super) fn augment(&mut self, matrix: &BlockMatrix) {
        self.augmented.clone_from(&self.multipliers);
        let sides = matrix.sides.as_flattened();
        for (augmented, side) in self.augmented.as_flattened_mut().iter_mut().zip(sides) {
            *augmented += self.penalty * side;
        }
        for (column, &value) in self.values.iter().enumerate().filter(|(_, value)| **value > 0.0) {
            matrix.column(column).add_to(&mut self.augmented, -self.penalty * value);
        }
    }

    /// Takes the marked columns out of the LP.
    pub(super) fn exclude(&mut self, matrix: &BlockMatrix, marks: &[bool]) {
        for &column in self.active.iter().filter(|&&column| marks[column as usize]) {
            let value = std::mem::take(&mut self.values[column as usize]);
            matrix.column(column as usize).add_to(&mut self.augmented, self.penalty * value);
        }
        self.active.retain(|&column| !marks[column as usize]);
    }

    /// Updates the multipliers these many times, and returns an estimate of the LP's value. If any
    /// columns have `marks`, a further row asks that they sum to 1.
    pub(super) fn solve(&mut self, matrix: &BlockMatrix, updates: usize, marks: &[bool]) -> f64 {
        let marked = self.values.iter().zip(marks).filter(|(_, is_marked)| **is_marked);
        let used: f32 = marked.map(|(value, _)| value).sum();
        let lack = if marks.is_empty() { 0.0 } else { 1.0 - used };
        // The multiplier and the augmented multiplier of the further row.
        let (mut own, mut own_augmented) = (0.0_f32, self.penalty * lack);
        let mut weighted = 0.0;
        self.average.clear();
        self.average.resize(self.multipliers.len(), [0.0; LANES]);
        for _ in 0..updates {
            own_augmented = self.sweep(matrix, marks, own_augmented);
            let shift = own_augmented - own;
            own = own_augmented.max(0.0);
            own_augmented = own + shift;
            weighted = own * shift + self.update(1.0 / updates as f32);
        }
        let values = self.values.iter().map(|&value| f64::from(value));
        values.sum::<f64>() + f64::from(weighted / self.penalty)
    }

    /// Takes a step for each active column. The last argument and the result are the augmented
    /// multiplier of the row of the marked ones.
    fn sweep(&mut self, matrix: &BlockMatrix, marks: &[bool], mut own_augmented: f32) -> f32 {
        let (penalty, active_load, mut kept) = (self.penalty, self.active_load, 0);
        let (values, augmented) = (&mut self.values[..], &mut self.augmented[..]);
        let active = &mut self.active[..];
        for at in 0..active.len() {
            let column = active[at] as usize;
            let (entries, value) = (matrix.column(column), values[column]);
            let (mut load, mut norm) = entries.dot_positive(augmented);
            let is_marked = marks.get(column) == Some(&true);
            if is_marked && own_augmented > 0.0 {
                (load, norm) = (load + own_augmented, norm + 1.0);
            }
            active[kept] = column as u32;
            kept += usize::from((value > 0.0) | (load > active_load));
            if (value > 0.0) | (load > 1.0) {
                // Lowering a value can make more rows active, so that step is taken with more care.
                let curvature = norm + f32::from(load < 1.0);
                let change = (DAMPING * (load - 1.0) / (penalty * curvature)).max(-value);
                values[column] = value + change;
                entries.add_to(augmented, -penalty * change);
                own_augmented -= if is_marked { penalty * change } else { 0.0 };
            }
        }
        self.active.truncate(kept);
        own_augmented
    }

    /// Moves the multipliers, and adds this part of them to the average. Returns `ρ Σ u (b - a x)`.
    fn update(&mut self, part: f32) -> f32 {
        let mut sums = [0.0; LANES];
        let blocks = self.augmented.iter_mut().zip(&mut self.multipliers).zip(&mut self.average);
        for ((augmented, multipliers), average) in blocks {
            let shifts: Lanes = per_lane(|lane| augmented[lane] - multipliers[lane]);
            let new: Lanes =
                per_lane(|lane| if augmented[lane] > 0.0 { augmented[lane] } else { 0.0 });
            *multipliers = new;
            *augmented = per_lane(|lane| new[lane] + shifts[lane]);
            *average = per_lane(|lane| average[lane] + part * new[lane]);
            sums = per_lane(|lane| sums[lane] + new[lane] * shifts[lane]);
        }
        sum(sums)
    }
}
