//! What a plug-in sees of a point, in the problem's own variables.

use spanwright_cuts::{MIN_VIOLATION, Row};

use super::super::branch_rows::BranchRows;
use super::super::integrality::is_fractional;
use super::super::projection::Projection;
use super::super::separator;
use crate::Result;
use crate::tolerance::{CONTINUOUS_FEASIBILITY, MAX_EXACT_SUM, SAFETY_MARGIN, WIDE_MARGIN};

/// The LP and the search behind a point, without their types.
pub(super) trait Source {
    fn lp(&self) -> separator::Point<'_>;
    fn projection(&self) -> &Projection;
    fn branch_rows(&self) -> &BranchRows;
    /// What the whole problem's objective has beyond the LP's.
    fn offset(&self) -> f64;
    fn cutoff(&self) -> f64;
    fn incumbent_value(&self) -> f64;
    fn incumbent(&self) -> Option<Vec<f64>>;
    /// A proven bound on the LP with these rows added.
    fn probe(&mut self, rows: &[Row], iterations: u32) -> Result<f64>;
}

/// A value for each variable of the problem: an optimal point of a node's LP, or a solution that
/// is to be held against the lazy rows. The latter has no [`lp`](Self::lp).
pub struct Point<'a> {
    values: Vec<f64>,
    is_whole: bool,
    is_continuous: &'a dyn Fn(usize) -> bool,
    pub(super) source: Option<&'a mut dyn Source>,
}

impl<'a> Point<'a> {
    pub(super) fn new(
        mut values: Vec<f64>,
        is_continuous: &'a dyn Fn(usize) -> bool,
        source: Option<&'a mut dyn Source>,
    ) -> Self {
        let integers = (0..values.len()).filter(|&variable| !is_continuous(variable));
        let is_whole = !integers.clone().any(|variable| is_fractional(values[variable]));
        if is_whole {
            integers.for_each(|variable| values[variable] = values[variable].round() + 0.0);
        }
        Self { values, is_whole, is_continuous, source }
    }

    /// The same point, to stand beside something shorter-lived.
    pub(super) fn shortened<'s>(self) -> Point<'s>
    where
        'a: 's,
    {
        let Self { values, is_whole, is_continuous, source } = self;
        Point { values, is_whole, is_continuous, source: source.map(|own| own as &mut dyn Source) }
    }

    /// The value of each variable.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Whether every integer variable has a whole value. Those values are then exact.
    #[doc(alias = "integral")]
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// A row that is violated by no more than this need not be returned.
    pub fn tolerance(&self) -> f64 {
        match self.lp() {
            Some(lp) if !self.is_whole => lp.tolerance(),
            _ if (0..self.values.len()).any(self.is_continuous) => CONTINUOUS_FEASIBILITY,
            _ => WIDE_MARGIN,
        }
    }

    /// The integer variables whose values are fractional, in rising order.
    pub fn candidates(&self) -> Vec<usize> {
        let is_candidate = |&v: &usize| !(self.is_continuous)(v) && is_fractional(self.values[v]);
        (0..self.values.len()).filter(is_candidate).collect()
    }

    /// The depth of the node: 0 at the root, and without an LP.
    pub fn depth(&self) -> u32 {
        self.lp().map_or(0, |lp| lp.depth())
    }

    /// The LP's proven bound on the node, or minus infinity without an LP.
    pub fn bound(&self) -> f64 {
        self.source().map_or(f64::NEG_INFINITY, |source| source.lp().bound() + source.offset())
    }

    /// A node with a bound of this or more holds no better solution. It may be infinite.
    pub fn cutoff(&self) -> f64 {
        self.source().map_or(f64::INFINITY, |source| source.cutoff() + source.offset())
    }

    /// The value of the search's best solution. None if it has none, and without an LP.
    pub fn incumbent_value(&self) -> Option<f64> {
        let source = self.source()?;
        Some(source.incumbent_value() + source.offset()).filter(|value| value.is_finite())
    }

    /// The variables of the search's best solution. None if it has none, and without an LP.
    pub fn incumbent(&self) -> Option<Vec<f64>> {
        self.source()?.incumbent()
    }

    /// The lower and upper bound of each variable at the node. A variable that a reduction has
    /// decided is fixed, and without an LP all are.
    pub fn ranges(&self) -> Vec<(f64, f64)> {
        let Some(source) = self.source() else {
            return self.values.iter().map(|&value| (value, value)).collect();
        };
        let (lp, projection) = (source.lp(), source.projection());
        let constants = projection.values(&vec![0.0; lp.values().len()]);
        let mut ranges: Vec<_> = constants.into_iter().map(|value| (value, value)).collect();
        for terms in projection.terms().chunk_by(|a, b| a.0 == b.0) {
            let range = &mut ranges[terms[0].0];
            for (lower, upper) in terms.iter().map(|&(_, column)| lp.range(column)) {
                *range = (range.0 + lower, range.1 + upper);
            }
            // A sum of columns is an edge or a site, which a solution has at most once.
            if terms.len() > 1 {
                range.1 = range.1.min(1.0);
            }
        }
        for row in source.branch_rows().rows() {
            if let &[(variable, _)] = row.terms() {
                let (lower, upper) = implied_range(row, !(self.is_continuous)(variable));
                let range = &mut ranges[variable];
                *range = (range.0.max(lower), range.1.min(upper));
            }
        }
        ranges
    }

    /// The reduced cost of each variable. Of one that is a sum of columns, such as an edge with
    /// its arcs, it is the least among those that are not fixed. It is 0 where there is no column.
    pub fn reduced_costs(&self) -> Vec<f64> {
        let Some(source) = self.source() else { return vec![0.0; self.values.len()] };
        let (lp, projection) = (source.lp(), source.projection());
        let (of_columns, mut costs) = (lp.reduced_costs(), vec![0.0; self.values.len()]);
        for terms in projection.terms().chunk_by(|a, b| a.0 == b.0) {
            let columns = terms.iter().map(|&(_, column)| column);
            let open = columns.clone().filter(|&column| lp.range(column).0 < lp.range(column).1);
            let least_open = open.map(|column| of_columns[column]).reduce(f64::min);
            let least = columns.map(|column| of_columns[column]).fold(f64::INFINITY, f64::min);
            costs[terms[0].0] = least_open.unwrap_or(least);
        }
        costs
    }

    /// The rows on which plug-ins have branched on the way to the node. One that bounds a single
    /// variable may show in [`ranges`](Self::ranges) alone.
    pub fn branching_rows(&self) -> impl Iterator<Item = &Row> {
        self.source().into_iter().flat_map(|source| source.branch_rows().rows())
    }

    /// The LP in its own columns, with its rows, duals and basis.
    pub fn lp(&self) -> Option<separator::Point<'_>> {
        Some(self.source()?.lp())
    }

    /// A variable as a constant plus a sum of columns of the [`lp`](Self::lp).
    pub fn columns_of(&self, variable: usize) -> Option<(f64, Vec<usize>)> {
        let projection = self.source().filter(|_| variable < self.values.len())?.projection();
        Some((projection.constant(variable), projection.columns(variable).collect()))
    }

    /// Whether a slow plug-in should return at once. A lazy one must still judge a whole point.
    pub fn should_stop(&self) -> bool {
        self.lp().is_some_and(|lp| lp.should_stop())
    }

    pub(super) fn is_continuous(&self, variable: usize) -> bool {
        (self.is_continuous)(variable)
    }

    /// Whether a solution with these values violates the row beyond the error of its numbers.
    pub(super) fn breaks(&self, solution: &[f64], row: &Row) -> bool {
        let size: f64 = row.terms().iter().map(|&(v, value)| (value * solution[v]).abs()).sum();
        let is_exact = !row.terms().iter().any(|&(variable, _)| self.is_continuous(variable));
        let slack = if is_exact { 0.0 } else { CONTINUOUS_FEASIBILITY };
        let violation = row.violation(solution);
        // A sum of whole numbers has no error, however large they are beside the violation.
        let is_whole = |&(v, value): &(usize, f64)| (value * solution[v]).fract() == 0.0;
        violation > slack + SAFETY_MARGIN * size
            || is_exact
                && violation >= 1.0
                && size < MAX_EXACT_SUM
                && row.terms().iter().all(is_whole)
    }

    /// Like [`breaks`](Self::breaks), with room for the rounding of a row that was computed.
    pub(super) fn cuts_off(&self, solution: &[f64], row: &Row) -> bool {
        self.breaks(solution, row) && row.violation(solution) > MIN_VIOLATION
    }

    fn source(&self) -> Option<&dyn Source> {
        self.source.as_deref()
    }
}

/// The range that a row of one term leaves its variable.
pub(super) fn implied_range(row: &Row, is_integer: bool) -> (f64, f64) {
    let coefficient = row.terms().first().map_or(1.0, |term| term.1);
    let (a, b) = (row.lower() / coefficient, row.upper() / coefficient);
    let (lower, upper) = (a.min(b), a.max(b));
    if !is_integer {
        return (lower, upper);
    }
    let margin = |side: f64| SAFETY_MARGIN * side.abs().clamp(1.0, 1e9);
    ((lower - margin(lower)).ceil() + 0.0, (upper + margin(upper)).floor())
}
