//! Saving a relaxation's state as a warm start, and going back to one.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::relaxation::Relaxation;
use super::scope::ScopedRow;
use super::statuses::Basis;
use super::warm_start::{State, WarmStart};
use crate::Result;

impl Relaxation<'_> {
    pub(super) fn save(&mut self) -> Arc<WarmStart> {
        let cuts = self.cuts.iter().map(|(cut, _)| cut.clone()).collect();
        let narrow = |numbers: &[f64]| numbers.iter().map(|&number| number as f32).collect();
        let state = match &self.highs {
            Some(highs) => State::Basis(highs.basis()),
            None => State::Iterate {
                values: narrow(&self.values),
                duals: narrow(&self.duals),
                approximation: self.approximation,
            },
        };
        self.current.insert(Arc::new(WarmStart { cuts, state })).clone()
    }

    /// Goes back to the cuts and solver state of a warm start, which may be another worker's.
    pub(super) fn restore(&mut self, start: &Arc<WarmStart>) -> Result<()> {
        if self.current.as_ref().is_some_and(|current| Arc::ptr_eq(current, start)) {
            return Ok(());
        }
        match &start.state {
            State::Basis(basis) => self.restore_basis(start, basis)?,
            State::Iterate { values, duals, approximation } => {
                self.highs = None;
                let kept: HashSet<_> = start.cuts.iter().map(ScopedRow::address).collect();
                let cuts = start.cuts.iter().map(|cut| (cut.clone(), 0)).collect();
                for (cut, _) in std::mem::replace(&mut self.cuts, cuts) {
                    if !kept.contains(&cut.address()) {
                        Self::retire(&mut self.pool, cut);
                    }
                }
                let widen = |numbers: &[f32]| numbers.iter().map(|&number| number.into()).collect();
                (self.values, self.duals, self.approximation) =
                    (widen(values), widen(duals), *approximation);
            }
        }
        self.current = Some(start.clone());
        Ok(())
    }

    fn restore_basis(&mut self, start: &WarmStart, basis: &Basis) -> Result<()> {
        self.use_simplex()?;
        let has_same_cuts = self
            .cuts
            .iter()
            .map(|(cut, _)| cut.address())
            .eq(start.cuts.iter().map(ScopedRow::address));
        let basis = if has_same_cuts {
            basis.clone()
        } else {
            let first = self.model.rows.len();
            let places: HashMap<_, usize> =
                start.cuts.iter().map(ScopedRow::address).zip(first..).collect();
            let place = |cut: &ScopedRow| places.get(&cut.address()).copied();
            self.remove_cuts(
                &self.cuts.iter().map(|(cut, _)| place(cut).is_none()).collect::<Vec<_>>(),
            )?;
            let present: HashSet<_> = self.cuts.iter().map(|(cut, _)| cut.address()).collect();
            self.add_rows(
                start.cuts.iter().filter(|cut| !present.contains(&cut.address())).cloned(),
            )?;
            let order = (0..first).map(Some).chain(self.cuts.iter().map(|(cut, _)| place(cut)));
            basis.reordered(order)
        };
        self.highs.iter_mut().try_for_each(|highs| highs.set_basis(&basis))
    }
}
