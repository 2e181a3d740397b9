//! Exact sums and dot products of floating-point numbers.
//!
//! A sum is held as an expansion: a list of numbers whose real sum it is, which error-free
//! transformations keep exact (Shewchuk, "Adaptive precision floating-point arithmetic and fast
//! robust geometric predicates", 1997). It is rounded once, when it is read.

/// A running sum without rounding error, however its terms cancel.
#[derive(Clone, Debug, Default)]
pub(crate) struct ExactSum {
    /// The plain floating-point sum.
    high: f64,
    /// The floating-point sum of the rounding errors of `high`.
    low: f64,
    /// The rounding errors of `low`, as an expansion. Terms of like size leave it empty.
    rest: Vec<f64>,
}

impl ExactSum {
    #[inline]
    pub(crate) fn add(&mut self, term: f64) {
        let (high, error) = two_sum(self.high, term);
        let (low, error) = two_sum(self.low, error);
        self.high = high;
        self.low = low;
        if error != 0.0 && high.is_finite() {
            grow_expansion(&mut self.rest, error);
        }
    }

    /// Adds `a * b`, which must not overflow.
    pub(crate) fn add_product(&mut self, a: f64, b: f64) {
        let product = a * b;
        self.add(product);
        self.add(a.mul_add(b, -product));
    }

    pub(crate) fn is_below(&self, other: &Self) -> bool {
        if !(self.high.is_finite() && other.high.is_finite()) {
            return self.high < other.high;
        }
        let mut difference = self.clone();
        [other.high, other.low].iter().chain(&other.rest).for_each(|part| difference.add(-part));
        difference.value() < 0.0
    }

    /// The sum, to within one unit in its last place.
    #[inline]
    pub(crate) fn value(&self) -> f64 {
        if !self.high.is_finite() {
            return self.high;
        }
        if self.rest.is_empty() {
            return self.high + self.low;
        }
        let mut expansion = self.rest.clone();
        grow_expansion(&mut expansion, self.low);
        grow_expansion(&mut expansion, self.high);
        expansion.iter().rev().fold(0.0, |sum, part| sum + part)
    }
}

/// The sum of the terms, rounded only once.
pub(crate) fn exact_sum(terms: impl IntoIterator<Item = f64>) -> f64 {
    let mut sum = ExactSum::default();
    terms.into_iter().for_each(|term| sum.add(term));
    sum.value()
}

/// The sum of the products, rounded only once. No product may overflow.
pub(crate) fn exact_dot(factors: impl IntoIterator<Item = (f64, f64)>) -> f64 {
    let mut sum = ExactSum::default();
    factors.into_iter().for_each(|(a, b)| sum.add_product(a, b));
    sum.value()
}

/// Knuth's two-sum: the rounded sum, and its error.
#[inline]
fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let part_of_b = sum - a;
    (sum, (a - (sum - part_of_b)) + (b - part_of_b))
}

/// Adds a term to an expansion, whose parts rise in size and share no bits.
#[cold]
fn grow_expansion(expansion: &mut Vec<f64>, mut term: f64) {
    expansion.retain_mut(|part| {
        (term, *part) = two_sum(term, *part);
        *part != 0.0
    });
    expansion.push(term);
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::seq::SliceRandom;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn terms_of_any_size_cancel_without_a_trace() {
        for seed in 0..500 {
            let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
            let mut draw = || random.random::<f64>() * 10_f64.powi(random.random_range(-60..60));
            let mut factors = vec![(draw(), 1.0)];
            let expected = factors[0].0;
            for _ in 0..seed % 20 {
                let (a, b) = (draw(), draw());
                factors.extend([(a, b), (-b, a)]);
            }
            factors.shuffle(random);
            assert_eq!(exact_sum(factors.iter().map(|(a, b)| a * b)), expected, "seed {seed}");
            assert_eq!(exact_dot(factors), expected, "seed {seed}");
        }
    }

    #[test]
    fn a_dot_product_keeps_the_digits_that_each_product_loses() {
        let large = 2_f64.powi(40);
        assert_eq!(exact_dot([(large + 1.0, large - 1.0), (-large, large)]), -1.0);
    }

    #[test]
    fn an_infinite_term_gives_an_infinite_sum() {
        assert_eq!(exact_sum([1.0, f64::INFINITY, 2.0]), f64::INFINITY);
    }
}
