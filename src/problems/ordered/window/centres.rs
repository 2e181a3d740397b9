//! What the nodes of the window algorithm share.

use std::ops::Range;

use super::super::instance::Subproblem;
use super::super::ranks::Ranks;

/// A node is a range of centres. The centre `c` lies between the edges `c - 1` and `c`.
pub(in super::super) type Windows<'a> = Subproblem<'a, Range<usize>, Centres>;

pub(in super::super) struct Centres {
    /// The number of positions to the left of the centre.
    pub(super) split: usize,
    pub(super) ranks: Ranks,
    /// For each centre, a bound on the trees that grow from it.
    pub(super) bounds: Vec<f64>,
}
