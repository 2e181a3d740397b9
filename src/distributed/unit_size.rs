//! How long a unit of work should be, and what the units have cost.
//!
//! Long units waste little on sending nodes and on rebuilding what a worker knew. Short ones share
//! solutions and nodes sooner, and lose less with their worker.

use std::fmt::{self, Display, Formatter};
use std::time::Duration;

use bytesize::ByteSize;

use crate::text::counted;

/// Some twenty times what Dask takes to pass a small task there and back.
const SHORTEST: Duration = Duration::from_millis(250);
/// A lost worker then costs a minute, and a checkpoint is no further behind.
const LONGEST: Duration = Duration::from_secs(60);
/// Workers may idle for one unit at the end, which is thus at most this part of the search.
const PART_OF_SEARCH: f64 = 0.05;
/// A unit lasts this many times as long as the time that units have taken beyond their budgets.
const OVERHEADS: u32 = 10;

/// The totals over the units that have come back.
#[derive(Default)]
pub(super) struct UnitSizing {
    pub(super) units: u32,
    pub(super) lost: u32,
    pub(super) most_slots: usize,
    nodes: u64,
    bytes: u64,
    work: Duration,
    transit: Duration,
    /// A moving mean of the time beyond the budget.
    overhead: Duration,
}

/// What one unit has cost.
pub(super) struct Cost {
    pub(super) budget: Duration,
    /// From sending it to having its result.
    pub(super) away: Duration,
    pub(super) work: Duration,
    pub(super) nodes: u64,
    /// There and back.
    pub(super) bytes: usize,
}

impl UnitSizing {
    /// The budget of the next unit. While nodes are too few to go round, it is to bring more.
    pub(super) fn budget(&self, elapsed: Duration, are_nodes_scarce: bool) -> Duration {
        let wanted = match are_nodes_scarce {
            true => self.overhead,
            false => elapsed.mul_f64(PART_OF_SEARCH).max(self.overhead * OVERHEADS),
        };
        wanted.clamp(SHORTEST, LONGEST)
    }

    pub(super) fn record(&mut self, Cost { budget, away, work, nodes, bytes }: Cost) {
        let transit = away.saturating_sub(work);
        log::debug!(
            "a unit of {nodes} nodes took {work:.2?} of {budget:.2?}, {transit:.1?} in transit"
        );
        // The first unit also waits for its worker to start, and does all that precedes a search.
        if self.units > 0 {
            self.overhead = (3 * self.overhead + away.saturating_sub(budget)) / 4;
        }
        self.units += 1;
        self.nodes += nodes;
        self.bytes += bytes as u64;
        self.work += work;
        self.transit += transit;
    }
}

impl Display for UnitSizing {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let units = self.units;
        if units == 0 {
            return write!(out, "the run ended before the cluster had done any work");
        }
        write!(
            out,
            "the cluster ran {}, at most {} at a time; on average {} nodes, {:.2} s of work, {} \
             there and back, and {:.0} ms in transit",
            counted(u64::from(self.units), "unit", "units"),
            self.most_slots,
            self.nodes / u64::from(units),
            (self.work / units).as_secs_f64(),
            ByteSize(self.bytes / u64::from(units)).display().si(),
            1e3 * (self.transit / units).as_secs_f64(),
        )?;
        match self.lost {
            0 => Ok(()),
            lost => write!(out, "; {lost} failed, and their nodes were dealt again"),
        }
    }
}
