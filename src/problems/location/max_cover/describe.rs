//! What a maximal cover adds to the description of its facilities.

use super::super::placement::Placement;
use crate::solve::description::Description;
use crate::text::Number;

impl Placement {
    /// Adds the demand and the share that are covered, given the demand that is `missed`.
    pub(in super::super) fn describe_coverage(&self, missed: f64, result: &mut Description) {
        let Some(covered) = self.covered_demand else { return };
        let total = covered + missed;
        let share = if missed > 0.0 { covered / total } else { 1.0 };
        result.field("covered_demand", Number(covered));
        result.field("covered_share", Number(share));
        // Rounded down, so that only a full cover shows 100%.
        let percentage = Number((1e4 * share).floor() / 100.0);
        result.line(
            "covered demand",
            format!("{} of {} ({percentage}%)", Number(covered), Number(total)),
        );
    }
}
