//! The plug-in that separates lazy constraints and user cuts.

use spanwright_cuts::Row;

use super::relaxation::Relaxation;
use crate::Result;
use crate::engine::short_name;

/// What a separator's rows are for, which decides when it is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// Lazy constraints: the model is incomplete without them. The separator is called in every
    /// round, and must find a row for each integral point that is no solution.
    #[doc(alias = "lazy constraint")]
    Needed,
    /// User cuts: they only raise the bound. The separator is called in every round at a fractional
    /// point.
    #[doc(alias = "user cut")]
    Tightening,
    /// Like `Tightening`, but costly: it is called only when the others have little left to give.
    LastResort,
}

/// Finds rows that the LP's point violates. A row must hold for an optimal solution at every node
/// and not just the current one, as it is kept and used elsewhere.
#[doc(alias("cut callback", "row generation"))]
pub trait Separator {
    /// Violated rows. Those that are not violated after all are ignored.
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>>;

    /// What the rows are for.
    fn purpose(&self) -> Purpose {
        Purpose::Tightening
    }

    /// Its name in the statistics.
    fn name(&self) -> &'static str {
        short_name::<Self>()
    }
}

/// An optimal point of the current LP.
pub struct Point<'a> {
    pub(super) relaxation: &'a Relaxation<'a>,
    pub(super) depth: u32,
    /// Whether the node came without the cuts of a parent.
    pub(super) is_cold: bool,
    pub(super) should_stop: &'a dyn Fn() -> bool,
}

impl Point<'_> {
    /// The value of each column.
    pub fn values(&self) -> &[f64] {
        &self.relaxation.values
    }

    /// The rows of the current LP. All of them hold at every node.
    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.relaxation.rows()
    }

    /// Rows that are violated by less than this are not worth finding. It is larger where a
    /// built-in problem solves its LP by a first-order method, whose point is only nearly feasible.
    pub fn tolerance(&self) -> f64 {
        self.relaxation.tolerance()
    }

    /// The depth of the node: 0 at the root.
    pub fn depth(&self) -> u32 {
        self.depth
    }

    /// Whether a slow separator should return at once.
    pub fn should_stop(&self) -> bool {
        (self.should_stop)()
    }
}

impl<S: Separator + ?Sized> Separator for Box<S> {
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        (**self).separate(point)
    }

    fn purpose(&self) -> Purpose {
        (**self).purpose()
    }

    fn name(&self) -> &'static str {
        (**self).name()
    }
}
