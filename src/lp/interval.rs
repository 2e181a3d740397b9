//! Interval arithmetic. A result is widened only if it was rounded, and only in that direction.

use std::ops::{Add, Mul};

/// Two numbers between which an exact value lies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Interval {
    pub(super) low: f64,
    pub(super) high: f64,
}

impl Interval {
    /// Around the exact value `rounded + error`. An error that is no number may have either sign.
    fn around(rounded: f64, error: f64) -> Self {
        let low = if error >= 0.0 { rounded } else { rounded.next_down() };
        let high = if error <= 0.0 { rounded } else { rounded.next_up() };
        Self { low, high }
    }

    /// Knuth's two-sum gives the error exactly.
    fn sum(a: f64, b: f64) -> Self {
        let sum = a + b;
        let part = sum - a;
        Self::around(sum, (a - (sum - part)) + (b - part))
    }

    /// A fused multiply-add gives the error exactly, unless that underflows.
    fn product(a: f64, b: f64) -> Self {
        let product = a * b;
        let may_underflow = product.abs() < 1e-280 && a != 0.0 && b != 0.0;
        Self::around(product, if may_underflow { f64::NAN } else { a.mul_add(b, -product) })
    }
}

impl From<f64> for Interval {
    fn from(value: f64) -> Self {
        Self { low: value, high: value }
    }
}

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            low: Self::sum(self.low, other.low).low,
            high: Self::sum(self.high, other.high).high,
        }
    }
}

impl Mul<f64> for Interval {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        let (low, high) = if factor < 0.0 { (self.high, self.low) } else { (self.low, self.high) };
        Self { low: Self::product(low, factor).low, high: Self::product(high, factor).high }
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn a_sum_of_products_holds_the_exact_value_and_whole_numbers_stay_exact() {
        let random = &mut Xoshiro256PlusPlus::seed_from_u64(0);
        for _ in 0..1000 {
            let (mut interval, mut exact) = (Interval::from(0.0), 0);
            for _ in 0..4 {
                let [a, b] = [(); 2].map(|()| random.random_range(i32::MIN / 2..i32::MAX / 2));
                interval = interval * f64::from(b) + f64::from(a).into();
                exact = exact * i128::from(b) + i128::from(a);
                assert!((interval.low as i128..=interval.high as i128).contains(&exact));
            }
        }
        assert_eq!(Interval::from(3.0) * -7.0 + 0.5.into(), (-20.5).into());
    }
}
