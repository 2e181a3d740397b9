//! The rank inequalities, level by level.
//!
//! If an interval of classes has rank `r`, a tree with `v` edges up to the interval's end has
//! `v - r` before its start. As a row, `y(end, v) ≤ y(start, v - r)`. These rows make the LP at
//! least as strong as the minimum cut.

use spanwright_cuts::MIN_VIOLATION;

use super::super::classes::Difference;
use super::formulation::Formulation;
use crate::Result;
use crate::lp::{Point, Row, Separator};

pub(super) struct RankCuts<'a>(pub(super) &'a Formulation);

impl Separator for RankCuts<'_> {
    /// For each level, the row that it violates most.
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        let Formulation { classes, level_columns, .. } = self.0;
        let values = point.values();
        let mut worst: Vec<(f64, Option<usize>)> = vec![(MIN_VIOLATION, None); values.len()];
        let firsts = (0..classes.len()).take_while(|_| !point.should_stop());
        for Difference { from, to, most } in firsts.flat_map(|c| classes.rank_inequalities(c)) {
            // The greedy trees obey the inequality, so no level that is settled can violate it.
            let Ok(skipped) = usize::try_from(classes.lower[from] + most - classes.lower[to])
            else {
                continue;
            };
            for (&level, &implied) in
                level_columns[to].iter().skip(skipped).zip(&level_columns[from])
            {
                let violation = values[level] - values[implied];
                if violation > worst[level].0 {
                    worst[level] = (violation, Some(implied));
                }
            }
        }
        let row = |(level, (_, implied)): (usize, (f64, Option<usize>))| {
            Some(Row::at_most([(level, 1.0), (implied?, -1.0)], 0.0))
        };
        Ok(worst.into_iter().enumerate().filter_map(row).collect())
    }

    fn name(&self) -> &'static str {
        "rank"
    }
}
