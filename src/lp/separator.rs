//! The plug-in that separates lazy constraints and user cuts.

use spanwright_cuts::Row;

use super::model::Column;
use super::relaxation::Relaxation;
use super::scope::Scope;
use super::tableau::Basis;
use crate::Result;
use crate::engine::{Context, Problem, short_name};

/// What a separator's rows are for, which decides when it is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// Lazy constraints: the model is incomplete without them. The separator is called in every
    /// round, and must find a row for each integral point that is no solution.
    #[doc(alias = "lazy constraint")]
    Needed,
    /// User cuts: they only raise the bound. The separator is called in every round at a fractional
    /// point, and at an integral one that has turned out to be no solution.
    #[doc(alias = "user cut")]
    Tightening,
    /// Like `Tightening`, but costly: it is called only when the others have little left to give.
    LastResort,
}

/// Finds rows that the LP's point violates. A row must hold for an optimal solution at every node
/// and not just the current one, as it is kept and used elsewhere, unless the separator
/// [is local](Self::is_local).
#[doc(alias("cut callback", "row generation"))]
pub trait Separator {
    /// Violated rows. Those that are not violated after all are ignored.
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>>;

    /// What the rows are for.
    fn purpose(&self) -> Purpose {
        Purpose::Tightening
    }

    /// Whether its rows hold only for those solutions of the current node that are better than the
    /// incumbent. They are then used at that node and below it.
    fn is_local(&self) -> bool {
        false
    }

    /// Its name in the statistics.
    fn name(&self) -> &'static str {
        short_name::<Self>()
    }
}

/// What a point asks of its search, without the problem's type.
trait Progress {
    fn should_stop(&self) -> bool;
    fn cutoff(&self) -> f64;
}

impl<P: Problem> Progress for Context<'_, P> {
    fn should_stop(&self) -> bool {
        Context::should_stop(self)
    }

    fn cutoff(&self) -> f64 {
        Context::cutoff(self)
    }
}

/// An optimal point of the current LP.
pub struct Point<'a> {
    pub(super) relaxation: &'a Relaxation<'a>,
    depth: u32,
    /// Whether the node came without the cuts of a parent.
    pub(super) is_cold: bool,
    search: &'a dyn Progress,
}

impl<'a> Point<'a> {
    pub(super) fn new<P: Problem>(
        relaxation: &'a Relaxation<'a>,
        is_cold: bool,
        context: &'a Context<'_, P>,
    ) -> Self {
        Self { relaxation, depth: context.depth(), is_cold, search: context }
    }

    /// The value of each column.
    pub fn values(&self) -> &[f64] {
        &self.relaxation.values
    }

    /// The rows of the current LP that hold at every node.
    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        let own = self.relaxation.model.rows.iter().map(|row| &**row);
        own.chain(self.relaxation.added_rows(Scope::Global))
    }

    /// Every row of the current LP, with whether it is local: a local cut or a branching row.
    pub fn all_rows(&self) -> impl Iterator<Item = (&Row, bool)> {
        let own = self.relaxation.model.rows.iter().map(|row| (&**row, false));
        let added = self.relaxation.cuts.iter();
        own.chain(added.map(|(cut, _)| (&*cut.row, cut.scope != Scope::Global)))
    }

    /// The LP's proven bound on the node.
    pub fn bound(&self) -> f64 {
        self.relaxation.safe_bound.bound
    }

    /// The dual value of each of [`all_rows`](Self::all_rows): above 0 where the lower side binds,
    /// and below 0 where the upper one does.
    pub fn duals(&self) -> Vec<f64> {
        self.relaxation.unscaled_duals()
    }

    /// The reduced cost of each column under the [`duals`](Self::duals).
    pub fn reduced_costs(&self) -> Vec<f64> {
        self.relaxation.safe_bound.reduced_costs()
    }

    /// The optimal basis, and through it the tableau. None at a point of the first-order method.
    pub fn basis(&self) -> Option<Basis<'_>> {
        Basis::of(self.relaxation)
    }

    /// The model's columns, with the bounds that hold at every node.
    pub fn columns(&self) -> &[Column] {
        &self.relaxation.model.columns
    }

    /// The lower and upper bound of each column at this node.
    pub fn ranges(&self) -> Vec<(f64, f64)> {
        (0..self.values().len()).map(|column| self.range(column)).collect()
    }

    pub(super) fn range(&self, column: usize) -> (f64, f64) {
        let domain = &self.relaxation.domain;
        (domain.lower[column], domain.upper[column])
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

    /// A solution that is worth this much or more need not be kept. It may be infinite.
    pub(crate) fn cutoff(&self) -> f64 {
        self.search.cutoff()
    }

    /// Whether a slow separator should return at once.
    pub fn should_stop(&self) -> bool {
        self.search.should_stop()
    }
}

impl<S: Separator + ?Sized> Separator for Box<S> {
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        (**self).separate(point)
    }

    fn purpose(&self) -> Purpose {
        (**self).purpose()
    }

    fn is_local(&self) -> bool {
        (**self).is_local()
    }

    fn name(&self) -> &'static str {
        (**self).name()
    }
}
