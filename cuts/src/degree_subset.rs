//! Degree-subset cuts.
//!
//! A star is a set of members with an indicator variable `y` and a threshold `r`: while `y` is 0,
//! at most `r` members may be chosen. So for any set `S` of more than `r` members,
//!
//! ```text
//! x(S) ≤ r + (|S| - r) y.
//! ```
//!
//! A member adds `x_e - y` to the violation, so the most violated `S` is `{e : x_e > y}`.

use crate::error::{Error, check_point};
use crate::row::Row;
use crate::tolerance::MIN_VIOLATION;

#[derive(Clone, Debug)]
struct Star {
    indicator: usize,
    threshold: usize,
    members: Vec<Vec<usize>>,
}

/// Exact separation of degree-subset cuts, for any number of stars.
#[derive(Clone, Debug, Default)]
pub struct DegreeSubsets {
    stars: Vec<Star>,
    last_column: Option<usize>,
}

impl DegreeSubsets {
    /// Adds a star, of which more than `threshold` members may be chosen only if the column
    /// `indicator` is 1. Each member is a list of columns that sum to 0 or 1 in every solution: an
    /// edge, an arc, or both arcs of an edge.
    pub fn add_star(
        &mut self,
        indicator: usize,
        threshold: usize,
        members: impl IntoIterator<Item = Vec<usize>>,
    ) {
        let members: Vec<Vec<usize>> = members.into_iter().collect();
        let columns = members.iter().flatten().copied().chain([indicator]);
        self.last_column = self.last_column.max(columns.max());
        self.stars.push(Star { indicator, threshold, members });
    }

    /// The most violated row of each star that has one.
    pub fn separate(&self, point: &[f64]) -> Result<Vec<Row>, Error> {
        check_point(point, self.last_column)?;
        Ok(self.stars.iter().filter_map(|star| star.most_violated(point)).collect())
    }
}

impl Star {
    fn most_violated(&self, point: &[f64]) -> Option<Row> {
        let (indicator, threshold) = (point[self.indicator], self.threshold as f64);
        let surplus = |member: &[usize]| member.iter().map(|&c| point[c]).sum::<f64>() - indicator;
        // A member that ties with the indicator costs no violation, and makes the row count for
        // more.
        let chosen = || self.members.iter().filter(|member| surplus(member) > -1e-9);
        let violation =
            chosen().map(|member| surplus(member)).sum::<f64>() - threshold * (1.0 - indicator);
        if violation <= MIN_VIOLATION {
            return None;
        }
        let size = chosen().count();
        let terms = chosen().flatten().map(|&column| (column, 1.0));
        (size > self.threshold).then(|| {
            Row::at_most(terms.chain([(self.indicator, threshold - size as f64)]), threshold)
        })
    }
}
