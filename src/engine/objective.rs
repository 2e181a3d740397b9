//! The arithmetic of objective values: when a bound prunes, and how it is rounded.

use crate::tolerance::{
    MAX_DECIMAL_STEPS, MAX_INPUT_STEPS, MAX_WHOLE_STEPS, REAL_GAP, SIZE_TOLERANCE, STEP_TOLERANCE,
    rounding_error,
};

/// Inputs with more decimals than this are taken as real.
const MAX_DECIMALS: i32 = 12;

/// The largest whole or decimal number of which all `values` are multiples, if there is one.
///
/// ```
/// use spanwright::engine::granularity_of;
///
/// assert_eq!(granularity_of([6.0, -9.0, 0.0]), Some(3.0));
/// assert_eq!(granularity_of([0.25, 1.1]), Some(0.05));
/// assert_eq!(granularity_of([1.0, 2.0_f64.sqrt()]), None);
/// ```
pub fn granularity_of(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (mut decimals, mut divisor, mut largest) = (0, 0_u64, 0.0_f64);
    for value in values {
        largest = largest.max(value.abs());
        loop {
            let top = largest * 10_f64.powi(decimals);
            if decimals > MAX_DECIMALS || !value.is_finite() || top > 2_f64.powi(53) {
                return None;
            }
            // A large value may be known to fewer decimals than the small ones have.
            let count = |own: i32| Some(steps(value, own)? * 10_u64.pow((decimals - own) as u32));
            if let Some(count) = (0..=decimals).rev().find_map(count) {
                divisor = greatest_common_divisor(divisor, count);
                break;
            }
            decimals += 1;
            divisor *= 10;
        }
    }
    Some(divisor.max(1) as f64 / 10_f64.powi(decimals))
}

/// The size of `value` in units of its last decimal, if it has no more than these.
fn steps(value: f64, decimals: i32) -> Option<u64> {
    let scaled = value.abs() * 10_f64.powi(decimals);
    // A decimal is off by a few units in the last place, and a whole number by none. With too many
    // digits, any number would pass for a decimal.
    let noise = if scaled < MAX_INPUT_STEPS { rounding_error(4) * scaled } else { 0.0 };
    let fits =
        (scaled - scaled.round()).abs() <= noise && (decimals == 0 || scaled < MAX_INPUT_STEPS);
    fits.then_some(scaled.round() as u64)
}

pub(crate) fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

pub(crate) fn relative_gap(objective: Option<f64>, bound: Option<f64>) -> Option<f64> {
    let (objective, bound) = (objective?, bound?);
    let size = objective.abs().max(bound.abs());
    Some(if bound == objective { 0.0 } else { (objective - bound).abs() / size })
}

/// The values that a problem's objective can take.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid(pub(crate) Option<f64>);

impl Grid {
    /// The step near `value`, and the error forgiven there.
    fn step_near(self, value: f64) -> Option<(f64, f64)> {
        let most =
            |step: f64| if step.fract() == 0.0 { MAX_WHOLE_STEPS } else { MAX_DECIMAL_STEPS };
        let step = self.0.filter(|&step| value.abs() < most(step) * step)?;
        Some((step, (STEP_TOLERANCE * step + SIZE_TOLERANCE * value.abs()).min(step / 2.0)))
    }

    /// A node whose bound is at least this holds nothing better than `incumbent`.
    pub(crate) fn cutoff(self, incumbent: f64) -> f64 {
        match self.step_near(incumbent) {
            Some((step, tolerance)) => incumbent - step + tolerance,
            None if incumbent.is_finite() => incumbent - REAL_GAP * incumbent.abs(),
            None => incumbent,
        }
    }

    pub(crate) fn round_up(self, bound: f64) -> f64 {
        let Some((step, tolerance)) = self.step_near(bound) else { return bound };
        ((bound - tolerance) / step).ceil() * step + 0.0
    }

    /// Whether `value` can be a solution's value.
    pub(super) fn holds(self, value: f64) -> bool {
        self.step_near(value).is_none_or(|(step, tolerance)| {
            (value - (value / step).round() * step).abs() <= 0.01 * step + tolerance
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bound_on_the_next_better_value_does_not_prune() {
        for (step, incumbent) in [
            (1.0, 5.0),
            (1e-6, 7e-6),
            (1e9, 4e9),
            (1.0, 9e11),
            (1.0, 9e14),
            (0.01, 9e11),
            (0.1, -0.3),
        ] {
            let cutoff = Grid(Some(step)).cutoff(incumbent);
            assert!(incumbent - step < cutoff && cutoff < incumbent - 0.4 * step);
        }
    }

    #[test]
    fn rounding_forgives_floating_point_error() {
        assert_eq!(Grid(Some(1.0)).round_up(3.0 + 1e-9), 3.0);
        assert_eq!(Grid(Some(1.0)).round_up(3.001), 4.0);
        assert_eq!(Grid(Some(2.0)).round_up(-3.0), -2.0);
        assert_eq!(Grid(None).round_up(3.001), 3.001);
    }

    #[test]
    fn granularity_does_not_depend_on_the_order() {
        for values in [[1.5, 1e11], [0.001, 123_456_789_012.0], [0.001, 1_234_567_890.5]] {
            let step = granularity_of(values);
            assert!(step.is_some() && step == granularity_of([values[1], values[0]]), "{values:?}");
        }
    }

    #[test]
    fn granularity_survives_scaling() {
        assert_eq!(granularity_of([3.0 * 1e-6, 7.0 * 1e-6]), Some(1e-6));
        assert_eq!(granularity_of([3e9, 7e9]), Some(1e9));
        assert_eq!(granularity_of([1e-20, 1.0]), None);
        assert_eq!(granularity_of([1e300]), None);
        assert_eq!(granularity_of([f64::NAN]), None);
    }
}
