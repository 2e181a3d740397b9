//! When an LP value counts as integral. No proof rests on it: every solution is checked.

/// For a vertex from the simplex method, whose feasibility tolerance is a tenth of this.
pub(super) const INTEGRALITY_TOLERANCE: f64 = 1e-6;

pub(super) fn is_fractional(value: f64) -> bool {
    (value - value.round()).abs() > INTEGRALITY_TOLERANCE
}
