//! Scaling: the numbers that the LP solvers see, which must suit their absolute tolerances.
//!
//! All factors are powers of two, and so exact. Bounds are computed from the model's own numbers,
//! so whatever is clipped here can weaken a bound but never make it false.

use spanwright_cuts::Row;

use super::model::Model;

/// The median cost is scaled to about this, so that the solver's tolerance of 1e-7 neither hides
/// the tie-breaks nor spoils the ninth digit of a bound.
pub(super) const TYPICAL_COST: f64 = 512.0;
/// No cost that matters is scaled to much more than this, beside which 1e-7 is the last digit.
const LARGEST_COST: f64 = 1e9;
/// A cost of these many times the gap keeps its column at a bound, whatever its exact size.
const PROHIBITIVE: f64 = 1024.0;

/// A row is left as it is if its largest coefficient lies between these. HiGHS drops coefficients
/// below 1e-9, and refuses those from 1e15 on.
const SMALL_ROW: f64 = 1e-4;
const LARGE_ROW: f64 = 1e9;
/// A larger row is scaled down to this and no further, so that its small coefficients survive.
const SCALED_ROW: f64 = 1e6;
/// A matrix whose coefficients are within this factor of each other and of 1 needs no scaling.
const EVEN_MATRIX: f64 = 1e3;
/// HiGHS takes 1e20 for infinity, and refuses that as a lower bound.
const LARGEST_BOUND: f64 = 1e19;

/// The scaling of the objective.
///
/// It goes by the costs that a better solution than the incumbent can afford. Otherwise a big-M
/// cost, which stands for a forbidden choice, would push all the others below the tolerances.
#[derive(Clone, Copy)]
pub(super) struct CostScale {
    /// The solver's costs are the model's times this.
    pub(super) factor: f64,
    /// The least value of the objective within the columns' bounds.
    floor: f64,
    /// The distance from there to the incumbent for which the factor was chosen.
    gap: f64,
}

impl CostScale {
    pub(super) fn new(model: &Model, incumbent: f64) -> Self {
        let costly = model.columns.iter().filter(|column| column.cost != 0.0);
        let least = costly.map(|c| (c.cost * c.lower).min(c.cost * c.upper));
        let floor = model.constant + least.sum::<f64>();
        let gap = if incumbent > floor { incumbent - floor } else { f64::INFINITY };
        let mut sizes: Vec<f64> = model.columns.iter().map(|column| column.cost.abs()).collect();
        sizes.retain(|&size| size > 0.0);
        sizes.sort_unstable_by(f64::total_cmp);
        sizes.truncate(sizes.partition_point(|&size| size <= PROHIBITIVE * gap).max(1));
        let factor = sizes.last().map_or(1.0, |largest| {
            power_of_two((TYPICAL_COST / sizes[sizes.len() / 2]).min(LARGEST_COST / largest))
        });
        Self { factor, floor, gap }
    }

    /// Whether the incumbent has improved so much that other costs may matter now.
    pub(super) fn is_outdated(&self, incumbent: f64) -> bool {
        incumbent > self.floor && PROHIBITIVE * (incumbent - self.floor) < self.gap
    }

    /// A cost as the solver sees it.
    pub(super) fn apply(&self, cost: f64) -> f64 {
        (self.factor * cost).clamp(-2.0 * LARGEST_COST, 2.0 * LARGEST_COST)
    }
}

/// What a row is multiplied by for the simplex method.
pub(super) fn row_factor(row: &Row) -> f64 {
    match row.terms().iter().map(|(_, value)| value.abs()).reduce(f64::max) {
        Some(largest) if largest > LARGE_ROW => power_of_two(SCALED_ROW / largest),
        Some(largest) if largest < SMALL_ROW => power_of_two(1.0 / largest),
        _ => 1.0,
    }
}

/// Whether the coefficients differ so much in size that the solver should scale the matrix.
pub(super) fn needs_scaling<'r>(rows: impl Iterator<Item = &'r Row>) -> bool {
    let sizes = rows.flat_map(Row::terms).map(|(_, value)| value.abs());
    let (least, most) = sizes.fold((1.0, 1.0), |(a, b), size| (size.min(a), size.max(b)));
    most > EVEN_MATRIX * least
}

/// The bounds of a row or a column, relaxed where HiGHS would refuse them.
pub(super) fn solver_bounds(lower: f64, upper: f64) -> (f64, f64) {
    (lower.min(LARGEST_BOUND), upper.max(-LARGEST_BOUND))
}

/// The nearest one that is finite and not zero.
fn power_of_two(value: f64) -> f64 {
    value.log2().round().clamp(-1000.0, 1000.0).exp2()
}
