//! The arithmetic of the dynamic program: floating point, or exact where terms cancel.

use crate::graph::ExactSum;

/// A sum of weights times coefficients. The default is zero.
pub(super) trait Cost: Clone + Default {
    fn infinite() -> Self;

    fn plus(&self, weight: f64, coefficient: f64) -> Self;

    fn is_below(&self, other: &Self) -> bool;
}

impl Cost for f64 {
    fn infinite() -> Self {
        f64::INFINITY
    }

    #[inline]
    fn plus(&self, weight: f64, coefficient: f64) -> Self {
        self + coefficient * weight
    }

    #[inline]
    fn is_below(&self, other: &Self) -> bool {
        self < other
    }
}

impl Cost for ExactSum {
    fn infinite() -> Self {
        let mut sum = Self::default();
        sum.add(f64::INFINITY);
        sum
    }

    fn plus(&self, weight: f64, coefficient: f64) -> Self {
        let mut sum = self.clone();
        sum.add_product(weight, coefficient);
        sum
    }

    fn is_below(&self, other: &Self) -> bool {
        ExactSum::is_below(self, other)
    }
}
