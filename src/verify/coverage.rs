//! Which clients are within the radius of a covering problem.

use super::checks::{Checked, Passed, Recomputed, require};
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

pub(super) fn missed_demand(claim: &Claim, demands: &[f64], nearest: &[f64]) -> f64 {
    Recomputed::sum(beyond(claim, demands, nearest).iter().map(|&client| demands[client])).value
}

/// Checks the demand and the share that a maximal cover states as covered.
pub(super) fn check_covered(
    claim: &Claim,
    demands: &[f64],
    nearest: &[f64],
    passed: &mut Passed,
) -> Checked {
    let mut within = demands.to_vec();
    beyond(claim, demands, nearest).into_iter().for_each(|client| within[client] = 0.0);
    let (covered, total) = (Recomputed::sum(within), demands.iter().sum::<f64>());
    passed.number("covered_demand", claim.covered_demand, || covered)?;
    let share = if total > 0.0 { covered.value / total } else { 1.0 };
    passed.number("covered_share", claim.covered_share, || Recomputed::within(share, 1e-9))
}
