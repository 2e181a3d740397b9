//! The Lagrangian dual of the covering rows (Galvão and ReVelle, 1996).
//!
//! Each row has a demand `w_i` and a multiplier `0 ≤ u_i ≤ w_i`. A column's load and the bound are
//!
//! ```text
//! ℓ_j = Σ {u_i : j covers i},   L(u) = Σ_i u_i - the sum of the p largest ℓ_j.
//! ```
//!
//! The best `u` are the duals of the LP. They are found by an augmented Lagrangian, minimised by
//! coordinate descent over the columns' values `y_j`. With penalties `ρ_i` and `ρ`, the augmented
//! multipliers of a row and of the cardinality row are
//!
//! ```text
//! u_i + ρ_i (1 - Σ {y_j : j covers i}), within 0 and w_i,   and   μ + ρ (Σ_j y_j - p), if positive.
//! ```

use rand::Rng;
use rand::seq::SliceRandom;

use super::residual::Residual;
use crate::tolerance::rounding_error;

/// A first multiplier is this part of its demand.
const FIRST_SHARE: f64 = 0.3;
/// `ρ p / μ` is this many times `ρ_i / w_i` at the mean demand.
const CARDINALITY_PENALTY: f64 = 4.0;
/// For that, `μ` counts as at least this part of the mean demand, so that it never stands still.
const LEAST_SCALE: f64 = 0.1;
/// With a single sweep for each update, the multipliers swing ever wider.
const SWEEPS_PER_UPDATE: usize = 2;
/// These many updates cost a few times the look at every column that follows them.
const UPDATES_PER_ROUND: usize = 3;
/// A Newton step sees only the rows whose multipliers are between their limits. So it is damped ...
const DAMPING: f64 = 0.9;
/// ... and is at most this long.
const MAX_STEP: f64 = 0.2;
/// A column at 0 stays in the sweeps while its load is this part of `μ` ...
const ACTIVE_LOAD: f64 = 0.98;
/// ... and joins those of a new round with this part.
const JOINING_LOAD: f64 = 0.95;

/// Where the method stands, by the numbers of the incidence matrix.
#[derive(Clone)]
pub(super) struct Iterate {
    /// `u`, for each row.
    multipliers: Vec<f64>,
    /// `y`, for each column.
    pub(super) values: Vec<f64>,
    /// `μ`.
    cardinality_multiplier: f64,
}

impl Iterate {
    /// A start for a matrix of these many rows and columns, of which `residual` is left.
    pub(super) fn first(residual: &Residual, (rows, columns): (usize, usize), p: usize) -> Self {
        let mut multipliers = vec![0.0; rows];
        for (&row, demand) in residual.rows.iter().zip(&residual.demands) {
            multipliers[row as usize] = FIRST_SHARE * demand;
        }
        let mean = residual.demands.iter().sum::<f64>() / p as f64;
        let most = residual.covered_demands().fold(0.0, f64::max);
        let cardinality_multiplier = FIRST_SHARE * mean.min(most);
        Self { multipliers, values: vec![0.0; columns], cardinality_multiplier }
    }
}

#[derive(Clone, Copy)]
struct RelaxedRow {
    multiplier: f64,
    /// Before it is put within 0 and the demand.
    augmented: f64,
    penalty: f64,
    demand: f64,
}

impl RelaxedRow {
    /// What the row adds to the slope and to the curvature of each of its columns.
    #[inline]
    fn derivatives(&self) -> [f64; 2] {
        let slope = within(self.augmented, self.demand);
        [slope, if slope == self.augmented { self.penalty } else { 0.0 }]
    }

    /// The dual step: the multiplier becomes the augmented one.
    fn update(&mut self) {
        let shift = self.augmented - self.multiplier;
        self.multiplier = within(self.augmented, self.demand);
        self.augmented = self.multiplier + shift;
    }

    /// The multiplier times what the values lack of meeting the row.
    fn lagrangian_term(&self) -> f64 {
        self.multiplier * ((self.augmented - self.multiplier) / self.penalty)
    }
}

pub(super) struct CoverageDual<'r> {
    residual: &'r Residual,
    p: usize,
    rows: Vec<RelaxedRow>,
    /// Those of each row, apart from it so that a column reads little memory.
    derivatives: Vec<[f64; 2]>,
    cardinality: RelaxedRow,
    /// `y`, for each column.
    pub(super) values: Vec<f64>,
    /// The columns that are in use, or nearly worth using.
    active: Vec<u32>,
    pub(super) work: u64,
}

/// What the multipliers of one round prove.
pub(super) struct DualBound {
    /// No solution misses less demand than this.
    pub(super) bound: f64,
    /// A guess at the LP's value, which no multipliers can beat.
    pub(super) estimate: f64,
    loads: Vec<f64>,
    /// The least of the `p` largest loads, and the largest of the others.
    last_chosen: f64,
    first_rejected: f64,
}

impl DualBound {
    /// Reduced-cost fixing: for each column, whether all solutions below the cutoff open it, or
    /// all leave it closed.
    pub(super) fn fixings(&self, cutoff: f64) -> impl Iterator<Item = Option<bool>> {
        self.loads.iter().map(move |load| {
            let must_open = self.bound + (load - self.first_rejected) >= cutoff;
            let must_close = self.bound + (self.last_chosen - load) >= cutoff;
            (must_open || must_close).then_some(must_open)
        })
    }
}

impl<'r> CoverageDual<'r> {
    /// For the `free` columns of which `residual` was made, which must be more than `p`. A row's
    /// penalty is `penalty` times the geometric mean of its demand and the mean demand, since a
    /// large demand's multiplier stays far below it.
    pub(super) fn new(
        residual: &'r Residual,
        (free, p): (&[u32], usize),
        iterate: &Iterate,
        penalty: f64,
    ) -> Self {
        let mean_demand = residual.demands.iter().sum::<f64>() / residual.rows.len().max(1) as f64;
        let relaxed = |(&row, &demand): (&u32, &f64)| {
            let multiplier = within(iterate.multipliers[row as usize], demand);
            let penalty = (penalty * demand.sqrt() * mean_demand.sqrt()).max(f64::MIN_POSITIVE);
            RelaxedRow { multiplier, augmented: multiplier + penalty, penalty, demand }
        };
        let mut rows: Vec<_> = residual.rows.iter().zip(&residual.demands).map(relaxed).collect();
        let values: Vec<f64> = free.iter().map(|&at| iterate.values[at as usize]).collect();
        for (own, value) in residual.columns.iter().zip(&values).filter(|own| *own.1 > 0.0) {
            for &row in own {
                let row = &mut rows[row as usize];
                row.augmented -= row.penalty * value;
            }
        }
        let multiplier = iterate.cardinality_multiplier;
        let scale = multiplier.max(LEAST_SCALE * mean_demand) / p as f64;
        let penalty = (CARDINALITY_PENALTY * penalty * scale).max(f64::MIN_POSITIVE);
        let augmented = multiplier + penalty * (values.iter().sum::<f64>() - p as f64);
        Self {
            residual,
            p,
            derivatives: rows.iter().map(RelaxedRow::derivatives).collect(),
            rows,
            cardinality: RelaxedRow { multiplier, augmented, penalty, demand: f64::MAX },
            active: (0..values.len() as u32).collect(),
            values,
            work: 3 * residual.columns.size() as u64,
        }
    }

    /// The inverse of [`new`](Self::new).
    pub(super) fn store(&self, free: &[u32], iterate: &mut Iterate) {
        free.iter().zip(&self.values).for_each(|(&at, &value)| iterate.values[at as usize] = value);
        for (&at, row) in self.residual.rows.iter().zip(&self.rows) {
            iterate.multipliers[at as usize] = row.multiplier;
        }
        iterate.cardinality_multiplier = self.cardinality.multiplier;
    }

    /// Improves the values and the multipliers, and then looks at every column.
    pub(super) fn round(
        &mut self,
        random: &mut impl Rng,
        should_stop: impl Fn() -> bool,
    ) -> DualBound {
        // In a fixed order, the multipliers can swing ever wider.
        self.active.shuffle(random);
        for _ in (0..UPDATES_PER_ROUND).take_while(|_| !should_stop()) {
            for _ in 0..SWEEPS_PER_UPDATE {
                self.sweep();
            }
            for (row, derivatives) in self.rows.iter_mut().zip(&mut self.derivatives) {
                row.update();
                *derivatives = row.derivatives();
            }
            self.cardinality.update();
        }
        let dual_bound = self.evaluate();
        let least_load = JOINING_LOAD * self.cardinality.multiplier;
        let columns = self.values.iter().zip(&dual_bound.loads).zip(0..);
        let active = columns.filter(|&((&value, &load), _)| value > 0.0 || load > least_load);
        self.active = active.map(|(_, column)| column).collect();
        self.work += (2 * self.residual.columns.size() + 10 * self.rows.len()) as u64;
        dual_bound
    }

    /// One pass of coordinate descent over the active columns.
    fn sweep(&mut self) {
        let Self { residual, rows, derivatives, cardinality, values, active, work, .. } = self;
        active.retain(|&column| {
            let (own, value) =
                (residual.columns.get(column as usize), &mut values[column as usize]);
            let ([load, curvature], cost) =
                (gather(derivatives, own), cardinality.augmented.max(0.0));
            *work += own.len() as u64 + 10;
            if *value == 0.0 && load <= cost {
                return load > ACTIVE_LOAD * cost;
            }
            let step = DAMPING * (load - cost) / (curvature + cardinality.penalty);
            let new = within(*value + step.clamp(-MAX_STEP, MAX_STEP), 1.0);
            let change = new - std::mem::replace(value, new);
            if change != 0.0 {
                cardinality.augmented += cardinality.penalty * change;
                for &at in own {
                    let row = &mut rows[at as usize];
                    row.augmented -= row.penalty * change;
                    derivatives[at as usize] = row.derivatives();
                }
                *work += 3 * own.len() as u64;
            }
            true
        });
        // Going back the way that it came damps the multipliers too.
        active.reverse();
    }

    /// `L(u)`, less its rounding error and that of any two more loads.
    fn evaluate(&self) -> DualBound {
        let multipliers: Vec<[f64; 1]> = self.rows.iter().map(|row| [row.multiplier]).collect();
        let load = |rows: &[u32]| gather(&multipliers, rows)[0];
        let loads: Vec<f64> = self.residual.columns.iter().map(load).collect();
        let mut ranked = loads.clone();
        let (chosen, &mut first_rejected, _) =
            ranked.select_nth_unstable_by(self.p, |a, b| b.total_cmp(a));
        let total = self.residual.missed + multipliers.as_flattened().iter().sum::<f64>();
        let chosen_load: f64 = chosen.iter().sum();
        let error = 3.0 * rounding_error(self.residual.client_count + self.p + 2);
        let terms = self.rows.iter().chain([&self.cardinality]).map(RelaxedRow::lagrangian_term);
        DualBound {
            bound: total - chosen_load - error * (total + chosen_load),
            estimate: self.residual.missed + terms.sum::<f64>(),
            last_chosen: chosen.iter().copied().fold(f64::MAX, f64::min),
            first_rejected,
            loads,
        }
    }
}

/// The sum of the `items` at these `places`. Four partial sums let the additions overlap.
#[inline]
fn gather<const N: usize>(items: &[[f64; N]], places: &[u32]) -> [f64; N] {
    let add = |a: [f64; N], b: [f64; N]| std::array::from_fn(|at| a[at] + b[at]);
    let (chunks, rest) = places.as_chunks::<4>();
    let mut sums = [[0.0; N]; 4];
    for chunk in chunks {
        sums = std::array::from_fn(|at| add(sums[at], items[chunk[at] as usize]));
    }
    let sum = add(add(sums[0], sums[1]), add(sums[2], sums[3]));
    rest.iter().fold(sum, |sum, &place| add(sum, items[place as usize]))
}

/// `value` within 0 and `most`, and 0 if it is no number.
#[inline]
fn within(value: f64, most: f64) -> f64 {
    let value = if value > 0.0 { value } else { 0.0 };
    if value < most { value } else { most }
}
