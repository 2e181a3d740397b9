//! The tolerances on which proofs rest, each with its reason.
//!
//! A wrong value here could make a bound, a fixing or the status "optimal" false. A constant that
//! only steers a search, such as the LP's integrality tolerance, stands beside its use. The checker
//! of stored results shares no code with the solvers, and has tolerances of its own.

// Rounding errors.

/// A bound on the error of a result that took these many floating-point operations, relative to
/// the sum of its terms' sizes. Each operation adds at most half of `EPSILON`; the other half
/// covers the terms of higher order.
pub(crate) fn rounding_error(operations: usize) -> f64 {
    operations as f64 * f64::EPSILON
}

/// The relative margin on a bound or a threshold that a short formula gives, taken on the safe
/// side. It covers thousands of roundings, and is a thousandth of [`REAL_GAP`].
pub(crate) const SAFETY_MARGIN: f64 = 1e-12;

/// The same for sums of any length: it covers millions of terms. It is for bounds on a count, and
/// for thresholds that only decide what is kept, where its size costs no proof.
pub(crate) const WIDE_MARGIN: f64 = 1e-9;

// Pruning.

/// With real values, a node is pruned when its bound is this close to the incumbent, relatively.
/// That is a tenth of what "optimal" promises, and well above the margins that bounds give away.
pub(crate) const REAL_GAP: f64 = 1e-9;

/// A bound is rounded up to the objective's next step only if it passes the last by this part of a
/// step, which covers the error of a bounder that takes no margin itself.
pub(crate) const STEP_TOLERANCE: f64 = 1e-6;

/// To [`STEP_TOLERANCE`] comes this part of the bound itself, since errors grow with the values.
pub(crate) const SIZE_TOLERANCE: f64 = 1e-13;

// The run's own checks.

/// A search's value of its solution and the check's from the input may differ by this, relatively.
/// They sum the same terms in another order, so more than rounding shows a faulty reduction.
pub(crate) const AGREEMENT: f64 = 1e-9;

/// A known solution that lies below a bound by this part of its terms' size disproves the bound.
/// It is well above [`REAL_GAP`], by which a true proof may miss the optimum.
pub(crate) const DISPROOF: f64 = 1e-7;

/// A solution may violate a caller's lazy row by this much if the row has a continuous variable.
/// It is ten times the LP solver's feasibility tolerance. Other rows must hold up to rounding.
pub(crate) const CONTINUOUS_FEASIBILITY: f64 = 1e-6;

// When values are multiples of a step.

/// A decimal input has fewer steps than this. With more digits, any number would pass for one.
pub(crate) const MAX_INPUT_STEPS: f64 = 1e12;

/// An objective of more whole steps than this counts as real: its sums are exact only up to 2^53.
pub(crate) const MAX_WHOLE_STEPS: f64 = 1e15;

/// The same for decimal steps, which are rounded to begin with.
pub(crate) const MAX_DECIMAL_STEPS: f64 = 1e14;

// Bounded diameter.

/// Where decimal weights cancel, their step is used only if the rounding error of a tree's weight
/// is below this part of it, and so well within [`STEP_TOLERANCE`].
pub(crate) const CANCELLED_STEP_ERROR: f64 = STEP_TOLERANCE / 10.0;

// Ordered trees.

/// Sums of whole numbers up to this size are exact, with room for the difference of a few.
pub(crate) const MAX_EXACT_SUM: f64 = (1_u64 << 50) as f64;

/// The terms that cancel in a cost of the window algorithm may be this many times as large as the
/// cost. Their rounding error is then far below [`REAL_GAP`].
pub(crate) const MAX_CANCELLATION: f64 = 1e4;

/// The check from the input may differ from the method's value by this part of the terms' sizes.
/// It covers the rounding of decimals to their common unit, and of the check's plain sum.
pub(crate) const ORDERED_AGREEMENT: f64 = 1e-12;

// Median.

/// The step of decimal data is used while the objective in steps, times the number of vertices, is
/// below this. The rounding of paths and sums then stays below a hundredth of a step.
pub(crate) const MAX_SUMMED_STEPS: f64 = 2e13;

/// Rounding may break the triangle inequality by this part of the lengths. It is largest for points
/// on opposite sides of the globe, where the arcsine loses half of its digits.
pub(crate) const TRIANGLE_MARGIN: f64 = 1e-6;

// Center.

/// Radii that differ by less than this part count as equal. It is far above the rounding error of
/// a path's length, and below [`REAL_GAP`].
pub(crate) const RADIUS_TOLERANCE: f64 = 1e-10;

/// In a sum of positive single-precision products, each term in a chain adds at most half this
/// relative error. The loads of a cover's columns are such sums.
pub(crate) const SINGLE_PRECISION_TERM: f64 = f32::EPSILON as f64;

/// The rounding error of a radius, relatively. Paths of many thousand edges stay within it.
pub(crate) const RADIUS_ERROR: f64 = 1e-12;

/// A radius is given as a fraction only if its route has fewer steps than this, so that
/// [`RADIUS_ERROR`] is small beside a step.
pub(crate) const MAX_ROUTE_STEPS: f64 = 1e10;

/// Nor is it from this radius on, in steps of length times demand, where [`RADIUS_ERROR`] could
/// hide a client that is worse off.
pub(crate) const MAX_RADIUS_STEPS: u128 = 100_000_000_000;

// Users' own models.

/// A bound of a column that is larger than this in size is treated as infinite by the safe bound:
/// times the rounding error of a reduced cost, it would cost more than a proof can spare.
pub(crate) const WIDE_BOUND: f64 = 1e6;

/// The reduced cost of such a column counts as 0 if it is within this part of its terms' size. The
/// bound is then that of a model whose numbers in that column differ by about as much.
pub(crate) const FREE_COLUMN_TOLERANCE: f64 = 1e-10;

/// The same where the bound that the reduced cost favours is huge but finite. A larger one is
/// charged at that bound, which weakens the proof and does not void it.
pub(crate) const WIDE_COLUMN_TOLERANCE: f64 = 1e-13;

/// With continuous columns, a node is closed when its bound is this close to the incumbent,
/// relatively. It is the LP solver's feasibility tolerance, by which its points may be off.
pub(crate) const MIXED_GAP: f64 = 1e-7;

/// A direction leaves a row's sum as it is if its terms cancel to this part of their size.
pub(crate) const RAY_TOLERANCE: f64 = 1e-12;
