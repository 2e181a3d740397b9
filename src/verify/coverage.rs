//! Which clients are within the radius of a covering problem.

use super::checks::{Checked, require};
use super::claim::{Claim, Facility, Id};
use crate::Network;

/// A distance that passes the radius by this part of it is a sum of decimals that equals it.
const ROUNDING: f64 = 1e-12;
/// An offset along an edge may have been rounded too.
const OFFSET_ROUNDING: f64 = 1e-9;

/// The clients that these distances leave beyond the radius, in rising order.
pub(super) fn beyond(claim: &Claim, demands: &[f64], nearest: &[f64]) -> Vec<usize> {
    let mut facilities = claim.facilities.iter().flatten();
    let has_offset = facilities.any(|facility| matches!(facility, Facility::Inside { .. }));
    let radius = claim.parameters.radius.unwrap_or_default();
    let slack = radius * if has_offset { OFFSET_ROUNDING } else { ROUNDING };
    (0..demands.len()).filter(|&v| demands[v] > 0.0 && nearest[v] - radius > slack).collect()
}

/// The number of facilities, which must cover every client.
pub(super) fn cover_value(
    network: &Network,
    claim: &Claim,
    demands: &[f64],
    nearest: &[f64],
) -> Checked<f64> {
    let missed = beyond(claim, demands, nearest);
    require!(missed.is_empty(), "{} is beyond the radius", Id::of(network, missed[0]));
    Ok(claim.facilities.iter().flatten().count() as f64)
}
