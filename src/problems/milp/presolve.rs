//! Reductions of a row that keep every solution, and so are sound under lazy rows.

use crate::engine::greatest_common_divisor;
use crate::lp::{Column, Row};
use crate::tolerance::{MAX_EXACT_SUM, SAFETY_MARGIN};

/// Whether every point within the columns' bounds meets the row, up to rounding.
pub(super) fn is_redundant(row: &Row, columns: &[Column]) -> bool {
    let (mut least, mut most) = (0.0, 0.0);
    for &(column, value) in row.terms() {
        let (a, b) = (value * columns[column].lower, value * columns[column].upper);
        least += a.min(b);
        most += a.max(b);
    }
    row.terms().is_empty() || row.lower() <= least && most <= row.upper()
}

/// Divides a row of whole coefficients and integer columns by their greatest common divisor, and
/// rounds its sides inwards. None if no whole number lies between them.
pub(super) fn rounded(row: Row, columns: &[Column]) -> Option<Row> {
    let mut divisor = 0;
    for &(column, value) in row.terms() {
        if !columns[column].is_integer || value != value.trunc() || value.abs() > MAX_EXACT_SUM {
            return Some(row);
        }
        if divisor != 1 {
            divisor = greatest_common_divisor(divisor, value.abs() as u64);
        }
    }
    let divisor = divisor.max(1) as f64;
    let rounded_down = |side: f64| {
        let quotient = side / divisor;
        (quotient + (SAFETY_MARGIN * quotient.abs()).clamp(SAFETY_MARGIN, 0.25)).floor()
    };
    let (lower, upper) = (-rounded_down(-row.lower()), rounded_down(row.upper()));
    if divisor == 1.0 && (lower, upper) == (row.lower(), row.upper()) {
        return Some(row);
    }
    let terms = row.terms().iter().map(|&(column, value)| (column, value / divisor));
    (lower <= upper).then(|| Row::between(terms, lower, upper))
}
