//! Multipliers from the interior of the dual optimal face, for reduced-cost fixing.
//!
//! The method of multipliers stops at the first multipliers that are optimal. There most open sites,
//! and many closed ones, have a reduced cost of 0, so nothing fixes them. Here each site that is at 1
//! is made a little dearer, and each at 0 a little cheaper. If it stays where it is, its true reduced
//! cost is then at least that margin. If it moves, it gets its true cost back.

use super::loading::Batch;
use super::relaxation::{Relaxation, Workspace};

/// A site whose value is this near to 0 or 1 is given a margin, until it has moved farther.
const AT_BOUND: f64 = 0.03;
/// The margin is this many times the gap, since the bound loses some on the way.
const MARGIN: f64 = 2.0;
/// The bound has recovered when the gap is this part of the margin.
const RECOVERED: f64 = 0.9;
const MIN_BATCHES: usize = 3;
const MAX_BATCHES: usize = 20;
/// With a gap of more than this part of an open site's profit, few sites would keep their margin.
const MAX_GAP: f64 = 0.02;

pub(super) fn is_worth_centring(
    Relaxation { iterate, pricing, .. }: &Relaxation,
    gap: f64,
) -> bool {
    let profits = pricing.profits.iter().zip(&iterate.site_values).map(|(profit, y)| profit * y);
    gap * iterate.site_values.iter().sum::<f64>() < MAX_GAP * profits.sum::<f64>()
}

/// Moves the multipliers so that reduced costs are larger in size than the gap of the best bound,
/// where they can be. Returns the number of sites that have kept their margin.
pub(super) fn centre(
    relaxation: &mut Relaxation,
    (cutoff, gap): (f64, f64),
    workspace: &mut Workspace<'_>,
) -> usize {
    let margin = MARGIN * gap;
    let shift =
        |&value: &f64| margin * (f64::from(value > 1.0 - AT_BOUND) - f64::from(value < AT_BOUND));
    let mut shifts: Vec<f64> = relaxation.iterate.site_values.iter().map(shift).collect();
    for batch in 1..=MAX_BATCHES {
        relaxation.ascend(Batch { shifts: &shifts, ..workspace.batch() }, workspace);
        for (own, value) in shifts.iter_mut().zip(&relaxation.iterate.site_values) {
            if shift(value) != *own {
                *own = 0.0;
            }
        }
        let has_recovered = cutoff - relaxation.pricing.bound < RECOVERED * margin;
        if (batch >= MIN_BATCHES && has_recovered) || workspace.limits.reached().is_some() {
            break;
        }
    }
    shifts.iter().filter(|&&shift| shift != 0.0).count()
}
