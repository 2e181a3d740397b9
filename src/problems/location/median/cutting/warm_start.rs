//! Where the method stood at a node, in numbers that all models of its search have in common.

use bitvec::vec::BitVec;

use super::model::{Model, Places};
use super::odd_set::OddSet;

/// A point of the LP and its multipliers, in one model's numbers.
#[derive(Clone, Default)]
pub(super) struct Iterate {
    /// `y`, for each site.
    pub(super) site_values: Vec<f64>,
    /// `x`, for each entry. It may be out of date where it is above `y`.
    pub(super) assignments: Vec<f32>,
    /// `λ`, for each client.
    pub(super) multipliers: Vec<f64>,
    /// `μ`: the cost of opening one more facility.
    pub(super) cardinality_multiplier: f64,
    pub(super) cuts: Vec<OddSet>,
}

/// An iterate by its model's origin, without the values that are 0.
#[derive(Default)]
pub(in super::super) struct WarmStart {
    site_values: Vec<(u32, f32)>,
    assignments: Vec<(u32, f32)>,
    multipliers: Vec<(u32, f64)>,
    cardinality_multiplier: f64,
    cuts: Vec<OddSet>,
    /// For the children of a node, which entries it has left.
    entries: Option<BitVec>,
}

impl WarmStart {
    /// Also hands down which entries fixing has removed from the model.
    pub(super) fn for_children(iterate: &Iterate, model: &Model) -> Self {
        let kept = model.origin.entries.iter().map(|&entry| entry as usize);
        let mut entries = BitVec::repeat(false, kept.clone().max().map_or(0, |last| last + 1));
        kept.for_each(|entry| entries.set(entry, true));
        Self { entries: Some(entries), ..Self::new(iterate, model) }
    }

    /// Whether the parent had an entry of the first model, as far as that is known.
    pub(super) fn has_entry(&self, entry: usize) -> bool {
        self.entries.as_ref().is_none_or(|entries| entries.get(entry).is_some_and(|bit| *bit))
    }

    pub(super) fn new(iterate: &Iterate, Model { origin, .. }: &Model) -> Self {
        let site_values = iterate.site_values.iter().map(|&value| value as f32);
        let renumbered = |cut: &OddSet| {
            cut.renumbered(
                |site| Some(origin.sites[site as usize]),
                |client| Some(origin.clients[client as usize]),
                |entry| Some(origin.entries[entry as usize]),
            )
        };
        let multipliers = iterate.multipliers.iter().copied();
        Self {
            site_values: positive_values(&origin.sites, site_values),
            assignments: positive_values(&origin.entries, iterate.assignments.iter().copied()),
            multipliers: origin.clients.iter().copied().zip(multipliers).collect(),
            cardinality_multiplier: iterate.cardinality_multiplier,
            cuts: iterate.cuts.iter().filter_map(renumbered).collect(),
            entries: None,
        }
    }

    /// The iterate in another model of the search. A client that it does not know starts at its
    /// least cost.
    pub(super) fn iterate_in(&self, model: &Model) -> Iterate {
        let origin = &model.origin;
        let [sites, clients, entries] =
            [&origin.sites, &origin.clients, &origin.entries].map(|numbers| Places::new(numbers));
        let renumbered = |cut: &OddSet| {
            cut.renumbered(|old| sites.of(old), |old| clients.of(old), |old| entries.of(old))
        };
        let first_costs =
            (0..model.client_count()).map(|own| model.costs[model.starts[own] as usize]);
        let mut iterate = Iterate {
            site_values: vec![0.0; model.site_count()],
            assignments: vec![0.0; model.sites.len()],
            multipliers: first_costs.collect(),
            cardinality_multiplier: self.cardinality_multiplier,
            cuts: self.cuts.iter().filter_map(renumbered).collect(),
        };
        scatter(&self.site_values, &sites, &mut iterate.site_values);
        scatter(&self.assignments, &entries, &mut iterate.assignments);
        scatter(&self.multipliers, &clients, &mut iterate.multipliers);
        iterate
    }
}

fn positive_values(numbers: &[u32], values: impl Iterator<Item = f32>) -> Vec<(u32, f32)> {
    numbers.iter().copied().zip(values).filter(|&(_, value)| value > 0.0).collect()
}

fn scatter<T: Copy + Into<U>, U>(values: &[(u32, T)], places: &Places, target: &mut [U]) {
    for &(number, value) in values {
        if let Some(place) = places.of(number) {
            target[place as usize] = value.into();
        }
    }
}
