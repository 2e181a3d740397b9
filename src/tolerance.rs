//! The tolerances on which proofs rest.

/// A bound on the error of a result that took these many floating-point operations, relative to
/// the sum of its terms' sizes. Each operation adds at most half of `EPSILON`; the other half
/// covers the terms of higher order.
pub(crate) fn rounding_error(operations: usize) -> f64 {
    operations as f64 * f64::EPSILON
}

/// With real values, a node is pruned when its bound is this close to the incumbent, relatively.
pub(crate) const REAL_GAP: f64 = 1e-9;
