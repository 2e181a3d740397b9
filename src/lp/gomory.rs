//! Gomory mixed-integer cuts, computed with directed rounding so that they are valid whatever the
//! error of the tableau (after Cook, Dash, Fukasawa and Goycoolea, "Numerically safe Gomory
//! mixed-integer cuts", 2009). This file uses the public view of the LP alone.
//!
//! The tableau only suggests multipliers for the rows. Each column and each row's activity is
//! measured from its nearer bound, by a variable `t ≥ 0`. The rows' sum then implies `Σ α t ≥ δ`
//! with each `α` rounded up and `δ` rounded down. With `f = δ - ⌊δ⌋`, mixed-integer rounding gives
//!
//! ```text
//! Σ_integer (f ⌊α⌋ + min(α - ⌊α⌋, f)) t + Σ_continuous max(α, 0) t ≥ f ⌈δ⌉,
//! ```
//!
//! and the rows' variables are substituted out in the same way.

use spanwright_cuts::Row;

use super::interval::Interval;
use super::separator::{Point, Purpose, Separator};
use super::tableau::Basic;
use crate::Result;

/// A value nearer to an integer than this gives a cut that is weak or badly scaled.
const MIN_FRACTION: f64 = 0.02;
/// The tableau rows that are tried in a round, the most fractional first.
const MAX_TRIES: usize = 100;
const MAX_CUTS: usize = 30;
/// A coefficient below this part of the largest is removed, so that the LP stays well scaled.
const MIN_COEFFICIENT: f64 = 1e-6;
/// A smaller multiplier is the tableau's noise.
const MIN_MULTIPLIER: f64 = 1e-10;
/// The least Euclidean distance from the point to a cut.
const MIN_EFFICACY: f64 = 1e-4;
/// Of two cuts whose normals have a larger cosine than this, only the deeper is taken.
const MAX_PARALLELISM: f64 = 0.95;
/// A cut may have these many terms, and a tenth of the columns more. Dense ones slow the LP.
const FREE_TERMS: usize = 200;
/// Beyond this size a number has too few digits after the point to be rounded.
const MAX_SIZE: f64 = 1e9;
/// `δ` is rounded down to a multiple of the inverse of this, so that `δ - ⌊δ⌋` is exact.
const GRID: f64 = (1_u64 << 44) as f64;

/// Gomory mixed-integer cuts from the simplex tableau. By default they are sought at the root
/// alone, and hold at every node. A point of the first-order method gives none.
#[derive(Clone, Copy, Debug, Default)]
#[doc(alias("GMI", "mixed-integer rounding"))]
pub struct Gomory {
    is_local: bool,
}

impl Gomory {
    /// Cuts at every node, from its own bounds and rows, which hold only there and below.
    pub fn local() -> Self {
        Self { is_local: true }
    }

    /// Cuts that the point violates, in the LP's columns, the deepest first.
    pub fn cuts(&self, point: &Point<'_>) -> Vec<Row> {
        let is_due = self.is_local || point.depth() == 0;
        let Some(basis) = is_due.then(|| point.basis()).flatten() else { return Vec::new() };
        let values = point.values();
        let fraction = |(place, member): (usize, &Basic)| match *member {
            Basic::Column(column) if point.columns()[column].is_integer() => {
                Some((place, (values[column] - values[column].round()).abs()))
            }
            _ => None,
        };
        let mut sources: Vec<_> = basis.members().iter().enumerate().filter_map(fraction).collect();
        sources.retain(|&(_, fraction)| fraction >= MIN_FRACTION);
        sources.sort_by(|a, b| b.1.total_cmp(&a.1));
        let lp = ShiftedLp::new(point, self.is_local);
        let cuts = sources.iter().take(MAX_TRIES).take_while(|_| !point.should_stop());
        let cuts = cuts.filter_map(|&(place, _)| lp.cut(&basis.tableau_row(place)?.rows));
        select(cuts.collect(), values)
    }
}

impl Separator for Gomory {
    fn separate(&mut self, point: &Point<'_>) -> Result<Vec<Row>> {
        Ok(self.cuts(point))
    }

    fn purpose(&self) -> Purpose {
        Purpose::LastResort
    }

    fn is_local(&self) -> bool {
        self.is_local
    }

    fn name(&self) -> &'static str {
        "gomory"
    }
}

/// A column or an activity as `origin + sign t`, with `0 ≤ t ≤ width`.
#[derive(Clone, Copy)]
struct Shift {
    origin: f64,
    sign: f64,
    width: f64,
    is_integer: bool,
}

/// A column, its shift, and the coefficient of its shifted variable.
type ShiftedTerm = (usize, Shift, f64);

impl Shift {
    /// From the bound that is nearer to `value`. None if both are infinite.
    fn new(value: f64, (lower, upper): (f64, f64), is_integer: bool) -> Option<Self> {
        let (origin, sign) =
            if value - lower <= upper - value { (lower, 1.0) } else { (upper, -1.0) };
        let width = if lower == upper { 0.0 } else { (upper - lower).next_up() };
        let is_integer = is_integer && origin.fract() == 0.0;
        origin.is_finite().then_some(Self { origin, sign, width, is_integer })
    }

    /// The coefficient of `t` in the cut, rounded up, where the sum has `alpha`.
    fn rounded(self, alpha: f64, fraction: f64) -> f64 {
        if self.width == 0.0 || alpha == 0.0 {
            0.0
        } else if self.is_integer {
            let rest = (alpha - alpha.floor()).next_up().min(fraction);
            (Interval::from(fraction) * alpha.floor() + rest.into()).high
        } else {
            alpha.max(0.0)
        }
    }
}

/// The LP with the variables `t`. A row or column that must not be used has no shift.
struct ShiftedLp<'p> {
    columns: Vec<Option<Shift>>,
    rows: Vec<(&'p Row, Option<Shift>)>,
}

/// The inequality `Σ_j terms[j] x_j ≥ side`, whose exact numbers lie in these intervals.
struct Sum {
    terms: Vec<Interval>,
    side: Interval,
}

impl<'p> ShiftedLp<'p> {
    fn new(point: &'p Point<'_>, is_local: bool) -> Self {
        let (values, own) = (point.values(), point.columns());
        let ranges =
            if is_local { point.ranges() } else { own.iter().map(|c| c.range()).collect() };
        let column = |c: usize| Shift::new(values[c], ranges[c], own[c].is_integer());
        let row = |(row, holds_locally): (&'p Row, bool)| {
            let is_integer =
                row.terms().iter().all(|&(c, value)| own[c].is_integer() && value.fract() == 0.0);
            let shift = Shift::new(row.activity(values), (row.lower(), row.upper()), is_integer);
            (row, shift.filter(|_| is_local || !holds_locally))
        };
        Self {
            columns: (0..values.len()).map(column).collect(),
            rows: point.all_rows().map(row).collect(),
        }
    }

    /// The cut from the equation `Σ_i multipliers[i] (r_i - a_i x) = 0`.
    fn cut(&self, multipliers: &[f64]) -> Option<Row> {
        let rows = self.rows.iter().zip(multipliers).filter(|own| own.1.abs() > MIN_MULTIPLIER);
        let rows: Vec<(&Row, Shift, f64)> =
            rows.filter_map(|(&(row, shift), &factor)| Some((row, shift?, factor))).collect();

        // With `r = origin + sign t`, a row adds `factor (sign t - a x) ≥ -factor origin`.
        let mut sum = self.empty_sum(0.0.into());
        rows.iter().for_each(|&(row, shift, factor)| sum.add(row, -factor, shift.origin));
        let (alphas, delta) = self.shifted(&sum)?;
        let delta = (delta * GRID).floor() / GRID;
        let fraction = delta - delta.floor();
        if !(MIN_FRACTION..=1.0 - MIN_FRACTION).contains(&fraction) {
            return None;
        }

        let mut cut = self.empty_sum(Interval::from(fraction) * delta.ceil());
        for (column, shift, alpha) in alphas {
            let coefficient = shift.sign * shift.rounded(alpha, fraction);
            cut.terms[column] = coefficient.into();
            cut.side = cut.side + Interval::from(coefficient) * shift.origin;
        }
        for (row, shift, factor) in rows {
            let coefficient = shift.sign * shift.rounded(factor * shift.sign, fraction);
            cut.add(row, coefficient, shift.origin);
        }
        let (terms, side) = self.shifted(&cut)?;
        tidy(terms, side).filter(|row| row.terms().len() <= FREE_TERMS + self.columns.len() / 10)
    }

    fn empty_sum(&self, side: Interval) -> Sum {
        Sum { terms: vec![0.0.into(); self.columns.len()], side }
    }

    /// An inequality `Σ α t ≥ δ` in the columns' variables that `sum` implies. None if it has a
    /// column without a bound, or numbers that are too large.
    fn shifted(&self, sum: &Sum) -> Option<(Vec<ShiftedTerm>, f64)> {
        let (mut terms, mut side) = (Vec::new(), sum.side);
        for (column, &term) in sum.terms.iter().enumerate().filter(|own| *own.1 != 0.0.into()) {
            let shift = self.columns[column]?;
            side = side + term * -shift.origin;
            if shift.width > 0.0 {
                terms.push((column, shift, (term * shift.sign).high));
            }
        }
        let is_usable = |number: f64| number.abs() < MAX_SIZE;
        (is_usable(side.low) && terms.iter().all(|term| is_usable(term.2)))
            .then_some((terms, side.low))
    }
}

impl Sum {
    /// Adds `factor (a x - origin)` to the left side.
    fn add(&mut self, row: &Row, factor: f64, origin: f64) {
        if factor != 0.0 {
            for &(column, value) in row.terms() {
                self.terms[column] = self.terms[column] + Interval::from(factor) * value;
            }
            self.side = self.side + Interval::from(factor) * origin;
        }
    }
}

/// A row in the columns that `Σ α t ≥ side` implies. It has no tiny coefficient, and the largest
/// is from 1 to 2.
fn tidy(terms: Vec<(usize, Shift, f64)>, side: f64) -> Option<Row> {
    let largest = terms.iter().map(|term| term.2.abs()).fold(0.0, f64::max);
    if largest < MIN_COEFFICIENT {
        return None;
    }
    let (least, mut side, mut kept) = (MIN_COEFFICIENT * largest, Interval::from(side), Vec::new());
    // A power of two, so that scaling is exact.
    let scale = 2_f64.powi(-largest.log2().floor() as i32);
    for (column, shift, alpha) in terms {
        if alpha <= -least || alpha >= least || alpha > 0.0 && alpha * shift.width > least {
            let coefficient = shift.sign * if alpha > 0.0 { alpha.max(least) } else { alpha };
            side = side + Interval::from(coefficient) * shift.origin;
            kept.push((column, scale * coefficient));
        } else if alpha > 0.0 {
            side = side + Interval::from(-alpha) * shift.width;
        }
    }
    side.low.is_finite().then(|| Row::at_least(kept, (side * scale).low))
}

/// The deepest cuts, of which no two are nearly parallel.
fn select(cuts: Vec<Row>, point: &[f64]) -> Vec<Row> {
    let mut cuts: Vec<_> =
        cuts.into_iter().map(|cut| (cut.violation(point) / cut.norm(), cut)).collect();
    cuts.retain(|&(efficacy, _)| efficacy >= MIN_EFFICACY);
    cuts.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (mut chosen, mut normal) = (Vec::<Row>::new(), vec![0.0; point.len()]);
    for (_, cut) in cuts {
        let norm = cut.norm();
        cut.terms().iter().for_each(|&(column, value)| normal[column] = value / norm);
        let is_new = chosen.iter().all(|own| own.activity(&normal) <= MAX_PARALLELISM * own.norm());
        cut.terms().iter().for_each(|&(column, _)| normal[column] = 0.0);
        if is_new && chosen.len() < MAX_CUTS {
            chosen.push(cut);
        }
    }
    chosen
}
