//! The way that a trip goes on one-way data.

/// Which way the trip between a client and its facility goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// The client travels, as to a school.
    ToFacility,
    /// The facility sends someone, as a fire station does.
    FromFacility,
}
