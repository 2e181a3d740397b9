//! What a walk counts in the unit of the weights, which a file seldom names.
//!
//! The median ratio of an edge's weight to the length of its course shows that unit. A road is
//! somewhat longer than the line that is drawn for it, so a ratio a little above a known unit means
//! that unit. Any other ratio, and that of travel times, is taken as it is.

use std::ops::Range;

use super::frame::{Extent, Surface};
use super::streets::Street;

const FOOT: f64 = 0.3048;
const MILE: f64 = 1609.344;

/// The ratios, as multiples of a unit, that mean it if it is a usual one ...
const USUAL: Range<f64> = 0.9..3.0;
/// ... and if it is not.
const UNUSUAL: Range<f64> = 0.97..1.4;

/// The same unit as the coordinates', and the conversions between metres, feet, kilometres and
/// miles.
const ON_PLANE: [(f64, Range<f64>); 7] = [
    (1.0, USUAL),
    (0.001, USUAL),
    (1000.0, UNUSUAL),
    (FOOT, UNUSUAL),
    (1.0 / FOOT, UNUSUAL),
    (1.0 / MILE, UNUSUAL),
    (FOOT / MILE, UNUSUAL),
];
/// A metre in metres, kilometres, feet and miles.
const ON_GLOBE: [(f64, Range<f64>); 4] =
    [(1.0, USUAL), (0.001, USUAL), (1.0 / FOOT, UNUSUAL), (1.0 / MILE, UNUSUAL)];

/// The cost of a unit of straight distance.
pub(super) fn infer(streets: &[Street], surface: Surface, has_times: bool) -> f64 {
    let Some(ratio) = median_ratio(streets, surface) else { return 1.0 };
    let rounded = || format!("{ratio:.2e}").parse().unwrap_or(ratio);
    unit(ratio, surface).filter(|_| !has_times).unwrap_or_else(rounded)
}

/// Whether plain `x` and `y` are degrees, since only that makes the weights metres or kilometres.
/// The unit square hardly is.
pub(super) fn suggest_degrees(streets: &[Street], extent: Extent) -> bool {
    let is_unit_square = extent.low.iter().chain(&extent.high).all(|at| at.abs() <= 1.0);
    let is_metric = |ratio: f64| UNUSUAL.contains(&ratio) || UNUSUAL.contains(&(1000.0 * ratio));
    extent.may_be_degrees()
        && !is_unit_square
        && median_ratio(streets, Surface::Globe).is_some_and(is_metric)
}

fn unit(ratio: f64, surface: Surface) -> Option<f64> {
    let units = if surface == Surface::Globe { &ON_GLOBE[..] } else { &ON_PLANE[..] };
    units.iter().find(|(unit, range)| range.contains(&(ratio / unit))).map(|&(unit, _)| unit)
}

/// The lower median, over the streets that have a length and a weight.
fn median_ratio(streets: &[Street], surface: Surface) -> Option<f64> {
    let ratio = |street: &Street| {
        let weight = street.weights.into_iter().flatten().reduce(f64::min)?;
        Some(weight / street.length(surface)).filter(|ratio| ratio.is_normal() && *ratio > 0.0)
    };
    let mut ratios: Vec<f64> = streets.iter().filter_map(ratio).collect();
    let middle = ratios.len().checked_sub(1)? / 2;
    Some(*ratios.select_nth_unstable_by(middle, f64::total_cmp).1)
}
