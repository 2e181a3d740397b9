//! Degree-subset cuts.
//!
//! A switch `y` lifts a limit: while it is 0, at most `room` members of a star may be chosen. So
//! for any set `S` of more than `room` members, `x(S) <= room + (|S| - room) y`. A member adds its
//! value less `y` to the violation, so the worst `S` holds the members whose value exceeds `y`.

use crate::error::{Error, check_point};
use crate::{MIN_VIOLATION, Row};

#[derive(Clone, Debug)]
struct Star {
    switch: usize,
    room: usize,
    members: Vec<Vec<usize>>,
}

/// Exact separation of degree-subset cuts, for any number of stars.
#[derive(Clone, Debug, Default)]
pub struct DegreeSubsets {
    stars: Vec<Star>,
    last_column: Option<usize>,
}

impl DegreeSubsets {
    /// Adds a star, whose limit is lifted by the column `switch`. Each member is a list of
    /// columns that sum to 0 or 1 in every solution: an edge, an arc, or both arcs of an edge.
    pub fn add_star(
        &mut self,
        switch: usize,
        room: usize,
        members: impl IntoIterator<Item = Vec<usize>>,
    ) {
        let members: Vec<Vec<usize>> = members.into_iter().collect();
        let columns = members.iter().flatten().copied().chain([switch]);
        self.last_column = self.last_column.max(columns.max());
        self.stars.push(Star { switch, room, members });
    }

    /// The most violated row of each star that has one.
    pub fn separate(&self, point: &[f64]) -> Result<Vec<Row>, Error> {
        check_point(point, self.last_column)?;
        Ok(self.stars.iter().filter_map(|star| star.most_violated(point)).collect())
    }
}

impl Star {
    fn most_violated(&self, point: &[f64]) -> Option<Row> {
        let (switch, room) = (point[self.switch], self.room as f64);
        let surplus = |member: &[usize]| member.iter().map(|&c| point[c]).sum::<f64>() - switch;
        // A member that ties with the switch costs no violation, and makes the row count for more.
        let chosen = || self.members.iter().filter(|member| surplus(member) > -1e-9);
        let violation = chosen().map(|member| surplus(member)).sum::<f64>() - room * (1.0 - switch);
        if violation <= MIN_VIOLATION {
            return None;
        }
        let size = chosen().count();
        let terms = chosen().flatten().map(|&column| (column, 1.0));
        (size > self.room)
            .then(|| Row::at_most(terms.chain([(self.switch, room - size as f64)]), room))
    }
}
