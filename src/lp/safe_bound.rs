//! Safe dual bounds, which hold whatever the LP solver did (Neumaier and Shcherbina, "Safe bounds
//! in linear and mixed-integer linear programming", 2004), and reduced-cost fixing from them.
//!
//! For `min c x` with `b⁻ ≤ A x ≤ b⁺` and `l ≤ x ≤ u`, any multipliers `y` with reduced costs
//! `r = c - y A` give
//!
//! ```text
//! c x ≥ Σ_i min(y_i b⁻_i, y_i b⁺_i) + Σ_j min(r_j l_j, r_j u_j).
//! ```
//!
//! Poor multipliers give a poor bound, never a false one. With `c = 0`, a positive bound is a
//! Farkas proof of infeasibility. Each rounding error is bounded as it is made, and taken off.
//!
//! A user's own model may have infinite bounds, with which the least error in `r_j` would leave no
//! bound at all. There an `r_j` within [`FREE_COLUMN_TOLERANCE`] of 0 counts as 0.

use spanwright_cuts::Row;

use super::model::Model;
use crate::graph::exact_sum;
use crate::tolerance::{
    FREE_COLUMN_TOLERANCE, SAFETY_MARGIN, WIDE_BOUND, WIDE_COLUMN_TOLERANCE, rounding_error,
};

/// A proven lower bound, with the reduced costs that go with it.
#[derive(Clone, Debug, Default)]
pub(super) struct SafeBound {
    pub(super) bound: f64,
    /// For each column, the reduced cost and the most by which that can be off.
    reduced_costs: Vec<(f64, f64)>,
}

/// A column, with its new lower and upper bound.
pub(super) type BoundChange = (u32, f64, f64);

/// The bounds of all columns.
#[derive(Clone, Debug, Default)]
pub(crate) struct Domain {
    pub(crate) lower: Vec<f64>,
    pub(crate) upper: Vec<f64>,
}

impl SafeBound {
    /// Bounds the model's objective by the rows' multipliers.
    pub(super) fn prove<'r>(
        &mut self,
        model: &Model,
        domain: &Domain,
        multipliers: impl Iterator<Item = (&'r Row, f64)>,
    ) {
        let costs = model.columns.iter().map(|column| column.cost);
        self.compute(model.constant, costs, model.is_general, domain, multipliers);
    }

    /// The bound on an objective of 0. Above 0, it shows that no point of the domain satisfies
    /// the rows.
    pub(super) fn of_ray<'r>(
        model: &Model,
        domain: &Domain,
        ray: impl Iterator<Item = (&'r Row, f64)>,
    ) -> Self {
        let mut safe_bound = Self::default();
        safe_bound.compute(0.0, domain.lower.iter().map(|_| 0.0), model.is_general, domain, ray);
        safe_bound
    }

    fn compute<'r>(
        &mut self,
        constant: f64,
        costs: impl Iterator<Item = f64>,
        is_general: bool,
        domain: &Domain,
        multipliers: impl Iterator<Item = (&'r Row, f64)>,
    ) {
        self.reduced_costs.clear();
        self.reduced_costs.extend(costs.map(|cost| (cost, 0.0)));
        let mut terms = vec![constant];
        for (row, multiplier) in multipliers.filter(|&(_, multiplier)| multiplier != 0.0) {
            let side = if multiplier > 0.0 { row.lower() } else { row.upper() };
            if !(side * multiplier).is_finite() {
                continue;
            }
            terms.push(side * multiplier);
            for &(column, coefficient) in row.terms() {
                let (cost, error) = &mut self.reduced_costs[column];
                let product = coefficient * multiplier;
                *cost -= product;
                *error += rounding_error(1) * (product.abs() + cost.abs());
            }
        }
        for (column, &(cost, error)) in self.reduced_costs.iter().enumerate() {
            let (lower, upper) = (domain.lower[column], domain.upper[column]);
            let term = if is_general && lower.abs().max(upper.abs()) > WIDE_BOUND {
                least_wide_term(cost, error, lower, upper)
            } else {
                let least_at = |bound: f64| cost * bound - error * bound.abs();
                least_at(lower).min(least_at(upper))
            };
            if term != 0.0 {
                terms.push(term);
            }
        }
        // Each term was rounded once or twice, and the sum once more.
        let size: f64 = terms.iter().map(|term| term.abs()).sum();
        let bound = exact_sum(terms) - rounding_error(4) * size;
        self.bound = if bound.is_finite() { bound } else { f64::NEG_INFINITY };
    }

    pub(super) fn reduced_costs(&self) -> Vec<f64> {
        self.reduced_costs.iter().map(|&(cost, _)| cost).collect()
    }

    pub(super) fn reduced_cost(&self, column: usize) -> f64 {
        self.reduced_costs[column].0
    }

    /// By how much a column's reduced cost is below 0, if rounding cannot explain that.
    pub(super) fn negative_part(&self, column: usize) -> Option<f64> {
        let (cost, error) = self.reduced_costs[column];
        (cost < -error).then_some(-cost)
    }

    /// Reduced-cost fixing: the integer columns whose bounds `cutoff` tightens, in rising order.
    pub(super) fn fixings(&self, model: &Model, domain: &Domain, cutoff: f64) -> Vec<BoundChange> {
        let mut changes = Vec::new();
        for column in (0..model.columns.len()).filter(|&column| model.columns[column].is_integer) {
            let (lower, upper) = self.range_below(cutoff, column, domain);
            if (lower, upper) != (domain.lower[column], domain.upper[column]) {
                changes.push((column as u32, lower, upper));
            }
        }
        changes
    }

    /// The bounds within which an integer column must stay for the objective to be below `cutoff`:
    /// it moves at most `⌊(cutoff - bound) / |r_j|⌋` from the bound that its reduced cost favours.
    fn range_below(&self, cutoff: f64, column: usize, domain: &Domain) -> (f64, f64) {
        let (lower, upper) = (domain.lower[column], domain.upper[column]);
        let (cost, error) = self.reduced_costs[column];
        let rate = cost.abs() - error;
        let steps = ((cutoff - self.bound) / rate * (1.0 + SAFETY_MARGIN)).floor();
        let is_noise = lower.abs().max(upper.abs()) > WIDE_BOUND
            && is_negligible(cost, error, FREE_COLUMN_TOLERANCE);
        if rate <= 0.0 || is_noise || !(0.0..upper - lower).contains(&steps) {
            (lower, upper)
        } else if cost > 0.0 {
            (lower, lower + steps)
        } else {
            (upper - steps, upper)
        }
    }
}

/// Whether a reduced cost is within the tolerance of 0, relative to the size of its terms.
fn is_negligible(cost: f64, error: f64, tolerance: f64) -> bool {
    cost.abs() * rounding_error(1) <= tolerance * error
}

/// The least of `cost * x` between bounds of which one is infinite or huge. A negligible cost is
/// charged at the point between them that is nearest to 0.
fn least_wide_term(cost: f64, error: f64, lower: f64, upper: f64) -> f64 {
    let best = if cost > 0.0 { lower } else { upper };
    let tolerance = if best.is_finite() { WIDE_COLUMN_TOLERANCE } else { FREE_COLUMN_TOLERANCE };
    let at =
        if is_negligible(cost, error, tolerance) { 0.0_f64.max(lower).min(upper) } else { best };
    if at.is_finite() { cost * at - error * at.abs() } else { f64::NEG_INFINITY }
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::super::Column;
    use super::*;

    #[test]
    fn any_multipliers_give_a_true_bound_and_true_fixings() {
        let (mut fixings, mut refutations) = (0, 0);
        for seed in 0..3000 {
            let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
            let mut integer = |low: i32, high: i32| f64::from(random.random_range(low..=high));
            let mut model = Model::default();
            (0..3).for_each(|_| _ = model.add_column(Column::integer(integer(-5, 5), -1.0, 2.0)));
            let row = |_| {
                let terms: Vec<_> = (0..3).map(|column| (column, integer(-2, 2))).collect();
                let (lower, width) = (integer(-3, 3), [0.0, 2.0, f64::INFINITY][seed as usize % 3]);
                (Row::between(terms, lower, lower + width), integer(-9, 9) / 7.0)
            };
            let rows: Vec<(Row, f64)> = (0..2).map(row).collect();
            let multipliers = || rows.iter().map(|(row, multiplier)| (row, *multiplier));
            let domain = Domain { lower: vec![-1.0; 3], upper: vec![2.0; 3] };
            let mut safe_bound = SafeBound::default();
            safe_bound.prove(&model, &domain, multipliers());
            let is_proven_infeasible =
                SafeBound::of_ray(&model, &domain, multipliers()).bound > 0.0;
            let cutoff = safe_bound.bound + integer(1, 9);
            let ranges = [0, 1, 2].map(|column| safe_bound.range_below(cutoff, column, &domain));
            let points =
                (0..64).map(|code| [0, 2, 4].map(|shift| f64::from((code >> shift & 3) - 1)));
            for point in points.filter(|x| rows.iter().all(|(row, _)| row.violation(x) <= 0.0)) {
                let cost = model.cost_of(&point);
                assert!(!is_proven_infeasible && safe_bound.bound <= cost, "seed {seed}");
                let is_kept =
                    point.iter().zip(ranges).all(|(x, (low, high))| (low..=high).contains(x));
                assert!(is_kept || cost >= cutoff, "seed {seed}");
            }
            fixings += ranges.iter().filter(|&&range| range != (-1.0, 2.0)).count();
            refutations += usize::from(is_proven_infeasible);
        }
        assert!(fixings > 1000 && refutations > 10, "{fixings} {refutations}");
    }
}
