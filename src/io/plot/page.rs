//! The page of a picture: its points, its sizes, and how numbers are shown on it.

use crate::text::Number;

pub(super) type Point = [f64; 2];

/// The sizes of the page, in pixels.
pub(super) const WIDTH: f64 = 900.0;
pub(super) const MARGIN: f64 = 30.0;
pub(super) const HEADER: f64 = 72.0;

/// The lowest corner of the box round some points, and its size.
pub(super) fn bounds<'a>(points: impl IntoIterator<Item = &'a Point>) -> (Point, Point) {
    let (mut low, mut high) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
    for point in points {
        low = [0, 1].map(|axis| low[axis].min(point[axis]));
        high = [0, 1].map(|axis| high[axis].max(point[axis]));
    }
    (low, [high[0] - low[0], high[1] - low[1]])
}

/// A whole number as it is, and any other to six digits.
pub(super) fn short(value: f64) -> Number {
    let rounded = format!("{value:.5e}").parse().unwrap_or(value);
    Number(if value.fract() == 0.0 { value } else { rounded })
}
