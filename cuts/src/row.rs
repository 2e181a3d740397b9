//! A sparse linear row.

use std::hash::{Hash, Hasher};

/// The constraint `lower <= sum of coefficient * column <= upper`.
///
/// Terms are sorted by column and merged, so two rows that say the same in the same words are
/// equal and hash alike.
#[derive(Clone, Debug)]
#[doc(alias("constraint", "cut"))]
pub struct Row {
    terms: Vec<(usize, f64)>,
    lower: f64,
    upper: f64,
}

impl Row {
    /// A row with two sides, from `(column, coefficient)` terms. A side may be infinite.
    pub fn between(terms: impl IntoIterator<Item = (usize, f64)>, lower: f64, upper: f64) -> Self {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_unstable_by_key(|&(column, _)| column);
        terms.dedup_by(|next, kept| {
            let same_column = next.0 == kept.0;
            if same_column {
                kept.1 += next.1;
            }
            same_column
        });
        terms.retain(|&(_, coefficient)| coefficient != 0.0);
        // Adding zero turns -0.0 into 0.0, which has other bits.
        Self { terms, lower: lower + 0.0, upper: upper + 0.0 }
    }

    /// The terms sum to at most `upper`.
    pub fn at_most(terms: impl IntoIterator<Item = (usize, f64)>, upper: f64) -> Self {
        Self::between(terms, f64::NEG_INFINITY, upper)
    }

    /// The terms sum to at least `lower`.
    pub fn at_least(terms: impl IntoIterator<Item = (usize, f64)>, lower: f64) -> Self {
        Self::between(terms, lower, f64::INFINITY)
    }

    /// The terms sum to `value`.
    pub fn equal(terms: impl IntoIterator<Item = (usize, f64)>, value: f64) -> Self {
        Self::between(terms, value, value)
    }

    /// The `(column, coefficient)` terms, by rising column.
    pub fn terms(&self) -> &[(usize, f64)] {
        &self.terms
    }

    /// The least that the terms may sum to.
    pub fn lower(&self) -> f64 {
        self.lower
    }

    /// The most that the terms may sum to.
    pub fn upper(&self) -> f64 {
        self.upper
    }

    /// The sum of the terms at `point`; NaN if the point lacks one of the columns.
    pub fn activity(&self, point: &[f64]) -> f64 {
        let value = |column: usize| point.get(column).copied().unwrap_or(f64::NAN);
        self.terms.iter().map(|&(column, coefficient)| coefficient * value(column)).sum()
    }

    /// How far `point` lies beyond the nearer side: negative where the row has slack.
    pub fn violation(&self, point: &[f64]) -> f64 {
        let activity = self.activity(point);
        (self.lower - activity).max(activity - self.upper)
    }

    /// The Euclidean length of the coefficients.
    pub fn norm(&self) -> f64 {
        self.terms.iter().map(|(_, coefficient)| coefficient * coefficient).sum::<f64>().sqrt()
    }

    fn bits(&self) -> impl Iterator<Item = u64> {
        let terms = self.terms.iter().flat_map(|&(column, value)| [column as u64, value.to_bits()]);
        [self.lower.to_bits(), self.upper.to_bits()].into_iter().chain(terms)
    }
}

impl PartialEq for Row {
    fn eq(&self, other: &Self) -> bool {
        self.bits().eq(other.bits())
    }
}

impl Eq for Row {}

impl Hash for Row {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // One multiplication a word, and a single call of the caller's slower hasher.
        let mix =
            |sum: u64, word: u64| (sum.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        state.write_u64(self.bits().fold(0, mix));
    }
}
