//! Sums whose rounding errors do not pile up.

/// A compensated sum: about as exact as one rounding of the true sum. The plain sum of thousands of
/// decimal weights can drift by a good part of their last digit.
pub(crate) fn exact_sum(terms: impl IntoIterator<Item = f64>) -> f64 {
    let (mut high, mut low) = (0.0, 0.0);
    for term in terms {
        let sum: f64 = high + term;
        let taken = sum - high;
        low += (high - (sum - taken)) + (term - taken);
        high = sum;
    }
    if high.is_finite() { high + low } else { high }
}
