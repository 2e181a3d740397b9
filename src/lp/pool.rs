//! The cut pool, with ageing. A cut that has left the LP and is violated again comes back without a
//! separator's work, and one that stays satisfied is deleted.

use std::sync::Arc;

use spanwright_cuts::Row;

/// A cut is forgotten after this many checks in which it was not violated.
const MAX_AGE: u32 = 200;
/// The pool is scanned in every round, so it is kept to a size that costs less than an LP.
const MAX_TERMS: usize = 400_000;

#[derive(Default)]
pub(super) struct CutPool {
    /// Each cut with its age and its violation at the last check, the oldest first.
    cuts: Vec<(Arc<Row>, u32, f64)>,
}

impl CutPool {
    pub(super) fn add(&mut self, cut: Arc<Row>) {
        self.cuts.push((cut, 0, f64::NEG_INFINITY));
    }

    /// The cuts that had less than this slack at the last check.
    pub(super) fn nearly_tight(&self, slack: f64) -> impl Iterator<Item = &Row> {
        self.cuts.iter().filter(move |(.., violation)| *violation > -slack).map(|own| &*own.0)
    }

    /// Takes out the cuts that `point` violates, and ages the rest.
    pub(super) fn take_violated(&mut self, point: &[f64], tolerance: f64) -> Vec<Arc<Row>> {
        let mut terms: usize = self.cuts.iter().map(|(cut, ..)| cut.terms().len()).sum();
        let mut violated = Vec::new();
        self.cuts.retain_mut(|(cut, age, violation)| {
            *age += 1;
            *violation = cut.violation(point);
            let stays = if *violation > tolerance {
                violated.push(cut.clone());
                false
            } else {
                *age <= MAX_AGE && terms <= MAX_TERMS
            };
            if !stays {
                terms -= cut.terms().len();
            }
            stays
        });
        violated
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_violated_cut_returns_and_an_idle_one_is_forgotten() {
        let mut pool = CutPool::default();
        let cuts = [0, 1].map(|column| Arc::new(Row::at_most([(column, 1.0)], 0.5)));
        cuts.iter().for_each(|cut| pool.add(cut.clone()));
        assert_eq!(pool.take_violated(&[1.0, 0.0], 1e-5), cuts[..1]);
        (0..MAX_AGE).for_each(|_| assert_eq!(pool.take_violated(&[1.0, 0.0], 1e-5), []));
        assert_eq!(pool.take_violated(&[1.0, 1.0], 1e-5), []);
    }
}
