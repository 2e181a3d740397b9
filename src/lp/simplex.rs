//! The simplex solver in the model's columns and rows, whichever of them HiGHS holds.

use std::sync::Arc;

use spanwright_cuts::Row;

use super::highs::Highs;
use super::model::Model;
use super::safe_bound::Domain;
use super::statuses::Basis;
use super::working_set::WorkingSet;
use crate::Result;

/// Its methods are those of [`Highs`] that name columns or rows.
pub(super) struct Simplex {
    pub(super) highs: Highs,
    /// None if HiGHS holds every column, and every row as it is given.
    pub(super) working_set: Option<WorkingSet>,
}

impl Simplex {
    /// An LP with no row. `costs` are the solver's.
    pub(super) fn new(model: &Model, costs: Vec<f64>, domain: &Domain) -> Result<Self> {
        if !model.may_be_priced {
            let highs = Highs::new(&costs, &domain.lower, &domain.upper)?;
            return Ok(Self { highs, working_set: None });
        }
        let mut highs = Highs::new(&[], &[], &[])?;
        let working_set = Some(WorkingSet::new(model, costs, domain, &mut highs)?);
        Ok(Self { highs, working_set })
    }

    pub(super) fn add_rows<'r>(&mut self, rows: impl Iterator<Item = &'r Arc<Row>>) -> Result<()> {
        match &mut self.working_set {
            Some(set) => set.add_rows(rows.collect(), &mut self.highs),
            None => self.highs.add_rows(rows.map(Arc::as_ref)),
        }
    }

    pub(super) fn delete_rows(&mut self, goes: impl Fn(usize) -> bool) -> Result<()> {
        self.working_set.iter_mut().for_each(|set| set.forget_rows(&goes));
        self.highs.delete_rows(goes)
    }

    pub(super) fn set_bounds(
        &mut self,
        bounds: impl Iterator<Item = (usize, f64, f64)>,
    ) -> Result<()> {
        match &mut self.working_set {
            Some(set) => set.set_bounds(bounds, &mut self.highs),
            None => self.highs.set_bounds(bounds),
        }
    }

    pub(super) fn solution(&self, values: &mut Vec<f64>, duals: &mut Vec<f64>) {
        let Some(set) = &self.working_set else { return self.highs.solution(values, duals) };
        let mut own = Vec::new();
        self.highs.solution(&mut own, duals);
        set.restate(duals);
        values.fill(0.0);
        set.held.iter().zip(own).for_each(|(&column, value)| values[column as usize] = value);
    }

    pub(super) fn dual_ray(&mut self) -> Option<Vec<f64>> {
        self.highs.dual_ray().map(|ray| self.restated(ray))
    }

    pub(super) fn basis_inverse_row(&self, place: usize) -> Option<Vec<f64>> {
        self.highs.basis_inverse_row(place).map(|multipliers| self.restated(multipliers))
    }

    fn restated(&self, mut multipliers: Vec<f64>) -> Vec<f64> {
        self.working_set.iter().for_each(|set| set.restate(&mut multipliers));
        multipliers
    }

    pub(super) fn basic_variables(&self) -> Option<Vec<i64>> {
        let mut members = self.highs.basic_variables()?;
        if let Some(set) = &self.working_set {
            let columns = members.iter_mut().filter(|member| **member >= 0);
            columns.for_each(|member| *member = set.held[*member as usize].into());
        }
        Some(members)
    }

    pub(super) fn basis(&self) -> Basis {
        Basis { held: self.working_set.as_ref().map(|set| set.held.clone()), ..self.highs.basis() }
    }

    /// The basis may be of other columns. Those that HiGHS lacks are brought in.
    pub(super) fn set_basis(&mut self, basis: &Basis) -> Result<()> {
        match (&mut self.working_set, &basis.held) {
            (Some(set), Some(held)) if !Arc::ptr_eq(held, &set.held) => {
                let columns = held.iter().map(|&column| column as usize).enumerate();
                let matters = |&(place, column): &(usize, usize)| {
                    basis.is_column_basic(place) || set.domain.upper[column] > 0.0
                };
                let wanted = columns.clone().filter(matters).map(|(_, column)| column).collect();
                set.add_columns(wanted, &mut self.highs)?;
                let moves = columns.filter_map(|(place, column)| Some((place, set.place(column)?)));
                self.highs.set_basis(&basis.with_columns_moved(set.held.len(), moves));
            }
            _ => self.highs.set_basis(basis),
        }
        Ok(())
    }
}
