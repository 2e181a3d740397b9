//! The tolerances of separation. They decide which rows are found, and never whether one is valid.

/// A separator reports a row only if the point violates it by more than this. It is well above an
/// LP solver's feasibility tolerance, so a row that the LP already holds is never found again.
pub const MIN_VIOLATION: f64 = 1e-5;

/// Values up to this are left out of a support graph.
pub(crate) const NEGLIGIBLE: f64 = 1e-11;
